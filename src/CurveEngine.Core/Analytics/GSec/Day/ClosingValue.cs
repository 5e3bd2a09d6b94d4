using CurveEngine.Dates;
using CurveEngine.Instruments;
using static System.FormattableString;

namespace CurveEngine.GSec;

/// <summary>The rule that set a price. Those up to <see cref="NodalProxy"/> also make it an input of the curve.</summary>
internal enum PriceRule
{
    BillCutoff,
    BillTrade,
    NewIssue,
    NodalTrade,
    BusiestTrade,
    NodalMot,
    DeepestMot,
    NodalProxy,
    OwnTrade,
    OwnMot,
    ModelPlusFactor,
    TenorFloor,
    BillModel,
    Unvalued,
}

/// <summary>A security's price and yield, the rule that set them, and in words the inputs that they came from.</summary>
internal sealed record ClosingValue(BondDay Day, PriceSource Source, PriceRule Rule, Observation Value)
{
    private const int MaxShortBillDays = 182;

    public Security Security => Day.Listing.Security;

    public double? ModelYieldPct { get; private init; }

    /// <summary>Of a plain bond, whether or not its price used it.</summary>
    public AppliedFactor? Factor { get; private init; }

    /// <summary>The semiannual yield of a bill of over six months.</summary>
    public double? BondYieldPct =>
        Security.Type == SecurityType.Bill
        && Day.Listing.Bond?.Settle.DaysUntil(Security.Maturity) is > MaxShortBillDays and { } days
            ? 200 * (Math.Pow(100 / Value.Price.GetValueOrDefault(), 182.5 / days) - 1)
            : null;

    public static ClosingValue OfBill(BondDay bill, double modelPrice)
    {
        var (price, yieldPct) = bill.Listing.At(Quote.Price(modelPrice), "its model price");
        return new(
            bill, PriceSource.Model, PriceRule.BillModel, new(price, yieldPct, "the curve's discount factor at its maturity"))
        {
            ModelYieldPct = yieldPct,
        };
    }

    /// <summary>A floater, a linker or a bond with an option, which the curve cannot price.</summary>
    public static ClosingValue OfOther(BondDay bond, GsecSettings settings) => FromMarket(bond, settings)
        ?? new(bond, PriceSource.Unvalued, PriceRule.Unvalued, new(null, null, "no trade counts and no quote is tradable"));

    /// <param name="bond">A plain bond.</param>
    /// <param name="input">Its input, if it is one.</param>
    /// <param name="modelYieldPct">Its yield on the curve.</param>
    /// <param name="factor">Its illiquidity factor.</param>
    /// <param name="floor">The bond of its tenor that passes at the lowest yield.</param>
    /// <param name="settings">Which trades count.</param>
    public static ClosingValue OfBond(
        BondDay bond, ChosenInput? input, double modelYieldPct, AppliedFactor factor, BondDay? floor, GsecSettings settings)
    {
        var value = input is not null
            ? new(bond, input.Input.Source, input.Rule, new(input.Input.Price, input.Input.YieldPct, input.Evidence))
            : FromMarket(bond, settings) ?? FromModel(bond, modelYieldPct, factor, floor);
        return value with { ModelYieldPct = modelYieldPct, Factor = factor };
    }

    private static ClosingValue? FromMarket(BondDay bond, GsecSettings settings) =>
        bond.Traded is { } traded && (bond.Passes || settings.SubstituteTrades == SubstituteTrades.All)
            ? new(bond, PriceSource.Trade, PriceRule.OwnTrade, traded)
            : bond.Mot is { } quoted ? new(bond, PriceSource.Mot, PriceRule.OwnMot, quoted) : null;

    public static ClosingValue FromModel(BondDay bond, double modelYieldPct, AppliedFactor factor, BondDay? floor)
    {
        ClosingValue At(double pct, PriceSource source, PriceRule rule, string evidence) =>
            new(bond, source, rule, new(bond.Listing.At(Quote.Yield(pct), "its closing yield").Price, pct, evidence))
            {
                ModelYieldPct = modelYieldPct,
                Factor = factor,
            };

        var yieldPct = modelYieldPct + (factor.Bp / 100);
        var model = Invariant($"the model yield {modelYieldPct:0.0000} % {factor.Bp:+0.00;-0.00;+0.00} bp ({factor.Evidence})");
        return floor?.Traded is { YieldPct: { } lowestPct } lowest && lowestPct > yieldPct + Turnover.Slack
            ? At(lowestPct, PriceSource.Floor, PriceRule.TenorFloor,
                $"{model} is raised to the yield of {floor.Id}: {lowest.Evidence}")
            : At(yieldPct, PriceSource.Model, PriceRule.ModelPlusFactor, model);
    }
}
