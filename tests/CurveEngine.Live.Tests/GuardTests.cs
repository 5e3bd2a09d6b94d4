using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class GuardTests
{
    private static readonly string[] Traded = ["B2", "B3", "B5", "B7", "B10", "B20", "B30"];

    private readonly Driver _driver = new(new EngineSettings(EngineClock.Pinned, Day), Treasury);
    private readonly Dictionary<string, double> _openPct = Quotes(Treasury)
        .ToDictionary(tick => tick.Id, tick => tick.Quote?.Value ?? 0);
    private long _nowUnixNs = NewYork("2022-03-10", 9);

    public GuardTests()
    {
        _driver.Send(Quotes(Treasury));
        var random = new Random(5);
        for (var count = 0; count < 1400; count++)
            Assert.True(Print(Traded[count % Traded.Length], 0.4 * (random.NextDouble() - 0.5)));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(-25)]
    [InlineData(4000)]
    public void A_run_of_five_wild_prints_never_reaches_the_curve(double offBp)
    {
        var before = _driver.Frame.Curve("bonds");
        for (var count = 0; count < 5; count++)
            Assert.False(Print("B10", offBp));
        Assert.Same(before, _driver.Frame.Curve("bonds"));
        Assert.NotNull(_driver.Engine.Book.Rows.Single(row => row.Id == "B10").HeldBack);

        Assert.True(Print("B10", 0.1));
        Assert.False(Print("B10", offBp));
        Assert.Equal(0.1, MoveBp("B10"), 1e-9);
    }

    [Theory]
    [InlineData("B2 B3 B5 B7 B10 B20", 0)]
    [InlineData("B30 B2 B10 B3 B20 B5", 0)]
    [InlineData("B2 B3 B2 B3 B2 B3", 0)]
    [InlineData("B2 B2 B2 B2 B3 B2", 0)]
    [InlineData("B2 B3 B5 B2 B3 B5", 0)]
    [InlineData("B10 B10 B10 B10 B10 B10", 0)]
    [InlineData("B2 B30 B10 B2 B30 B10", 3600)]
    [InlineData("B7 B7 B7", 60)]
    public void A_clean_jump_is_followed_by_the_sixth_print(string ids, int gapSeconds)
    {
        foreach (var id in ids.Split(' '))
        {
            _nowUnixNs += gapSeconds * UnixTime.NsPerSecond;
            Print(id, 25);
        }

        Assert.All(ids.Split(' '), id => Assert.Equal(25, MoveBp(id), 1e-9));
    }

    [Fact]
    public void The_front_end_jumps_while_the_rest_trades_on()
    {
        for (var round = 0; round < 3; round++)
        {
            foreach (var id in Traded)
                Print(id, id is "B2" or "B3" ? 25 : 0);
        }

        Assert.Equal([25, 25, 0, 0], Traded[..4].Select(id => Math.Round(MoveBp(id), 6)));
    }

    [Fact]
    public void A_quiet_bond_is_judged_by_how_far_its_neighbours_have_gone()
    {
        for (var stepBp = 1; stepBp <= 40; stepBp++)
            Assert.All(Traded, id => Assert.True(Print(id, stepBp)));
        Assert.True(Print("B8", 40));
        Assert.False(Print("B9", -40));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_path_of_prints_locks_an_instrument_out(int seed)
    {
        var (random, levelBp, heldInARow) = (new Random(seed), 0.0, 0);
        for (var count = 0; count < 2000; count++)
        {
            levelBp = Math.Clamp(levelBp + (random.Next(3) == 0 ? 80 * (random.NextDouble() - 0.5) : 0), -200, 200);
            heldInARow = Print("B10", levelBp) ? 0 : heldInARow + 1;
            Assert.InRange(heldInARow, 0, 11);
        }
    }

    [Fact]
    public void A_relaxed_guard_releases_what_it_holds_and_passes_everything_for_its_period()
    {
        Assert.False(Print("B10", 30));
        _driver.Apply(new GuardRelaxed(60, null));
        Assert.Equal(30, MoveBp("B10"), 1e-9);
        Assert.True(Print("B10", -30));

        _nowUnixNs += 61 * UnixTime.NsPerSecond;
        Assert.False(Print("B10", 60));
        _driver.Apply(new GuardRelaxed(60, _nowUnixNs + (600 * UnixTime.NsPerSecond)));
        Assert.False(Print("B2", -90));
        _nowUnixNs += 600 * UnixTime.NsPerSecond;
        Assert.True(Print("B2", 90));
    }

    /// <summary>Returns whether the print was accepted at once.</summary>
    private bool Print(string id, double fromOpenBp)
    {
        var outcome =
            _driver.Apply(new TickBatch([new(id, Quote.Yield(_openPct[id] + (fromOpenBp / 100)), _nowUnixNs += 1_000_000)]));
        Assert.Empty(outcome.Rejects);
        return outcome.HeldBack.Count == 0;
    }

    private double MoveBp(string id) =>
        100 * (_driver.Engine.Book.Rows.Single(row => row.Id == id).YieldPct - _openPct[id]) ?? double.NaN;
}
