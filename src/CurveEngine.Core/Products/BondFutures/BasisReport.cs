using CurveEngine.Instruments;

namespace CurveEngine.BondFutures;

/// <summary>A basket at one set of prices, ranked from the cheapest to deliver. Immutable.</summary>
public sealed class BasisReport
{
    internal BasisReport(
        DeliveryBasket basket, IReadOnlyDictionary<string, Quote> quotes, double? futuresPrice, double? repoPct, QuoteSide side)
    {
        Basket = basket;
        FuturesPrice = futuresPrice is { } price ? TreasuryFuture.RequirePrice(price, "futures price") : null;
        RepoPct = repoPct is { } repo ? Require.Within(repo, -100, 100, "repo rate") : null;

        var unpriced = new List<Exclusion>();
        var rows = new BondBasis[basket.Deliverables.Count];
        var order = new (int Tier, double Cost, int ByMaturity)[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var bond = basket.Deliverables[i];
            rows[i] = new(basket.Contract, bond, CleanPrice(bond, quotes, side, unpriced), futuresPrice, repoPct);
            var (tier, cost) = rows[i].Rank ?? (int.MaxValue, 0);
            order[i] = (tier, cost, i);
        }

        Array.Sort(order, rows);
        (Deliverables, Unpriced, Cheapest) = (rows, unpriced, rows[0].Rank is null ? null : rows[0]);
    }

    /// <summary>The basket that was evaluated.</summary>
    public DeliveryBasket Basket { get; }

    /// <summary>The futures price that was given.</summary>
    public double? FuturesPrice { get; }

    /// <summary>The repo rate that was given.</summary>
    public double? RepoPct { get; }

    /// <summary>Every deliverable, cheapest first. Ties go by maturity, and bonds that cannot be ranked come last.</summary>
    public IReadOnlyList<BondBasis> Deliverables { get; }

    /// <summary>The deliverables with no usable price. One of them may be cheaper than <see cref="Cheapest"/>.</summary>
    public IReadOnlyList<Exclusion> Unpriced { get; }

    /// <summary>
    /// The bond with the highest implied repo; on the delivery day, the lowest gross basis; with a repo rate and no futures
    /// price, the lowest converted forward. Null if no bond can be ranked.
    /// </summary>
    public BondBasis? Cheapest { get; }

    /// <summary>
    /// Dollars gained per contract when the cheapest bond's forward yield falls by 1 bp. With no repo rate, the forward is
    /// the one that the futures price implies. Null with no cheapest bond, or if its forward has no yield.
    /// </summary>
    public double? FuturesDv01
    {
        get
        {
            if (Cheapest is not { Bond: var bond })
                return null;
            var dirty = (Cheapest.Forward ?? (FuturesPrice * bond.ConversionFactor)) + bond.Delivered.Accrued;
            return dirty > 0
                ? -bond.Delivered.Formula.AtDirty(dirty.Value).Slope / 10_000 * Basket.Contract.Face / 100 / bond.ConversionFactor
                : null;
        }
    }

    /// <summary>The contracts to sell, not rounded, against a position that gains that many dollars per 1 bp fall.</summary>
    public double? ContractsToSell(double positionDv01) => Require.Finite(positionDv01, "position DV01") / FuturesDv01;

    /// <summary>
    /// Each priced bond's converted forward, and the cheapest, when all forward yields move together. With no repo rate,
    /// the cheapest bond's implied repo stands in. Empty when there are no forwards.
    /// </summary>
    public IReadOnlyList<YieldShift> ShiftYields(IEnumerable<double> shiftsBp)
    {
        double[] shifts = [.. shiftsBp.Select(shift => Require.Within(shift, -5000, 5000, "yield shift in bp"))];

        // Nothing is financed on the delivery day, so any rate serves then.
        var repoPct = RepoPct ?? Cheapest?.ImpliedRepoPct ?? (Basket.Settle == Basket.DeliveryDate ? 0 : null);
        var bonds = repoPct is { } repo ? ForwardBond.AllOf(this, Basket.DeliveryDate, repo) : [];
        return bonds.Length == 0 ? [] : [.. shifts.Select(shift => new YieldShift(shift, bonds))];
    }

    /// <summary>Values the short's four options. It takes milliseconds, so keep it off the path of a tick.</summary>
    /// <param name="model">The volatility, if not the default.</param>
    /// <param name="cancellationToken">Stops the calculation.</param>
    /// <returns>Null without a repo rate, or with no priced bond that settles by the last delivery day.</returns>
    public DeliveryOptionValues? ValueDeliveryOptions(
        DeliveryOptionModel? model = null, CancellationToken cancellationToken = default) =>
        DeliveryOptionPricer.Value(this, (model ?? new()).Validated(), cancellationToken);

    private static double? CleanPrice(
        Deliverable bond, IReadOnlyDictionary<string, Quote> quotes, QuoteSide side, List<Exclusion> unpriced)
    {
        try
        {
            if (quotes.TryGetValue(bond.Id, out var quote))
                return bond.CleanPrice(quote, side);
            unpriced.Add(new(bond.Id, "no price"));
        }
        catch (InputException error)
        {
            unpriced.Add(new(bond.Id, error.Message));
        }

        return null;
    }
}
