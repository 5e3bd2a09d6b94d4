using CurveEngine.Bootstrapping;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

/// <summary>Made-up markets priced on known discount factors, with faces and sizes of every order of magnitude.</summary>
public class RandomMarketTests
{
    [Fact]
    public void Prices_from_one_curve_have_no_arbitrage_and_bound_that_curve()
    {
        var random = new Random(1);
        for (var count = 0; count < 200; count++)
        {
            var (market, factors) = Draw(random);
            var analysis = new ArbitrageAnalysis(market, new() { Carry = count % 2 == 0 });
            Assert.Equal(ArbitrageKind.None, analysis.Kind);
            Assert.All(analysis.StatePrices, price => Assert.True(price.DiscountFactor > 0));
            foreach (var (factor, range) in factors.Zip(analysis.DiscountFactorBounds()))
                Assert.InRange(factor, range.Low - 1e-7, range.High + 1e-7);

            double[] target = [.. factors.Select(_ => random.Next(-50, 100) * 1e4)];
            var replication = analysis.Replicate(target);
            Assert.InRange(Dot(target, factors), replication.Bounds.Low - 0.01, replication.Bounds.High + 0.01);
            Near([replication.Bounds.High], [replication.Cheapest?.Cost ?? double.PositiveInfinity], 0.01);
        }
    }

    [Fact]
    public void A_portfolio_of_two_bonds_bid_above_their_asks_is_always_found()
    {
        var random = new Random(2);
        for (var count = 0; count < 200; count++)
        {
            var (market, factors) = Draw(random);
            double[][] rows = [.. market.Prices.Select((_, bond) => market.Payoffs.Row(bond).ToArray())];
            var (asks, size) = (market.Prices[0].Ceiling + market.Prices[1].Ceiling, market.Prices[0].Size);
            var payoffs = PayoffMatrix.Periodic([.. rows, [.. rows[0].Zip(rows[1], (first, second) => first + second)]], 0.5);
            var analysis = new ArbitrageAnalysis(
                new(payoffs, [.. market.Prices, new(asks * 1.0001, null, size)]), new() { Carry = count % 2 == 0 });
            Assert.Equal(ArbitrageKind.Strong, analysis.Kind);

            // Other bonds may make the same flows for less than those two, but never for less than the curve's value.
            var gainPerUnit = AssertNeverPaysOut(analysis, 1e-10 * asks * size) / size;
            var value = Dot(rows[0], factors) + Dot(rows[1], factors);
            Assert.InRange(gainPerUnit, asks * (0.0001 - 1e-10), (asks * (1.0001 + 1e-10)) - value);
        }
    }

    private static double Dot(double[] amounts, double[] factors) =>
        amounts.Zip(factors, (amount, factor) => amount * factor).Sum();

    private static (QuotedMarket Market, double[] Factors) Draw(Random random)
    {
        var factors = new double[random.Next(1, 25)];
        for (var column = 0; column < factors.Length; column++)
            factors[column] = (column == 0 ? 1 : factors[column - 1]) * (1 - (0.08 * random.NextDouble()));

        var (face, size) = (Math.Pow(10, random.Next(0, 7)), Math.Pow(10, random.Next(0, 7)));
        var spread = face * random.GetItems([0, 1e-5, 1e-3], 1)[0];
        double[] Bond(int last, double coupon) =>
            [.. factors.Select((_, column) => face * (column > last ? 0 : column == last ? 1 + coupon : coupon))];
        double[][] rows =
            [.. Enumerable.Range(0, random.Next(2, 40)).Select(_ => Bond(random.Next(factors.Length), random.Next(64) / 1600.0))];
        TwoWayPrice[] prices =
            [.. rows.Select(row => new TwoWayPrice(Dot(row, factors) - spread, Dot(row, factors) + spread, size))];
        return (new(PayoffMatrix.Periodic(rows, 0.5), prices), factors);
    }
}
