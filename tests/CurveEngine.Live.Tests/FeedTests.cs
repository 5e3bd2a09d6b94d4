using CurveEngine.Calibration;
using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class FeedTests
{
    private static readonly long Open = NewYork("2022-03-10", 9);

    [Fact]
    public void A_curve_prefers_its_first_source_until_that_falls_silent_or_withdraws()
    {
        var driver = new Driver(Sofr with { Feed = new() { Sources = ["main", "spare"] } }, Sofr with { Name = "any" });
        (double, double) After(string source, double? ratePct, int seconds)
        {
            Send(driver, source, "S5", ratePct, seconds);
            return (RatePct(driver, "sofr", "S5"), RatePct(driver, "any", "S5"));
        }

        Assert.Equal((3.00, 3.00), After("spare", 3.00, 0));
        Assert.Equal((3.01, 3.01), After("main", 3.01, 1));
        Assert.Equal((3.01, 3.02), After("spare", 3.02, 2));
        Assert.Equal((3.01, 3.03), After("stranger", 3.03, 3));
        Assert.Equal((3.04, 3.04), After("spare", 3.04, 62));
        Assert.Equal((3.05, 3.05), After("main", 3.05, 63));
        Send(driver, "main", "S5", null, 64);
        Assert.Equal((3.04, CurveStatus.Failed), (RatePct(driver, "sofr", "S5"), driver.Frame.Curve("any").Status));
    }

    [Fact]
    public void A_listed_source_that_goes_silent_makes_the_curve_stale_and_a_heartbeat_revives_it()
    {
        var driver = new Driver(Sofr with { Feed = new() { Sources = ["front", "back"] } });
        Send(driver, "front", "S1", 2, 0);
        Send(driver, "back", "S5", 3, 61);
        Assert.Equal(
            (CurveStatus.Stale, "source 'front' has been silent since 2022-03-10T14:00:00Z"),
            (driver.Frame.Curve("sofr").Status, driver.Frame.Curve("sofr").Reason));
        driver.Apply(new TickBatch([], "front"));
        Assert.Equal(CurveStatus.Live, driver.Frame.Curve("sofr").Status);

        // The feed's own clock stops with the feed.
        driver.WallUnixNs += 61 * UnixTime.NsPerSecond;
        driver.Apply(new TimerEvent());
        Assert.Equal(CurveStatus.Stale, driver.Frame.Curve("sofr").Status);
    }

    [Fact]
    public void A_quote_past_its_greatest_age_leaves_the_curve_until_it_ticks()
    {
        var driver = new Driver(Sofr with { Feed = new() { MaxAgeSeconds = 30 } });
        Send(driver, "feed", "S1", 2, 0);
        Send(driver, "feed", "S5", 3, 30);
        Assert.Equal((2, 30), (driver.Fit("sofr").Used, driver.Frame.Curve("sofr").AgesById()["S1"].AgeSeconds));
        Send(driver, "feed", "S5", 3, 31);
        Assert.Equal(1, driver.Fit("sofr").Used);
        Send(driver, "feed", "S1", 2, 32);
        Assert.Equal(2, driver.Fit("sofr").Used);
    }

    [Fact]
    public void A_late_tick_is_rejected_and_equal_times_go_by_the_log()
    {
        var driver = new Driver(Sofr);
        Send(driver, "feed", "S5", 3.00, 10);
        Send(driver, "feed", "S5", 3.01, 10);
        var late = new TickBatch([new("S5", Quote.Rate(3.02), Open)], "feed");
        Assert.StartsWith("late", Assert.Single(driver.Apply(late).Rejects).Reason, StringComparison.Ordinal);
        Assert.Equal(3.01, RatePct(driver, "sofr", "S5"));
        Assert.Empty(driver.Apply(late with { Session = "again" }).Rejects);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Ticks_that_come_in_any_order_and_many_times_count_once_each(int seed)
    {
        var (driver, random, seen) = (new Driver(Sofr), new Random(seed), new HashSet<int>());
        for (var count = 0; count < 300; count++)
        {
            var (first, length) = (random.Next(600), random.Next(1, 6));
            var batch =
                new TickBatch([.. Enumerable.Repeat(new Tick("S5", Quote.Rate(3)), length)]) { FirstSequence = (ulong)first };
            Assert.Equal(Enumerable.Range(first, length).Count(number => !seen.Add(number)), driver.Apply(batch).RepeatedTicks);
        }

        Assert.Equal(seen.Count, driver.Frame.Curve("sofr").TicksTotal);
    }

    [Fact]
    public void An_operators_word_stands_over_the_sources_until_it_is_lifted()
    {
        var driver = new Driver(Sofr);
        driver.Send(Quotes(Sofr));
        driver.Apply(new QuoteOverridden("S5", Quote.Rate(4)));
        driver.Apply(new QuoteOverridden("S2", null));
        Send(driver, "feed", "S5", 3.2, 0);
        Assert.Equal((4, 3), (RatePct(driver, "sofr", "S5"), driver.Fit("sofr").Used));

        driver.Apply(new QuoteRestored("S5"));
        Assert.Equal(3.2, RatePct(driver, "sofr", "S5"));
        Assert.Throws<InputException>(() => driver.Apply(new QuoteOverridden("S5", Quote.Price(99))));
        Assert.Throws<InputException>(() => driver.Apply(new QuoteRestored("nobody")));
    }

    [Fact]
    public void An_old_quote_moves_by_the_benchmarks_change_since_its_own_tick_and_nothing_accumulates()
    {
        var driver = new Driver(Treasury with { Feed = new() { RideBenchmarks = ["B2", "B10"] } });
        var open = Quotes(Treasury).ToDictionary(tick => tick.Id, tick => tick.Quote?.Value ?? 0);
        driver.Send(Quotes(Treasury));
        void Move(string id, double moveBp) => driver.Send(new Tick(id, Quote.Yield(open[id] + (moveBp / 100))));
        double[] MovesBp(params string[] ids) =>
            [.. ids.Select(id => Math.Round(100 * (RatePct(driver, "bonds", id) - open[id]), 2))];

        Move("B2", 4);
        Move("B10", -4);
        Assert.Equal([4, 2, 0, -4], MovesBp("B1", "B4", "B6", "B30"));
        Move("B4", 1);
        Move("B2", 8);
        Assert.Equal([4, 2], MovesBp("B4", "B6"));

        var random = new Random(1);
        for (var count = 0; count < 500; count++)
        {
            Move(count % 2 == 0 ? "B2" : "B10", 6 * random.NextDouble());
            _ = driver.Frame;
        }

        Move("B2", 0);
        Move("B10", 0);
        Assert.Equal([0, -1, 0, 0], MovesBp("B1", "B4", "B6", "B30"));
    }

    [Theory]
    [InlineData(null, 6.0)]
    [InlineData(RideRule.Off, 0.0)]
    internal void Yesterdays_quotes_ride_with_todays_across_several_days(RideRule? rule, double expectedBp)
    {
        var driver = new Driver(EngineClock.Feed, Day, Treasury with { Feed = new() { Ride = rule } });
        var open = Quotes(Treasury).ToDictionary(tick => tick.Id, tick => tick.Quote?.Value ?? 0);
        driver.Send(Quotes(Treasury));
        driver.SendTwice(new Tick("B10", Quote.Yield(open["B10"] + 0.02), NewYork("2022-03-11", 9)));
        driver.SendTwice(new Tick("B5", Quote.Yield(open["B5"] + 0.06), NewYork("2022-03-14", 9)));
        Assert.Equal(expectedBp, 100 * (RatePct(driver, "bonds", "B20") - open["B20"]), 1e-9);
        Assert.Equal(expectedBp, driver.Frame.Curve("bonds").AgesById()["B20"].RiddenBp, 1e-9);
    }

    private static void Send(Driver driver, string source, string id, double? ratePct, int seconds)
    {
        var tick = new Tick(id, ratePct is { } rate ? Quote.Rate(rate) : null, Open + (seconds * UnixTime.NsPerSecond));
        Assert.Empty(driver.Apply(new TickBatch([tick], source)).Rejects);
    }

    private static double RatePct(Driver driver, string curve, string id) =>
        driver.Fit(curve).Instruments.Single(one => one.Id == id).YieldPct;
}
