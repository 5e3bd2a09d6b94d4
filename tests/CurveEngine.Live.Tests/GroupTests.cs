using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Risk;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

/// <summary>The test is the worker here, so it says when a cold fit ends.</summary>
public sealed class GroupTests
{
    private static readonly PortfolioDefinition Book = new("book", [new("B10", 1e6)]);

    private readonly Queue<Action> _work = [];

    [Fact]
    public void While_one_group_is_fitted_cold_the_others_go_on_and_its_ticks_wait()
    {
        var driver = Started(Treasury, Sofr);
        var before = driver.Frame;

        driver.Send(new Tick("B7", null));
        _ = driver.Frame;
        driver.Send(new Tick("S5", Quote.Rate(3.5)), new Tick("B9", Quote.Yield(3.4)));
        var during = driver.Frame;

        Assert.Single(_work);
        Assert.Same(before.Curve("bonds"), during.Curve("bonds"));
        Assert.Equal((before.Cursor, before.Cursor), (during.Cursor, during.For(["bonds"], []).Cursor));
        Assert.Equal(before.Cursor.Position + 3, during.For(["sofr"], []).Cursor.Position);
        Assert.Equal(3.5, during.Curve("sofr").Fit?.Instruments.Single(one => one.Id == "S5").YieldPct);

        var after = Settle(driver);
        Tick[] quotes = [.. Quotes(Treasury).Where(tick => tick.Id is not ("B7" or "B9")), new("B9", Quote.Yield(3.4))];
        Assert.Equal(before.Cursor.Position + 3, after.Cursor.Position);
        Assert.Equal(ColdFit(Treasury, quotes).Curve.ZeroRate(9).Pct, driver.Fit("bonds").Curve.ZeroRate(9).Pct, 1e-4);
    }

    [Fact]
    public void A_group_that_must_leave_again_shows_what_it_has_with_that_position()
    {
        var driver = Started(Treasury);
        var start = driver.Frame.Cursor.Position;
        driver.Send(new Tick("B7", null));
        _ = driver.Frame;
        driver.Send(new Tick("B8", null));
        _work.Dequeue()();

        Assert.Equal((start + 1, 29), (driver.Frame.Cursor.Position, driver.Fit("bonds").Used));
        Assert.Equal((start + 2, 28), (Settle(driver).Cursor.Position, driver.Fit("bonds").Used));
    }

    [Fact]
    public void New_definitions_appear_together_once_they_are_fitted()
    {
        var driver = Started(Treasury, Sofr);
        var before = driver.Frame;
        driver.Define(new DefineCurves(Treasury with { Method = CurveMethod.NelsonSiegel }));
        driver.Define(new DefinePortfolio(Book));
        driver.Send(new Tick("S5", Quote.Rate(3.5)));

        var during = driver.Frame;
        Assert.Equal((CurveMethod.Svensson, before.Cursor), (during.Curve("bonds").Fit?.Method, during.Cursor));
        Assert.Empty(during.Portfolios);
        Assert.NotSame(before.Curve("sofr"), during.Curve("sofr"));

        var after = Settle(driver);
        Assert.Equal(CurveMethod.NelsonSiegel, after.Curve("bonds").Fit?.Method);
        Assert.True(after.Portfolio("book").Totals.IsComplete);
    }

    [Fact]
    public void Replicas_reach_the_same_bits_however_long_their_workers_take()
    {
        double[] Run(int ticksPerWork)
        {
            var (driver, random, quotes) = (Started(Treasury), new Random(1), Quotes(Treasury));
            for (var count = 1; count <= 60; count++)
            {
                var tick = quotes[random.Next(quotes.Length)];
                var moved = Quote.Yield((tick.Quote?.Value ?? 0) + (0.02 * random.NextDouble()));
                driver.Send(tick with { Quote = count % 13 == 0 ? null : moved });
                driver.Engine.Groups.EndStep();
                _ = count % ticksPerWork == 0 ? Settle(driver) : driver.Frame;
            }

            return driver.Fit("bonds").Curve.Parameters;
        }

        Assert.Equal(Run(ticksPerWork: 1), Run(ticksPerWork: 20));
    }

    [Fact]
    public void A_snapshot_keeps_a_logged_minimum_that_a_worker_has_not_finished_with()
    {
        var driver = Started(Treasury);
        var seed = FitSeed.Of(driver.Fit("bonds")) with { Parameters = [3, -1, 1, 1, 2, 9] };
        driver.Apply(new BasinFound("bonds", driver.Frame.Cursor.Position, seed));
        _ = driver.Frame;
        Assert.Same(seed, driver.Engine.Export().Basins["bonds"].Seed);

        Settle(driver);
        Assert.Equal(driver.Fit("bonds").Curve.Parameters, driver.Engine.Export().Basins["bonds"].Seed?.Parameters);
    }

    [Fact]
    public void A_mark_from_a_node_with_some_groups_keeps_positions_whose_terms_come_from_another()
    {
        var driver = new Driver(Treasury, Treasury with { Name = "short", Instruments = [.. Treasury.Instruments.Take(20)] });
        driver.Engine.Groups.Chosen = ["book"];
        driver.Define(new DefinePortfolio(new("book", [new("B25", 1e6) { Curve = "short" }]) { DefaultCurve = "short" }));
        driver.Send(Quotes(Treasury));
        var pv = driver.Frame.Portfolio("book").Totals.Pv;

        var (portfolio, position, curves) = Assert.IsType<BaselineTaken>(driver.Engine.Export().Marks["book"].Taken);
        Assert.Single(driver.Frame.Curves);
        Assert.Equal(pv, new BaselineTaken(portfolio, position, curves).Analysis().Totals.Pv, 0.01);
    }

    [Theory]
    [InlineData("libor", "sofr libor", "")]
    [InlineData("book", "bonds", "book")]
    [InlineData("bonds", "bonds", "book")]
    public void A_node_computes_its_groups_alone_and_keeps_the_whole_state(string chosen, string curves, string portfolios)
    {
        var (whole, part) = (new Driver(Treasury, Sofr, Libor), new Driver(Treasury, Sofr, Libor));
        part.Engine.Groups.Chosen = [chosen];
        foreach (var driver in new[] { whole, part })
        {
            driver.Define(new DefinePortfolio(Book));
            driver.Send(Quotes(Treasury, Sofr, Libor));
        }

        var (all, own) = (whole.Frame, part.Frame);
        Assert.Equal(curves, string.Join(' ', own.Curves.Select(curve => curve.Name)));
        Assert.Equal(portfolios, string.Join(' ', own.Portfolios.Select(portfolio => portfolio.Name)));
        Assert.All(own.Curves, curve => Assert.Equal(all.Curve(curve.Name).Fit?.Curve.Parameters, curve.Fit?.Curve.Parameters));
        Assert.Throws<ElsewhereException>(() => own.Curve(chosen == "libor" ? "bonds" : "sofr"));
        Assert.Throws<UnknownNameException>(() => own.Curve("none"));

        var restored = new Engine(part.Engine.Export(), new(new TimerEvent(), own.Cursor, own.WallUnixNs)).Refit();
        Assert.All(all.Curves, curve => Assert.Equal(
            curve.Fit?.Curve.ZeroRate(5).Pct ?? double.NaN, restored.Curve(curve.Name).Fit?.Curve.ZeroRate(5).Pct ?? 0, 1e-6));
    }

    [Fact]
    public void What_was_resolved_ahead_is_used_and_only_for_its_own_cause()
    {
        var driver = new Driver(EngineClock.Feed, Day, Treasury, Sofr);
        driver.Define(new DefinePortfolio(Book));
        var (catalog, evening) = (driver.Engine.Catalog, NewYork("2022-03-10", 20));
        var tomorrow = catalog.Today with { RolledUnixNs = evening };
        Assert.NotSame(catalog.On(tomorrow).Curves, catalog.On(tomorrow).Curves);

        catalog.ForeseeRolls(NewYork("2022-03-10", 17), TimeSpan.FromHours(2));
        var (ahead, nextWeek) = (catalog.On(tomorrow), catalog.On(tomorrow with { RolledUnixNs = NewYork("2022-03-17", 9) }));
        Assert.Same(ahead.Portfolios, catalog.On(tomorrow).Portfolios);
        Assert.Equal([new(2022, 3, 11), new DateOnly(2022, 3, 11)], ahead.Curves.Select(curve => curve.Day.TradeDate));
        Assert.Equal(new(2022, 3, 17), nextWeek.Curve("sofr").Day.TradeDate);

        var fixing = new Tick("SOFR", Quote.Rate(0.3)) { FixingDate = new(2022, 3, 9) };
        catalog.Foresee(new TickBatch([fixing]));
        driver.Send(fixing with { Quote = Quote.Rate(0.4) });
        Assert.Equal(0.4, driver.Engine.Catalog.Curve("sofr").Definition.Fixings.RatesPct[new(2022, 3, 9)]);
    }

    private Driver Started(params CurveDefinition[] curves)
    {
        var driver = new Driver(curves);
        driver.Send(Quotes(curves));
        _ = driver.Frame;
        driver.Engine.Groups.SendAway = _work.Enqueue;
        return driver;
    }

    private Frame Settle(Driver driver)
    {
        for (_ = driver.Frame; _work.TryDequeue(out var work); _ = driver.Frame)
            work();
        return driver.Frame;
    }
}
