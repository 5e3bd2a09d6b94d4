using CurveEngine.Calibration;
using CurveEngine.Fitting;
using CurveEngine.Instruments;

namespace CurveEngine.Core.Tests.Fitting;

public class WarmFitTests
{
    [SkippableFact]
    public void After_100000_ticks_of_324_Treasuries_warm_equals_cold() => AssertWarmEqualsCold(BondBook.FedInvest, 100_000);

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Warm_equals_cold_by_every_method(CurveMethod method)
    {
        AssertWarmEqualsCold(BondBook.MadeUp.By(method), 3000);
        var robust = new FitSettings { RobustBp = 2, Weights = FitWeights.Equal };
        AssertWarmEqualsCold(BondBook.MadeUp.By(method, robust), 1000, searches: false);
    }

    [Theory]
    [InlineData(CurveMethod.Svensson, false)]
    [InlineData(CurveMethod.Svensson, true)]
    [InlineData(CurveMethod.ExponentialSpline, false)]
    [InlineData(CurveMethod.BSpline, false)]
    public void Every_small_tick_is_as_good_as_an_exact_solve_even_after_an_absurd_one(CurveMethod method, bool grazesBound)
    {
        var (book, random) = (BondBook.MadeUp.By(method), new Random(3));
        if (grazesBound)
        {
            var bounds = new Dictionary<string, (double, double)> { ["nu_years"] = (3, book.Fit().Parameters["nu_years"]) };
            book = book.By(method, new() { Bounds = bounds });
        }

        var (warm, exact) = (book.Calibrator(), book.Calibrator());
        var quotes = book.Quotes.Keys.Select(id => (Id: id, Pct: book.Shifted(id, 0).Value.GetValueOrDefault())).ToArray();
        for (var tick = 0; tick < 800; tick++)
        {
            var (id, yieldPct) = quotes[random.Next(quotes.Length)];
            var quote = Quote.Yield(yieldPct + (0.003 * random.NextDouble()));
            if (tick % 100 == 99)
                warm.SetQuote(id, Quote.Yield(1e6));
            warm.Tick(id, quote);
            exact.SetQuote(id, quote);

            var (ours, theirs) = (warm.Published(), exact.Fit(BondBook.Name));
            Assert.InRange(BondBook.GapBp(theirs.Curve, ours.Curve), 0, 0.005);
            Assert.Equal(theirs.RmseBp, ours.RmseBp, 0.001);
            Assert.Equal(1, ours.Summary.Objective / theirs.Summary.Objective, 0.001);
        }
    }

    [Theory]
    [InlineData(CurveMethod.Svensson, 1)]
    [InlineData(CurveMethod.Svensson, 10)]
    [InlineData(CurveMethod.SmoothingSpline, 1)]
    public void Curves_and_deltas_follow_ticks_that_twist_every_quote(CurveMethod method, double twistBp)
    {
        var (book, random) = (BondBook.MadeUp.By(method), new Random(4));
        var (warm, exact) = (book.Calibrator(), book.Calibrator());
        var (warmBook, exactBook) = (FitDeltaTests.Portfolio(warm), FitDeltaTests.Portfolio(exact));
        var quotes = book.Quotes.Keys.Select(id => (Id: id, Pct: book.Shifted(id, 0).Value.GetValueOrDefault())).ToArray();
        for (var tick = 0; tick < 100; tick++)
        {
            var (sizePct, phase) = (twistBp / 100 * random.NextDouble(), 7 * random.NextDouble());
            foreach (var (k, (id, yieldPct)) in quotes.Index())
            {
                var quote = Quote.Yield(yieldPct + (sizePct * Math.Sin(phase + (k / 30.0))));
                warm.SetQuote(id, quote);
                exact.SetQuote(id, quote);
            }

            warm.Refit();
            Assert.InRange(BondBook.GapBp(exact.Fit(BondBook.Name).Curve, warm.Published().Curve), 0, 0.005);
            foreach (var (calibrator, portfolio) in new[] { (warm, warmBook), (exact, exactBook) })
            {
                portfolio.Evaluate();
                calibrator.SolveDeltas(portfolio, [1]);
            }

            var (ours, theirs) = (warm.Curves[0].Deltas, exact.Curves[0].Deltas);
            Assert.InRange(ours.Zip(theirs, (our, their) => Math.Abs(our - their)).Max(), 0, 0.001 * theirs.Max(Math.Abs));
        }
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void A_tick_allocates_nothing_even_when_it_is_wild(CurveMethod method)
    {
        var book = BondBook.MadeUp.By(method);
        var calibrator = book.Calibrator();
        var ticks = Ticks(book, 1500);
        (ticks[700], ticks[900]) = (("B40", Quote.Price(50)), ("B41", book.Shifted("B41", 30)));
        long Run()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var (id, quote) in ticks)
                calibrator.Tick(id, quote);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Run();
        Assert.Equal(0, Run());
    }

    [Fact]
    public void Summaries_share_their_lists_until_they_change()
    {
        var bounds = new Dictionary<string, (double, double)> { ["nu_years"] = (3, 6) };
        var book = BondBook.MadeUp.By(CurveMethod.Svensson, new() { Bounds = bounds });
        var calibrator = book.Calibrator();
        calibrator.Tick("B30", book.Shifted("B30", 300));
        var first = calibrator.Published().Summary;
        calibrator.Tick("B31", book.Shifted("B31", 1));
        var second = calibrator.Published().Summary;
        calibrator.SetQuote("B30", book.Quotes["B30"]);
        calibrator.Tick("B70", book.Shifted("B70", 300));

        Assert.Same(first.Outliers, second.Outliers);
        Assert.Same(first.OnBounds, second.OnBounds);
        Assert.Equal([70], calibrator.Published().Summary.Outliers);
        Assert.Equal([30], first.Outliers);
        Assert.Equal([5], first.OnBounds);
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Bonds_join_and_leave_a_running_curve(CurveMethod method)
    {
        var book = BondBook.MadeUp.By(method);
        var calibrator = book.Without("B50", "B119").Calibrator();
        calibrator.Tick("B119", book.Quotes["B119"]);
        Assert.Equal(book.Without("B50").Fit().Curve.Parameters, calibrator.Published().Curve.Parameters);

        foreach (var id in book.Quotes.Keys.Skip(1))
            calibrator.Withdraw(id);
        Assert.Contains("too few quotes", Assert.Throws<CalibrationException>(() => calibrator.Fit(BondBook.Name)).Message);

        calibrator.SetQuotes(book.Quotes);
        Assert.Equal(book.Fit().Curve.Parameters, calibrator.Fit(BondBook.Name).Curve.Parameters);
    }

    [Fact]
    public void A_curve_follows_its_market_through_zero()
    {
        var book = BondBook.MadeUp.By(CurveMethod.NelsonSiegel);
        var (calibrator, moved) = (book.Calibrator(), book);
        for (var shiftBp = -20; shiftBp >= -520; shiftBp -= 20)
        {
            moved = book with { Quotes = book.Quotes.Keys.ToDictionary(id => id, id => book.Shifted(id, shiftBp)) };
            calibrator.SetQuotes(moved.Quotes);
            calibrator.Refit();
        }

        Assert.True(calibrator.Published().Parameters["b0_pct"] < 0);
        Assert.InRange(BondBook.GapBp(moved.Fit().Curve, calibrator.Published().Curve), 0, 0.01);
    }

    [SkippableTheory]
    [InlineData(true, 2, 0.2, 4.3, 4.6)]
    [InlineData(false, 12, 1, 1.8, 10)]
    public void A_search_on_a_copy_finds_a_better_basin_and_the_running_curve_adopts_it(
        bool isReal, double thetaYears, double nuYears, double minStuckBp, double maxStuckBp)
    {
        var book = isReal ? BondBook.FedInvest : BondBook.MadeUp;
        var start = new Dictionary<string, double> { ["theta_years"] = thetaYears, ["nu_years"] = nuYears };
        var running = book.Calibrator();
        running.Restart(running.Curves[0], book.By(CurveMethod.Svensson, new() { Start = start }).Fit());
        running.Refit();
        var stuckBp = running.Published().RmseBp;

        var copy = CurveCalibrator.From(running.Snapshot());
        Assert.Equal(stuckBp, copy.Published().RmseBp, 1e-6);
        copy.Restart(copy.Curves[0], seed: null);
        var better = copy.Fit(BondBook.Name);
        Assert.Equal(stuckBp, running.Published().RmseBp);

        // The market has moved on by the time that the search comes back.
        var id = better.Instruments[100].Id;
        running.Tick(id, book.Shifted(id, 2));
        running.Restart(running.Curves[0], better);
        running.Refit();

        Assert.InRange(stuckBp, minStuckBp, maxStuckBp);
        Assert.InRange(better.RmseBp, 0, stuckBp - 0.05);
        Assert.InRange(BondBook.GapBp(book.Quoting(id, book.Shifted(id, 2)).Fit().Curve, running.Published().Curve), 0, 0.001);
    }

    [Fact]
    public void A_seed_of_another_shape_falls_back_on_the_search()
    {
        var calibrator = BondBook.MadeUp.Calibrator();
        calibrator.Restart(calibrator.Curves[0], BondBook.MadeUp.By(CurveMethod.BSpline).Fit());
        Assert.Equal(BondBook.MadeUp.Fit().Curve.Parameters, calibrator.Fit(BondBook.Name).Curve.Parameters);
    }

    // Each tick is up to 1 bp from the first price, on a level that drifts by 20 bp.
    private static (string Id, Quote Quote)[] Ticks(BondBook book, int count)
    {
        var random = new Random(2);
        var bonds = book.Fit().Instruments.Select(one => (one.Id, At: book.Bond(one.Id).Measure(book.Quotes[one.Id]))).ToArray();
        return [.. Enumerable.Range(0, count).Select(tick =>
        {
            var (id, at) = bonds[random.Next(bonds.Length)];
            return (id, Quote.Price(at.Clean + (at.Dv01 * ((2 * random.NextDouble()) - 1 + (20.0 * tick / count)))));
        })];
    }

    // Where two basins are about as deep, the cold fit is started in the warm one's, and makes no search.
    private static void AssertWarmEqualsCold(BondBook book, int count, bool searches = true)
    {
        var (calibrator, quotes) = (book.Calibrator(), book.Quotes.ToDictionary());
        foreach (var stretch in Ticks(book, count).Chunk((count / 4) + 1))
        {
            foreach (var (id, quote) in stretch)
                calibrator.Tick(id, quotes[id] = quote);
            var warm = calibrator.Published();
            var start = warm.Parameters.Where(pair => !searches && pair.Key is "theta_years" or "nu_years")
                .ToDictionary(pair => pair.Key, pair => 1.02 * pair.Value);
            var cold = (book with { Quotes = quotes }).By(warm.Method, book.Definition.Fit with { Start = start }).Fit();
            Assert.InRange(BondBook.GapBp(cold.Curve, warm.Curve), 0, 0.01);
            Assert.Equal(cold.RmseBp, warm.RmseBp, 0.001);
        }
    }
}
