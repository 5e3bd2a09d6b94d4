using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class RandomCurveTests
{
    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void Rough_markets_reprice(string layout, Interpolation interpolation) => Reprice(layout, interpolation, 10);

    [Fact]
    public void A_strip_with_gaps_gets_over_the_kinks_of_monotone_convex() => Reprice("strip", Interpolation.MonotoneConvex, 200);

    [Fact]
    public void A_cubic_converges_on_nodes_a_week_and_decades_apart() => Reprice("sofr", Interpolation.CubicZero, 200);

    /// <summary>Levels from below zero to 12 %, rising or inverted, with noise, on random days, with quotes missing.</summary>
    private static void Reprice(string layout, Interpolation interpolation, int trials)
    {
        var random = new Random(11);
        for (var trial = 0; trial < trials; trial++)
        {
            var (level, slope) = ((13 * random.NextDouble()) - 1, (3 * random.NextDouble()) - 1.5);
            var (noise, kept) = (random.GetItems([0, 0.01, 0.1], 1)[0], random.GetItems([0.02, 0.3, 0.95], 1)[0]);
            Quote Moved(string id, Quote quote)
            {
                var isFuture = id.StartsWith("ED", StringComparison.Ordinal);
                var ratePct = isFuture ? 100 - quote.Value : quote.Kind == QuoteKind.Rate ? quote.Value : 3.5;
                ratePct = level + (slope * (ratePct - 3.5)) + (noise * (random.NextDouble() - 0.5));
                return isFuture ? quote with { Value = 100 - ratePct } : new(QuoteKind.Yield, ratePct);
            }

            var day = TradingDay.Traded(Date("2021-01-04").AddDays(random.Next(380)));
            QuoteSet[] sets =
            [
                .. MadeUpMarkets.Layout(layout, interpolation).Select(set => set with
                {
                    Day = day,
                    Quotes = set.Quotes.Where((_, k) => random.NextDouble() < kept || k == set.Quotes.Count - 1)
                        .ToDictionary(one => one.Key, one => Moved(one.Key, one.Value)),
                }),
            ];
            var curves = QuoteSet.Calibrator(sets);
            var used = sets.SelectMany(set => curves.Fit(set.Definition.Name).Instruments);
            Assert.All(used, one => Assert.Equal(0, one.ErrorBp, 1e-6));
        }
    }
}
