using CurveEngine.Bootstrapping;

namespace CurveEngine.Arbitrage.Tests;

internal static class Examples
{
    public static ArbitrageOptions Carry { get; } = new() { Carry = true };

    public static double[][] RowsOfM => [[105, 0, 0], [5, 105, 0], [4, 4, 104]];

    public static QuotedMarket M => HalfYearly(RowsOfM, [94, 97, 89]);

    public static QuotedMarket HalfYearly(double[][] rows, double[] prices) => new(PayoffMatrix.Periodic(rows, 0.5), prices);

    /// <summary>M with a fourth bond, which its first two replicate.</summary>
    public static QuotedMarket MWithRedundantBond(double price) => HalfYearly([.. RowsOfM, [10, 110, 0]], [94, 97, 89, price]);

    public static void Near(IEnumerable<double> expected, IEnumerable<double>? actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (first, second) => first == second || Math.Abs(first - second) <= tolerance);

    public static void Near(double low, double high, PriceRange? range) =>
        Near([low, high], range is { } found ? [found.Low, found.High] : null);

    /// <summary>Adds up the portfolio afresh from the quotes, and returns the most cash that it frees today.</summary>
    public static double AssertNeverPaysOut(ArbitrageAnalysis analysis, double rounding = 1e-9)
    {
        Assert.NotNull(analysis.Portfolio);
        var (market, units) = (analysis.Market, analysis.Portfolio.Units);
        Assert.All(units.Zip(market.Prices), held => Assert.InRange(held.First, -held.Second.Size, held.Second.Size));
        var today = units.Zip(market.Prices, (held, price) => (held, Price: held > 0 ? price.Ask : price.Bid))
            .Sum(trade => trade.held == 0 ? 0 : -trade.held * (trade.Price ?? double.NaN));
        var (balance, lowest) = (0.0, 0.0);
        for (var column = 0; column < market.Payoffs.Times.Count; column++)
        {
            balance =
                (analysis.Options.Carry ? balance : 0) + units.Select((held, bond) => held * market.Payoffs[bond, column]).Sum();
            lowest = Math.Min(lowest, balance);
        }

        Assert.InRange(analysis.Options.Carry ? today + lowest : Math.Min(today, lowest), -rounding, double.MaxValue);
        Assert.Equal(today + lowest, analysis.Portfolio.CashToday, 2 * rounding);
        return today + lowest;
    }
}
