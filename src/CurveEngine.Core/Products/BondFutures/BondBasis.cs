namespace CurveEngine.BondFutures;

/// <summary>One deliverable bond against the future. Prices are per 100 of face. A figure that lacks an input is null.</summary>
public sealed class BondBasis
{
    private readonly TreasuryFuture _contract;
    private readonly double? _futuresPrice;

    internal BondBasis(TreasuryFuture contract, Deliverable bond, double? clean, double? futuresPrice, double? repoPct)
    {
        (_contract, _futuresPrice, Bond, Clean) = (contract, futuresPrice, bond, clean);
        if (clean is not { } price)
            return;
        if (repoPct is { } repo)
            Forward = bond.ToDelivery?.Forward(price, repo);
        if (futuresPrice * bond.ConversionFactor is { } deliveryPrice)
        {
            ImpliedRepoPct = bond.ToDelivery?.ImpliedRepoPct(price, deliveryPrice);
            FirstDeliveryImpliedRepoPct = bond.ToFirstDelivery?.ImpliedRepoPct(price, deliveryPrice);
        }
    }

    /// <summary>The bond and its conversion factor.</summary>
    public Deliverable Bond { get; }

    /// <summary>The bond's clean price.</summary>
    public double? Clean { get; }

    /// <summary>The clean price on the delivery day at which buying the bond and financing it in repo breaks even.</summary>
    public double? Forward { get; }

    /// <summary>The forward over the conversion factor: the futures price if only this bond could be delivered.</summary>
    public double? ConvertedForward => Forward / Bond.ConversionFactor;

    /// <summary>Coupon income less the cost of financing until delivery.</summary>
    public double? Carry32nds => 32 * Carry;

    /// <summary>The clean price less the futures price times the conversion factor.</summary>
    public double? GrossBasis32nds => 32 * GrossBasis;

    /// <summary>The gross basis less carry.</summary>
    public double? NetBasis32nds => 32 * NetBasis;

    /// <summary>The return, simple on ACT/360, from buying the bond, selling the future and delivering.</summary>
    public double? ImpliedRepoPct { get; }

    /// <summary>The implied repo to the first delivery day, if that is after settlement.</summary>
    public double? FirstDeliveryImpliedRepoPct { get; }

    /// <summary>The dollars paid for one contract if this bond is delivered on the delivery day.</summary>
    public double? Invoice =>
        _futuresPrice is { } price ? _contract.Invoice(price, Bond.ConversionFactor, Bond.Delivered.Accrued) : null;

    internal double? Carry => Clean - Forward;

    internal double? GrossBasis => Clean - (_futuresPrice * Bond.ConversionFactor);

    internal double? NetBasis => GrossBasis - Carry;

    /// <summary>The best measure of cheapness that the inputs allow; lower is cheaper, within a tier and between tiers.</summary>
    internal (int Tier, double Cost)? Rank =>
        ImpliedRepoPct is { } impliedRepo ? (0, -impliedRepo)
        : GrossBasis is { } grossBasis ? (1, grossBasis)
        : ConvertedForward is { } converted ? (2, converted)
        : null;
}
