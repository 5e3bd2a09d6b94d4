using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.SwapDesk;

namespace CurveEngine.Live.Tests;

/// <summary>What ticks' own times do to the clock, to ages, and to a curve's status.</summary>
public sealed class ClockTests
{
    private const int Hour = 3_600;
    private const int Days = 24 * Hour;

    [Theory]
    [InlineData("S5", 28 * Days)]
    [InlineData("unknown", 28 * Days)]
    [InlineData("S5", 1 * Days)]
    [InlineData("S5", 10 * Hour)]
    [InlineData("S5", 5 * Hour)]
    [InlineData("S5", Hour / 2)]
    public void One_stray_stamp_moves_nothing(string id, int aheadSeconds)
    {
        var desk = new SwapDesk().Opened();
        for (var seconds = 1; seconds < 4; seconds++)
        {
            desk.Send(seconds + aheadSeconds, 4, id, id);
            Assert.Equal((At(seconds - 1), Date("2022-03-10")), (desk.Driver.Engine.NowUnixNs, desk.TradeDate));
            Assert.Same(Outcome.Clean, desk.Send(seconds, 4.01, "S5"));
            Assert.Equal((CurveStatus.Live, 4.01), (desk.View.Status, desk.RatePct("S5")));
        }
    }

    [Fact]
    public void A_busy_feed_doubts_a_step_of_minutes()
    {
        var desk = new SwapDesk().Opened();
        for (var seconds = 1; seconds <= 30; seconds++)
            desk.Send(seconds, 4, "S2");
        desk.Send(600, 4, "S2");
        Assert.Same(Outcome.Clean, desk.Send(31, 4, "S2"));
        Assert.Equal(At(31), desk.Driver.Engine.NowUnixNs);
    }

    [Fact]
    public void A_stray_first_stamp_gives_way()
    {
        var desk = new SwapDesk();
        desk.Send(5 * Hour, 4, "S5");
        desk.Send(0, 4, "S1", "S2");
        Assert.Same(Outcome.Clean, desk.Send(1, 4, Ids));
        Assert.Equal((At(1), CurveStatus.Live), (desk.Driver.Engine.NowUnixNs, desk.View.Status));
    }

    [Theory]
    [InlineData(1, "2022-03-11")]
    [InlineData(4, "2022-03-14")]
    [InlineData(200, "2022-09-26")]
    public void A_real_new_day_rolls_with_its_second_tick_and_loses_none(int days, string date)
    {
        var desk = new SwapDesk().Opened();
        Assert.Single(desk.Send(days * Days, 4.02, "S1").HeldBack);
        var position = desk.Driver.Engine.Point.Cursor.Position;
        Assert.Equal([position], desk.Send(days * Days, 4.02, Ids[1..]).ReleasedPositions);
        Assert.Equal((Date(date), CurveStatus.Live, 4.02), (desk.TradeDate, desk.View.Status, desk.RatePct("S1")));
    }

    [Fact]
    public void A_thin_feeds_quote_counts_at_once_and_gets_its_own_age_with_the_next()
    {
        var desk = new SwapDesk().Opened();
        Assert.Same(Outcome.Clean, desk.Send(Hour, 4.01, "S5"));
        Assert.Equal(4.01, desk.RatePct("S5"));
        desk.Send(Hour + 10, 4.01, "S7");
        Assert.Equal((10, Hour + 10), (desk.View.AgesById()["S5"].AgeSeconds, desk.View.AgesById()["S1"].AgeSeconds));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("spare", false)]
    public void A_week_old_tick_never_replaces_a_fresh_one(string source, bool isLate)
    {
        var desk = new SwapDesk().Opened();
        var old = new TickBatch([new("S5", Quote.Rate(4.02), At(-7 * Days))], source) { Session = "new" };
        Assert.Equal(isLate, desk.Driver.Apply(old).Rejects.Count == 1);
        Assert.Equal(4, desk.RatePct("S5"));
    }

    [Fact]
    public void Age_counts_from_the_ticks_own_time()
    {
        var desk = new SwapDesk(EngineClock.Wall);
        desk.Send(-7 * Days, 4, Ids);
        Assert.Equal((CurveStatus.Stale, 7 * Days), (desk.View.Status, desk.View.AgesById()["S5"].AgeSeconds));
    }

    [Fact]
    public void A_new_curve_on_an_old_book_is_stale()
    {
        var desk = new SwapDesk(EngineClock.Wall).Opened();
        desk.Driver.WallUnixNs = At(7 * Days);
        desk.Driver.Define(new DefineCurves(Curve with { Name = "twin" }));
        Assert.Equal(CurveStatus.Stale, desk.Driver.Frame.Curve("twin").Status);
    }

    [Fact]
    public void After_a_night_the_curve_is_stale_until_the_quotes_that_moved_are_in()
    {
        var desk = new SwapDesk(EngineClock.Wall).Opened();
        desk.Driver.WallUnixNs = At(Days);
        desk.Driver.Apply(new TimerEvent());
        foreach (var id in Ids)
        {
            Assert.Equal(CurveStatus.Stale, desk.View.Status);
            Assert.Same(Outcome.Clean, desk.Send(Days, 4.08, id));
        }

        Assert.Equal(CurveStatus.Live, desk.View.Status);
    }

    [Fact]
    public void Two_minutes_after_a_night_a_few_unmoved_quotes_speak_for_their_neighbours()
    {
        var desk = new SwapDesk(EngineClock.Wall).Opened();
        desk.Driver.WallUnixNs = At(Days);
        desk.Send(Days, 4.005, "S2");
        Assert.Contains("S1, S3, S5", desk.View.Reason, StringComparison.Ordinal);
        desk.Driver.WallUnixNs = At(Days + 120);
        desk.Send(Days + 120, 4.005, "S2");
        Assert.Contains("S10, S15, S20", desk.View.Reason, StringComparison.Ordinal);
        desk.Send(Days + 120, 4.005, "S10");
        Assert.Equal(CurveStatus.Live, desk.View.Status);
    }

    [Fact]
    public void A_quote_that_a_drifting_market_leaves_behind_makes_the_curve_stale()
    {
        var desk = new SwapDesk().Opened();
        var step = 0;
        while (desk.View.Status == CurveStatus.Live && ++step < 100)
            desk.Send(step, 4 + (step / 1000.0), [.. Ids.Except(["S7"])]);
        Assert.InRange(step / 10.0, 4, 5.5);
        Assert.EndsWith("S7", desk.View.Reason, StringComparison.Ordinal);

        desk.Send(101, 4.05, "S7");
        Assert.Equal(CurveStatus.Live, desk.View.Status);
    }
}
