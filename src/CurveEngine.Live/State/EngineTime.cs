using CurveEngine.Markets;

namespace CurveEngine.Live;

/// <summary>The engine's time, which only the log moves, and never backwards.</summary>
internal sealed class EngineTime
{
    // Time cannot be set back, so one wrong time stamp must not move it far.
    private const long LongestGapDays = 31;
    private const long NsPerDay = 86_400 * UnixTime.NsPerSecond;
    private const int MostSources = 10_000;

    private readonly Dictionary<string, Moment> _heard;
    private long? _firstUnixNs;
    private long _firstDayUnixNs;
    private long _nextRollUnixNs;

    public EngineTime(EngineSettings settings, long wallUnixNs, SavedTime? saved)
    {
        (Settings, WallUnixNs, _heard) = (settings, wallUnixNs, new(saved?.Heard ?? []));
        Today = Begin();
        if (saved is null)
        {
            AdvanceWall(wallUnixNs);
            return;
        }

        (NowUnixNs, _firstUnixNs) = (saved.NowUnixNs, saved.FirstUnixNs);
        Today = Today with { RolledUnixNs = saved.RolledUnixNs };
        if (saved.RolledUnixNs is { } rolled)
            _nextRollUnixNs = NextRoll(rolled);
    }

    public EngineSettings Settings
    {
        get;
        private set => (field, StaleAfterNs) = (value, long.CreateSaturating(value.StaleAfter.TotalNanoseconds));
    }

    /// <summary>Until a tick gives a time, a feed's clock stands at the start of the first day.</summary>
    public long NowUnixNs { get; private set; }

    public long WallUnixNs { get; private set; }

    public Moment Now => new(NowUnixNs, WallUnixNs);

    /// <summary>A new object whenever some market's day may have rolled.</summary>
    public Today Today { get; private set; }

    public long StaleAfterNs { get; private set; }

    /// <summary>No quote of any curve grows too old before this.</summary>
    public long NextExpiryUnixNs { get; set; } = long.MaxValue;

    public SavedTime Export() => new(NowUnixNs, _firstUnixNs, Today.RolledUnixNs, new(_heard));

    /// <summary>Another clock or first day starts time afresh.</summary>
    public void Change(EngineSettings settings)
    {
        var isSameClock = (settings.Clock, settings.FirstDay) == (Settings.Clock, Settings.FirstDay);
        Settings = settings;
        if (Today.ProvisionalFixingDays != settings.ProvisionalFixingDays)
            Today = Today with { ProvisionalFixingDays = settings.ProvisionalFixingDays };
        if (isSameClock)
            return;
        Today = Begin();
        AdvanceWall(WallUnixNs);
    }

    public void AdvanceWall(long wallUnixNs)
    {
        WallUnixNs = wallUnixNs;
        if (Settings.Clock == EngineClock.Wall)
            Advance(wallUnixNs);
    }

    /// <summary>Takes a tick's time, or says why the tick is refused.</summary>
    public string? AdvanceFeed(long? tickUnixNs)
    {
        if (Settings.Clock == EngineClock.Wall || tickUnixNs is not { } time)
            return null;

        // A pinned day takes a feed of any date.
        if ((Settings.Clock == EngineClock.Feed || _firstUnixNs is not null)
            && time - (Int128)NowUnixNs > LongestGapDays * NsPerDay)
            return $"time {UnixTime.Text(time)} is over {LongestGapDays} days after the feed's clock, {UnixTime.Text(NowUnixNs)}";

        // Seconds that were sent as nanoseconds set no clock.
        if (time >= _firstDayUnixNs - NsPerDay)
            Advance(time);
        return null;
    }

    /// <summary>Any batch shows that its source is alive, even an empty one.</summary>
    public void Hear(string source)
    {
        if (_heard.Count < MostSources || _heard.ContainsKey(source))
            _heard[source] = Now;
    }

    public Moment? LastHeard(string source) => _heard.TryGetValue(source, out var moment) ? moment : null;

    /// <summary>
    /// When a silence that is too long began; null if it is not. A feed's clock stops with the feed, so the wall's counts too.
    /// </summary>
    public long? SilentSince(Moment last)
    {
        var sinceUnixNs = Math.Max(last.UnixNs, _firstUnixNs ?? NowUnixNs);
        return NowUnixNs - sinceUnixNs > StaleAfterNs
            ? sinceUnixNs
            : WallUnixNs - last.WallUnixNs > StaleAfterNs ? last.WallUnixNs : null;
    }

    private static long NextRoll(long unixNs) => Market.All.Min(market => market.NextRollUnixNs(unixNs));

    private Today Begin()
    {
        var firstDate = Settings.FirstDay?.TradeDate(Market.UsTreasury).ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        NowUnixNs = _firstDayUnixNs = Settings.Clock != EngineClock.Wall && firstDate is { } start
            ? UnixTime.Ns(start)
            : WallUnixNs;
        (_firstUnixNs, _nextRollUnixNs) = (null, long.MinValue);
        return new(Settings.FirstDay, null) { ProvisionalFixingDays = Settings.ProvisionalFixingDays };
    }

    private void Advance(long unixNs)
    {
        NowUnixNs = _firstUnixNs is null ? unixNs : Math.Max(NowUnixNs, unixNs);
        _firstUnixNs ??= unixNs;
        if (Settings.Clock == EngineClock.Pinned || NowUnixNs < _nextRollUnixNs)
            return;
        Today = Today with { RolledUnixNs = NowUnixNs };
        _nextRollUnixNs = NextRoll(NowUnixNs);
    }
}
