using System.Numerics.Tensors;
using CurveEngine.Arbitrage.Programmes;
using CurveEngine.Bootstrapping;

namespace CurveEngine.Arbitrage;

/// <summary>The verdict of the arbitrage test.</summary>
public enum ArbitrageKind
{
    /// <summary>Positive discount factors value every bond between its bid and its ask.</summary>
    None,

    /// <summary>A portfolio costs nothing, never pays out, and receives something later.</summary>
    Weak,

    /// <summary>A portfolio receives cash today and never pays out.</summary>
    Strong,
}

/// <summary>
/// The arbitrage test of one market, and what its prices imply. Where there is an arbitrage they imply nothing, and every method
/// throws an <see cref="InconsistentPricesException"/>. The test ignores fees and the cost of borrowing bonds.
/// </summary>
public sealed class ArbitrageAnalysis
{
    private readonly double[] _factors = [];

    /// <summary>Runs the test, or throws a <see cref="SolverException"/>.</summary>
    public ArbitrageAnalysis(QuotedMarket market, ArbitrageOptions? options = null)
    {
        (Market, Options) = (market, options ?? new());
        Require.NotNegative(Options.Tolerance, "tolerance");
        MarketLimits.Check(market.Prices.Count, market.Payoffs.Times.Count);

        using var portfolios = new PortfolioProgramme(market, Options.Carry);
        var (strong, nearest) = portfolios.MaximiseCashToday();
        if (IsArbitrage(strong, strong.CashToday))
        {
            (Kind, Portfolio) = (ArbitrageKind.Strong, strong);
        }
        else if (portfolios.MaximiseCashLater() is var weak && IsArbitrage(weak, weak.Flows.Sum()))
        {
            (Kind, Portfolio) = (ArbitrageKind.Weak, weak);
        }
        else
        {
            using var factors = new FactorProgramme(market, Options.Carry, nearest);
            _factors = factors.MaximiseSmallestFactor().Verified(market, Options);
            StatePrices = [.. market.Payoffs.Times.Zip(_factors, (time, factor) => new StatePrice(time, factor))];
        }
    }

    /// <summary>The market that was tested.</summary>
    public QuotedMarket Market { get; }

    /// <summary>The options that it was tested with.</summary>
    public ArbitrageOptions Options { get; }

    /// <summary>The verdict.</summary>
    public ArbitrageKind Kind { get; }

    /// <summary>The arbitrage that gains the most within the quoted sizes; null if there is none.</summary>
    public Portfolio? Portfolio { get; }

    /// <summary>Discount factors that fit all the quotes; empty if there is an arbitrage.</summary>
    public IReadOnlyList<StatePrice> StatePrices { get; } = [];

    /// <summary>Whether there is no arbitrage, and the bonds that trade at a single price fix every discount factor.</summary>
    public bool StatePricesAreUnique
    {
        get
        {
            var payoffs = Market.Payoffs;
            double[][] rows =
            [
                .. Market.Prices.Index().Where(quote => quote.Item.Floor == quote.Item.Ceiling)
                    .Select(quote => payoffs.Row(quote.Index).ToArray()),
            ];
            return Kind == ArbitrageKind.None && rows.Length >= payoffs.Times.Count
                && (rows.Length == payoffs.Ids.Count ? payoffs.Rank : new RowSpace(rows).Rank) == payoffs.Times.Count;
        }
    }

    private double[] Factors => Portfolio is null ? _factors : throw new InconsistentPricesException(Portfolio);

    /// <summary>
    /// The value of one amount for each payment time at <see cref="StatePrices"/>, which may not be the only ones.
    /// </summary>
    public double Value(IReadOnlyList<double> amounts) =>
        TensorPrimitives.Dot(Market.Payoffs.RequireAmounts(amounts, "the target"), Factors);

    /// <summary>The lowest and highest discount factor that the quotes allow at each payment time.</summary>
    public IReadOnlyList<PriceRange> DiscountFactorBounds()
    {
        using var programme = NewFactorProgramme();
        var payments = Enumerable.Range(0, _factors.Length).Select(Market.Payoffs.UnitPayment);

        // Neighbouring dates' highs lie at nearby vertices, and so do their lows, so each sweep takes few pivots a date.
        double[] highs = [.. payments.Select(programme.Highest)];
        return [.. payments.Select((payment, column) => PriceRange.Between(programme.Lowest(payment), highs[column]))];
    }

    /// <summary>
    /// How to make one amount for each payment time from the bonds, and what that can cost. Sizes do not limit it.
    /// </summary>
    public Replication Replicate(IReadOnlyList<double> amounts)
    {
        var owed = Market.Payoffs.RequireAmounts(amounts, "the target");
        using var programme = NewFactorProgramme();
        var (high, cover) = programme.CheapestCover(owed);
        var cheapest = cover is null ? null : new Portfolio(Market, cover, Options.Carry, owed);
        if (cheapest is not null)
        {
            var stretch =
                cheapest.Units.Zip(Market.Prices, (units, quote) => units == 0 ? 0 : Math.Abs(units) / quote.Size).Sum();
            var slack = Verification.SolverAccuracy * (cheapest.Turnover + TensorPrimitives.SumOfMagnitudes(owed));
            cheapest.Verified(high + (stretch * Options.Tolerance), slack, owed);
        }

        var exact = Market.Payoffs.Space.Combination(owed) is { } units ? new Portfolio(Market, units) : null;
        var bounds = PriceRange.Between(programme.Lowest(owed), high);
        return new(exact is not null && double.IsFinite(exact.Cost) ? exact : null, cheapest, bounds);
    }

    /// <summary>A bond as a portfolio of zero-coupon bonds: each of its cash flows, with the price of 1 paid then.</summary>
    public IReadOnlyList<(double Amount, StatePrice Price)> SplitIntoZeros(string id)
    {
        var bond = Market.Payoffs.Ids.ToList().IndexOf(id);
        if (bond < 0)
            throw new InputException($"bond {id} is not in the market");
        var zeros = Factors.Select((_, column) => (Amount: Market.Payoffs[bond, column], StatePrices[column]));
        return [.. zeros.Where(zero => zero.Amount != 0)];
    }

    /// <summary>The market of bonds that each pay 1 at one time, priced at <see cref="StatePrices"/>.</summary>
    public QuotedMarket UnitZeros()
    {
        var payoffs = Market.Payoffs;
        double[][] rows = [.. Factors.Select((_, column) => payoffs.UnitPayment(column))];
        string[] ids = [.. payoffs.Times.Select(time => $"{time}")];
        return new(new PayoffMatrix(rows, [.. payoffs.Times], ids, payoffs.Settle), Factors);
    }

    /// <summary>
    /// Cash flows that only one of two markets can make, or that they price apart; null if they are equivalent.
    /// </summary>
    public MarketDifference? DifferenceFrom(ArbitrageAnalysis other) => MarketDifference.Find(this, other);

    internal FactorProgramme NewFactorProgramme() => new(Market, Options.Carry, Factors);

    private bool IsArbitrage(Portfolio portfolio, double gain)
    {
        var rounding = Verification.Rounding * portfolio.Turnover;
        if (gain <= Math.Max(Options.Tolerance, rounding))
            return false;

        // A shortfall within the solver's accuracy passes only if it is far too small to explain the gain.
        var inaccuracy = Math.Min(Verification.SolverAccuracy * portfolio.Turnover, gain / 1000);
        portfolio.Verified(maxCost: 0, slack: Math.Max(rounding, inaccuracy));
        return true;
    }
}
