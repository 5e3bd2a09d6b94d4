using CurveEngine.Arbitrage.Programmes;
using CurveEngine.Bootstrapping;

namespace CurveEngine.Arbitrage;

/// <summary>Cash flows that show two markets not to be equivalent.</summary>
/// <param name="Id">The bond, of either market, that pays them.</param>
/// <param name="Flows">The cash flows.</param>
/// <param name="InFirst">Their price in the first market; null if it cannot make them.</param>
/// <param name="InSecond">Their price in the second market; null if it cannot make them.</param>
public sealed record MarketDifference(
    string Id, IReadOnlyList<(PaymentTime Time, double Amount)> Flows, PriceRange? InFirst, PriceRange? InSecond)
{
    private const double SameTimeYears = 1e-9;

    // Each market's quotes bound only its own bonds, so markets that agree on every bond of both agree on all cash flows.
    internal static MarketDifference? Find(ArbitrageAnalysis first, ArbitrageAnalysis second)
    {
        if (first.Market.Payoffs.Settle is { } settle && second.Market.Payoffs.Settle is { } other && settle != other)
            throw new InputException($"the markets settle on different days, {settle:O} and {other:O}");

        using var inFirst = first.NewFactorProgramme();
        using var inSecond = second.NewFactorProgramme();
        var tolerance = Math.Max(first.Options.Tolerance, second.Options.Tolerance);
        MarketDifference? inPrice = null;
        foreach (var market in new[] { first.Market, second.Market })
        {
            foreach (var (bond, id) in market.Payoffs.Ids.Index())
            {
                var flows = market.Payoffs.Times.Select((time, column) => (time, Amount: market.Payoffs[bond, column]))
                    .Where(flow => flow.Amount != 0).ToArray();
                var found = new MarketDifference(id, flows, PriceOf(flows, first, inFirst), PriceOf(flows, second, inSecond));
                if (found is not { InFirst: { } one, InSecond: { } two })
                    return found;

                var slack = tolerance + (Verification.SolverAccuracy * market.FaceOf(bond));
                if (Math.Abs(one.Low - two.Low) > slack || Math.Abs(one.High - two.High) > slack)
                    inPrice ??= found;
            }
        }

        return inPrice;
    }

    private static PriceRange? PriceOf((PaymentTime, double)[] flows, ArbitrageAnalysis analysis, FactorProgramme programme)
    {
        var payoffs = analysis.Market.Payoffs;
        var (times, amounts) = (payoffs.Times.ToList(), new double[payoffs.Times.Count]);
        foreach (var (paid, amount) in flows)
        {
            var column = times.FindIndex(time => Math.Abs(time.Years - paid.Years) < SameTimeYears);
            if (column < 0)
                return null;
            amounts[column] += amount;
        }

        return payoffs.Space.Combination(amounts) is null
            ? null
            : PriceRange.Between(programme.Lowest(amounts), programme.Highest(amounts));
    }
}
