using System.Runtime.InteropServices;
using CurveEngine.Calibration;
using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>All that the book remembers of one instrument. It outlives definitions and days, and goes into snapshots.</summary>
internal sealed class QuoteHistory
{
    private const int MaxEntries = 128;

    private static readonly BookQuote NoQuote;

    private BookQuote? _override;

    /// <summary>Each source's last quote and last trade, oldest first.</summary>
    public List<BookQuote> BySource { get; init; } = [];

    /// <summary>An operator's quote, or with no quote an exclusion. It wins over every source and never ages.</summary>
    public BookQuote? Override
    {
        get => _override;
        set => _override = value;
    }

    public bool IsOverridden => _override is not null;

    /// <summary>Only the track of the rules in force is kept.</summary>
    public GuardTrack? Track { get; set; }

    public LegacyTrack? LegacyTrack { get; set; }

    /// <summary>When its last tick was logged.</summary>
    public long WallUnixNs { get; set; }

    /// <summary>Its latest print, if the guard holds that back.</summary>
    public BookQuote? Held => Track?.Held?.Last.Tick ?? LegacyTrack?.Held;

    /// <summary>The operator's quote, or else the newest of any source.</summary>
    public Quote? Latest => _override is { } given ? given.Quote : BySource is [.., var newest] ? newest.Quote : null;

    public QuoteHistory Copy() => new()
    {
        BySource = [.. BySource],
        Override = Override,
        Track = Track?.Copy(),
        LegacyTrack = LegacyTrack?.Copy(),
        WallUnixNs = WallUnixNs,
    };

    /// <summary>
    /// The time of a newer tick of the same source, if there is one. A stamp that is ahead of the clock is none.
    /// </summary>
    public long? NewerThan(in BookQuote tick, long nowUnixNs)
    {
        if (tick.OwnUnixNs is not { } own)
            return null;
        foreach (ref readonly var known in CollectionsMarshal.AsSpan(BySource))
        {
            var knownUnixNs = known.OwnUnixNs is { } given && given - EngineTime.SkewNs <= nowUnixNs ? given : known.TimeUnixNs;
            if (knownUnixNs > own && known.Source == tick.Source && !known.IsFromFile
                && (knownUnixNs - EngineTime.SkewNs > own || (known.OwnUnixNs == knownUnixNs && known.Session == tick.Session)))
                return knownUnixNs;
        }

        return null;
    }

    /// <summary>Whether another tick is clearly newer, so that this one must not take its place as the latest.</summary>
    public bool IsBehind(long unixNs) => BySource.Count > 0 && IsBehind(unixNs, CollectionsMarshal.AsSpan(BySource)[^1]);

    /// <summary>Version 1 of the rules looked within a session alone.</summary>
    public long? NewerInSessionThan(in BookQuote tick)
    {
        if (tick.OwnUnixNs is not { } own)
            return null;
        foreach (ref readonly var known in CollectionsMarshal.AsSpan(BySource))
        {
            if (known.OwnUnixNs > own && known.Source == tick.Source && known.Session == tick.Session)
                return known.OwnUnixNs;
        }

        return null;
    }

    /// <summary>A withdrawal takes its source's trade away too.</summary>
    public void Put(in BookQuote tick)
    {
        if (tick.Quote is null && IndexOf(tick.Source, isTrade: true) is >= 0 and var trade)
            BySource.RemoveAt(trade);
        var index = IndexOf(tick.Source, tick.IsTrade);
        if (index >= 0 && index == BySource.Count - 1 && !tick.IsDelayed)
        {
            CollectionsMarshal.AsSpan(BySource)[index] = tick;
            return;
        }

        if (index >= 0 || BySource.Count == MaxEntries)
            BySource.RemoveAt(Math.Max(index, 0));
        var place = BySource.Count;
        while (tick.IsDelayed && place > 0 && IsBehind(tick.TimeUnixNs, BySource[place - 1]))
            place--;
        BySource.Insert(place, tick);
    }

    /// <summary>The quote that a curve with those settings uses. If there is none, its stamp is 0.</summary>
    /// <param name="feed">The curve's settings.</param>
    /// <param name="wantsSides">Whether a source's standing quote wins over its newer trade.</param>
    /// <param name="nowUnixNs">The engine's time.</param>
    /// <param name="patienceNs">A better source gives way once a worse one has ticked this much later.</param>
    public ref readonly BookQuote Pick(FeedSettings feed, bool wantsSides, long nowUnixNs, long patienceNs)
    {
        if (_override is not null)
            return ref Nullable.GetValueRefOrDefaultRef(in _override);
        ref readonly var best = ref NoQuote;
        var (bestRank, newestUnixNs) = (int.MaxValue, (long?)null);
        var entries = CollectionsMarshal.AsSpan(BySource);
        for (var index = entries.Length - 1; index >= 0 && bestRank > 0; index--)
        {
            ref readonly var quote = ref entries[index];
            var rank = Rank(feed.Sources, quote.Source);
            if (rank >= bestRank || (quote.Quote is null && feed.Sources.Count > 0)
                || (wantsSides && quote.IsTrade && HasStandingQuote(quote.Source, feed, nowUnixNs)))
                continue;
            if (nowUnixNs >= ExpiryUnixNs(quote, feed) || (newestUnixNs ??= quote.TimeUnixNs) - quote.TimeUnixNs > patienceNs)
                break;
            best = ref quote;
            bestRank = rank;
        }

        return ref best;
    }

    /// <summary>On a whole second, so that a busy book looks for old quotes once a second at most.</summary>
    public static long ExpiryUnixNs(in BookQuote quote, FeedSettings feed) => feed.MaxAgeSeconds is { } seconds
        ? long.CreateSaturating(((Int128)(quote.TimeUnixNs / UnixTime.NsPerSecond) + seconds + 1) * UnixTime.NsPerSecond)
        : long.MaxValue;

    private static bool IsBehind(long unixNs, in BookQuote known) =>
        known.TimeUnixNs - EngineTime.SkewNs > unixNs && !known.IsFromFile;

    private static int Rank(IReadOnlyList<string> sources, string source)
    {
        var rank = sources.Count == 0 ? 0 : int.MaxValue;
        for (var place = 0; place < sources.Count; place++)
        {
            if (sources[place] == source)
                return place;
            if (sources[place] == FeedSettings.OtherSources)
                rank = place;
        }

        return rank;
    }

    private bool HasStandingQuote(string source, FeedSettings feed, long nowUnixNs) =>
        IndexOf(source, isTrade: false) is >= 0 and var index
        && BySource[index] is { Quote: not null } standing && nowUnixNs < ExpiryUnixNs(standing, feed);

    private int IndexOf(string source, bool isTrade)
    {
        var entries = CollectionsMarshal.AsSpan(BySource);
        var index = entries.Length - 1;
        while (index >= 0 && (entries[index].IsTrade != isTrade || entries[index].Source != source))
            index--;
        return index;
    }
}
