using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>
/// All that the log has made of one curve of the catalog, on any node. Its fit is a <see cref="CurveGroup"/>'s work.
/// </summary>
internal sealed class LiveCurve
{
    private readonly EngineTime _time;
    private Moment _lastTick;
    private (string? Source, long SinceUnixNs, string? Text) _silence;

    /// <param name="source">The curve.</param>
    /// <param name="time">The engine's.</param>
    /// <param name="saved">Its past.</param>
    /// <param name="before">What was last shown under its name.</param>
    public LiveCurve(ResolvedCurve source, EngineTime time, SavedCurve? saved, CurveView? before = null)
    {
        (Source, _time, Quotes, Slot) = (source, time, new(source, time, saved?.Riding), new(source, before));
        (TicksTotal, _lastTick) = (saved?.TicksTotal ?? 0, saved?.LastTick ?? time.Now);
    }

    public ResolvedCurve Source { get; }

    public CurveQuotes Quotes { get; }

    public CurveSlot Slot { get; }

    public long TicksTotal { get; private set; }

    /// <summary>How many of its instruments have a held print as their latest.</summary>
    public int HeldQuotes { get; set; }

    /// <summary>The position at which its definition, its day or its minimum was last replaced.</summary>
    public ulong Version { get; set; }

    /// <summary>A solution to go on from, until a fit from it has been posted.</summary>
    public FitSeed? Seed { get; set; }

    /// <summary>The curve of this name after a new definition or a new day. In another market it starts afresh.</summary>
    public LiveCurve FollowedBy(ResolvedCurve next, Board board) => next.Day.Market.Name == Source.Day.Market.Name
        ? new(next, _time, Export(isNewDay: next.Day.TradeDate != Source.Day.TradeDate), board.LastViewOf(Slot))
        : new(next, _time, saved: null);

    public SavedCurve Export(bool isNewDay = false) => new(Source.Name, TicksTotal, _lastTick, Quotes.Riders(isNewDay));

    public void CountTick() => (TicksTotal, _lastTick) = (TicksTotal + 1, _time.Now);

    /// <summary>Why it is stale, if it is. A listed source matters for as long as the curve rests on one of its quotes.</summary>
    public string? Silence()
    {
        if (_time.SilentSince(_lastTick) is { } since)
            return Silence(null, since);
        var sources = Source.Definition.Feed.Sources;
        for (var rank = 0; rank < sources.Count; rank++)
        {
            if (_time.LastHeard(sources[rank]) is { } heard && _time.SilentSince(heard) is { } silent
                && Quotes.RestsOn(sources[rank]))
                return Silence(sources[rank], silent);
        }

        return null;
    }

    private string? Silence(string? source, long sinceUnixNs)
    {
        if (_silence.Text is null || (_silence.Source, _silence.SinceUnixNs) != (source, sinceUnixNs))
        {
            var who = source is null ? "no tick" : $"source '{source}' has been silent";
            _silence = (source, sinceUnixNs, $"{who} since {UnixTime.Text(sinceUnixNs)}");
        }

        return _silence.Text;
    }
}
