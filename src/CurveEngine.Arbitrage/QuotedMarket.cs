using System.Numerics.Tensors;
using CurveEngine.Bonds;
using CurveEngine.Bootstrapping;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Arbitrage;

/// <summary>A bond whose cash flows are those of a portfolio of earlier bonds.</summary>
/// <param name="Id">The bond.</param>
/// <param name="Combination">The portfolio, at mid prices.</param>
/// <param name="Gap">The bond's mid price less the portfolio's cost. With single prices, any gap is an arbitrage.</param>
public sealed record Redundancy(string Id, Portfolio Combination, double Gap);

/// <summary>Bonds' cash flows together with the prices at which they trade. Immutable.</summary>
public sealed class QuotedMarket
{
    /// <summary>A market with one dirty price for each row, good for buying or selling one unit.</summary>
    public QuotedMarket(PayoffMatrix payoffs, IReadOnlyList<double> dirtyPrices)
        : this(payoffs, [.. dirtyPrices.Select(price => new TwoWayPrice(price, price))])
    {
    }

    /// <summary>A market with a bid, an ask and a size for each row.</summary>
    public QuotedMarket(PayoffMatrix payoffs, IReadOnlyList<TwoWayPrice> prices)
    {
        payoffs.RequireOneForEachBond(prices.Count, "prices");
        (Payoffs, Prices) = (payoffs, [.. prices.Zip(payoffs.Ids, (price, id) => price.Validated(id))]);
    }

    /// <summary>The cash flows of one unit of each bond.</summary>
    public PayoffMatrix Payoffs { get; }

    /// <summary>Each row's prices.</summary>
    public IReadOnlyList<TwoWayPrice> Prices { get; }

    /// <summary>The quotes that <see cref="FromBonds"/> could not use.</summary>
    public IReadOnlyList<Exclusion> Excluded { get; private init; } = [];

    /// <summary>
    /// The market of bills, notes, bonds and strips, in units of 100 face. A quote's single value is used only if it has neither
    /// bid nor ask. What is not a plain bond with a sound quote for that settlement date is listed in <see cref="Excluded"/>.
    /// </summary>
    public static QuotedMarket FromBonds(IEnumerable<(Instrument Terms, Quote Quote)> quotes, Market market, DateOnly settle)
    {
        Require.Supported(settle, "settlement date");
        var used = new OrderedDictionary<string, (SettledBond Bond, TwoWayPrice Price)>();
        List<Exclusion> excluded = [];
        foreach (var (terms, quote) in quotes)
        {
            try
            {
                var priced = Priced(terms, quote, market, settle);
                if (!used.TryAdd(terms.Id, priced))
                    excluded.Add(new(terms.Id, "an earlier quote has the same id"));
            }
            catch (InputException error)
            {
                excluded.Add(new(terms.Id, error.Message));
            }
        }

        if (used.Count == 0 && excluded is [var first, ..])
            throw new InputException($"the market is empty: every quote is left out ({first.Id}: {first.Reason})");
        MarketLimits.Check(used.Count, used.Values.SelectMany(row => row.Bond.CashFlows).DistinctBy(flow => flow.Date).Count());
        var payoffs = PayoffMatrix.Of([.. used.Values.Select(row => row.Bond)]);
        return new(payoffs, [.. used.Values.Select(row => row.Price)]) { Excluded = excluded };
    }

    /// <summary>This market with a bid and an ask that far below and above each single price.</summary>
    public QuotedMarket WithHalfSpread(double halfSpread)
    {
        Require.NotNegative(halfSpread, "half-spread");
        return With(price => price.IsSingle ? price with { Bid = price.Bid - halfSpread, Ask = price.Ask + halfSpread } : price);
    }

    /// <summary>This market with each bid and ask moved to their middle. An arbitrage in it may not be tradable.</summary>
    public QuotedMarket AtMid() =>
        With(price => price is { Bid: not null, Ask: not null } ? price with { Bid = price.Mid, Ask = price.Mid } : price);

    /// <summary>
    /// This market with more payment dates, on which no bond pays, for replicating cash flows that fall on them.
    /// </summary>
    public QuotedMarket WithDates(IEnumerable<DateOnly> dates)
    {
        DateOnly[] added = [.. dates];
        MarketLimits.Check(Prices.Count, Payoffs.Times.Select(time => time.Date).OfType<DateOnly>().Union(added).Count());
        return new(Payoffs.WithDates(added), Prices) { Excluded = Excluded };
    }

    /// <summary>The bonds that earlier bonds can replicate.</summary>
    public IReadOnlyList<Redundancy> Redundancies()
    {
        var atMid = With(price => new(price.Mid, price.Mid));
        return
        [
            .. from redundant in Payoffs.Space.RedundantRows
               let combination = new Portfolio(atMid, redundant.Units)
               select new Redundancy(Payoffs.Ids[redundant.Row], combination, Prices[redundant.Row].Mid - combination.Cost),
        ];
    }

    /// <summary>This market with other sizes for the bonds for which the function gives one.</summary>
    internal QuotedMarket WithSizes(Func<string, double?> sizeOfId) =>
        new(Payoffs, [.. Prices.Zip(Payoffs.Ids, (price, id) => price with { Size = sizeOfId(id) ?? price.Size })])
        {
            Excluded = Excluded,
        };

    /// <summary>The scale of one unit of a bond: its largest cash flow.</summary>
    internal double FaceOf(int bond) => Math.Abs(TensorPrimitives.MaxMagnitude(Payoffs.Row(bond))) is > 0 and var face ? face : 1;

    private static (SettledBond, TwoWayPrice) Priced(Instrument terms, Quote quote, Market market, DateOnly settle)
    {
        var bond = new SettledBond(terms, market, SettledBond.SettlementOf(terms.Validated(), market, settle));
        if (bond.Settle != settle)
            throw new InputException($"settles on {bond.Settle:O}, not with the market on {settle:O}");
        quote.Validate(terms);
        double? Dirty(QuoteSide side) => quote.On(side) is null ? null : bond.Measure(quote, side).Dirty;
        return (bond, new(Dirty(QuoteSide.Bid), Dirty(QuoteSide.Ask)));
    }

    private QuotedMarket With(Func<TwoWayPrice, TwoWayPrice> change) =>
        new(Payoffs, [.. Prices.Select(change)]) { Excluded = Excluded };
}
