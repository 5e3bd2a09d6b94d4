using CurveEngine.Markets;

namespace CurveEngine.Live;

/// <summary>The engine's time, which only the log moves, and never backwards.</summary>
internal sealed class EngineTime
{
    // A day roll cannot be undone, so one wrong time stamp must not move the day far.
    private const long LongestGapDays = 31;
    private const long NsPerDay = 86_400 * UnixTime.NsPerSecond;

    private readonly EngineSettings _settings;
    private readonly long _firstDayUnixNs;
    private long _nextRollUnixNs = long.MinValue;

    public EngineTime(EngineSettings settings, long wallUnixNs)
    {
        _settings = settings;
        var firstDate = settings.FirstDay?.TradeDate(Market.UsTreasury).ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        NowUnixNs = _firstDayUnixNs = settings.Clock != EngineClock.Wall && firstDate is { } start ? UnixTime.Ns(start) : wallUnixNs;
        Today = new(settings.FirstDay, null);
        AdvanceWall(wallUnixNs);
    }

    /// <summary>Until a tick gives a time, a feed's clock stands at the start of the first day.</summary>
    public long NowUnixNs { get; private set; }

    /// <summary>The first moment that was given. Silence counts from here at the earliest.</summary>
    public long? FirstUnixNs { get; private set; }

    /// <summary>A new object whenever some market's day may have rolled.</summary>
    public Today Today { get; private set; }

    public void AdvanceWall(long wallUnixNs)
    {
        if (_settings.Clock == EngineClock.Wall)
            Advance(wallUnixNs);
    }

    /// <summary>Takes a tick's time, or says why the tick is refused.</summary>
    public string? AdvanceFeed(long? tickUnixNs)
    {
        if (_settings.Clock == EngineClock.Wall || tickUnixNs is not { } time)
            return null;
        if (_settings.Clock == EngineClock.Feed && time > NowUnixNs + (LongestGapDays * NsPerDay))
            return $"time {UnixTime.Text(time)} is over {LongestGapDays} days after the feed's clock, {UnixTime.Text(NowUnixNs)}";

        // A pinned day takes ticks of any time, but seconds that were sent as nanoseconds set no clock.
        if (time >= _firstDayUnixNs - NsPerDay)
            Advance(time);
        return null;
    }

    private void Advance(long unixNs)
    {
        NowUnixNs = FirstUnixNs is null ? unixNs : Math.Max(NowUnixNs, unixNs);
        FirstUnixNs ??= unixNs;
        if (_settings.Clock == EngineClock.Pinned || NowUnixNs < _nextRollUnixNs)
            return;
        Today = Today with { RolledUnixNs = NowUnixNs };
        _nextRollUnixNs = Market.All.Min(market => market.NextRollUnixNs(NowUnixNs));
    }
}
