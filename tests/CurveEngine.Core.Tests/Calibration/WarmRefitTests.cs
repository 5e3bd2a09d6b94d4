using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Instruments;

namespace CurveEngine.Core.Tests.Calibration;

public class WarmRefitTests
{
    private static readonly DateOnly[] Dates = [.. Enumerable.Range(1, 120).Select(k => Date("2021-11-04").AddMonths(3 * k))];

    [Fact]
    public void After_100000_ticks_the_strip_equals_a_cold_fit() => WarmEqualsCold(MadeUpMarkets.Layout("strip"), 100_000);

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void Warm_equals_cold(string layout, Interpolation interpolation) =>
        WarmEqualsCold(MadeUpMarkets.Layout(layout, interpolation), 2_000);

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void A_tick_allocates_nothing(string layout, Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout(layout, interpolation);
        var (calibrator, ticks) = (QuoteSet.Calibrator(sets), Ticks(sets, 600));
        var grid = calibrator.Grid(sets[0].Definition.Name, Dates);
        long Allocated(ReadOnlySpan<(string, Quote)> some)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var (id, quote) in some)
            {
                calibrator.SetQuote(id, quote);
                grid.Read();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(ticks.AsSpan(..200));

        // The runtime may itself allocate once, as it recompiles a hot method.
        Assert.Equal(0, Math.Min(Allocated(ticks.AsSpan(200..400)), Allocated(ticks.AsSpan(400..))));
    }

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void An_impossible_quote_is_named_and_then_forgotten(string layout, Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout(layout, interpolation);
        var calibrator = QuoteSet.Calibrator(sets);
        var grid = calibrator.Grid(sets[0].Definition.Name, Dates);
        var before = grid.Read().ToArray();
        var (id, quote) = sets[^1].Quotes.Last();
        calibrator.SetQuote(id, quote with { Value = quote.Kind == QuoteKind.Price ? 4 : 400 });
        Assert.Contains(id, Assert.Throws<CalibrationException>(() => grid.Read()).Message);

        calibrator.SetQuote(id, quote);
        AssertSame(before, grid.Read().ToArray());
    }

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void Quotes_leave_and_come_back(string layout, Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout(layout, interpolation);
        var (calibrator, name) = (QuoteSet.Calibrator(sets), sets[0].Definition.Name);
        var grid = calibrator.Grid(name, Dates);
        var before = grid.Read().ToArray();
        var (id, quote) = sets[^1].Quotes.SkipLast(1).Last();
        calibrator.Withdraw(id);
        var without = QuoteSet.Calibrator([.. sets[..^1], sets[^1].Without(id)]);
        AssertSame([.. Dates.Select(without.Fit(name).Curve.DiscountFactor)], grid.Read().ToArray());

        calibrator.SetQuote(id, quote);
        AssertSame(before, grid.Read().ToArray());
    }

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void A_copy_stands_where_its_snapshot_was_taken(string layout, Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout(layout, interpolation);
        var (calibrator, name) = (QuoteSet.Calibrator(sets), sets[0].Definition.Name);
        var fit = calibrator.Fit(name);
        var (before, snapshots) = (Dates.Select(fit.Curve.DiscountFactor).ToArray(), calibrator.Snapshot());
        foreach (var (id, quote) in Ticks(sets, 50))
            calibrator.SetQuote(id, quote);

        Assert.NotEqual(before[^1], calibrator.Fit(name).Curve.DiscountFactor(Dates[^1]));
        Assert.Equal(before, Dates.Select(fit.Curve.DiscountFactor));
        AssertSame(before, CurveCalibrator.From(snapshots).Grid(name, Dates).Read().ToArray());
    }

    [Fact]
    public void A_tick_refits_only_what_depends_on_it()
    {
        var calibrator = QuoteSet.Calibrator([.. MadeUpMarkets.Layout("discounted"), MadeUpMarkets.Bonds]);
        string[] Refitted(string id, Quote quote)
        {
            calibrator.Refit();
            var before = calibrator.Curves.Select(node => node.State.Version).ToArray();
            calibrator.SetQuote(id, quote);
            calibrator.Refit();
            return [.. calibrator.Curves.Where((node, k) => node.State.Version != before[k]).Select(node => node.Name)];
        }

        Assert.Equal(["libor"], Refitted("L20Y", Quote.Rate(3.9)));
        Assert.Equal(["libor", "sofr"], Refitted("S10Y", Quote.Rate(3.6)));
        Assert.Equal(["treasury"], Refitted("B3", Quote.Price(101.5)));
    }

    private static void WarmEqualsCold(QuoteSet[] sets, int count)
    {
        var (warm, cold) = (QuoteSet.Calibrator(sets), QuoteSet.Calibrator(sets));
        var grids = sets.Select(set => warm.Grid(set.Definition.Name, Dates)).ToArray();
        foreach (var (id, quote) in Ticks(sets, count))
        {
            warm.SetQuote(id, quote);
            cold.SetQuote(id, quote);
            grids[0].Read();
        }

        foreach (var (set, grid) in sets.Zip(grids))
        {
            var fit = cold.Fit(set.Definition.Name);
            Assert.All(fit.Instruments, one => Assert.Equal(0, one.ErrorBp, 1e-7));
            AssertSame([.. Dates.Select(fit.Curve.DiscountFactor)], grid.Read().ToArray());
        }
    }

    private static (string Id, Quote Quote)[] Ticks(QuoteSet[] sets, int count)
    {
        var (random, quotes) = (new Random(7), sets.SelectMany(set => set.Quotes).ToArray());
        return
        [
            .. random.GetItems(quotes, count)
                .Select(one => (one.Key, one.Value with { Value = one.Value.Value + (0.04 * (random.NextDouble() - 0.5)) })),
        ];
    }

    private static void AssertSame(double[] expected, double[] actual) =>
        Assert.InRange(expected.Zip(actual, (first, second) => Math.Abs(first - second)).Max(), 0, 1e-12);
}
