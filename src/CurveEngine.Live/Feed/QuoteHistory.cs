using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>All that the book remembers of one instrument. It outlives definitions and days, and goes into snapshots.</summary>
internal sealed class QuoteHistory
{
    private const int MostSources = 64;

    /// <summary>Oldest first.</summary>
    public List<BookQuote> BySource { get; init; } = [];

    /// <summary>An operator's quote, or with no quote an exclusion. It wins over every source and never ages.</summary>
    public BookQuote? Override { get; set; }

    public GuardTrack Track { get; set; } = new();

    public QuoteHistory Copy() => new() { BySource = [.. BySource], Override = Override, Track = Track.Copy() };

    /// <summary>The time of a newer tick of the same source and session, if there is one.</summary>
    public long? NewerThan(in BookQuote tick) =>
        IndexOf(tick.Source) is >= 0 and var index && BySource[index].Session == tick.Session
            && BySource[index].OwnUnixNs > tick.OwnUnixNs
            ? BySource[index].OwnUnixNs
            : null;

    public void Put(in BookQuote tick)
    {
        var index = IndexOf(tick.Source);
        if (index >= 0 || BySource.Count == MostSources)
            BySource.RemoveAt(Math.Max(index, 0));
        BySource.Add(tick);
    }

    /// <summary>The quote that a curve with those settings uses, if any.</summary>
    /// <param name="feed">The curve's settings.</param>
    /// <param name="nowUnixNs">The engine's time.</param>
    /// <param name="patienceNs">A better source gives way once a worse one has ticked this much later.</param>
    public BookQuote? Pick(FeedSettings feed, long nowUnixNs, long patienceNs)
    {
        if (Override is not null)
            return Override;

        var (best, bestRank, newestUnixNs) = ((BookQuote?)null, int.MaxValue, (long?)null);
        for (var index = BySource.Count - 1; index >= 0 && bestRank > 0; index--)
        {
            var (quote, rank) = (BySource[index], Rank(feed.Sources, BySource[index].Source));
            if (rank >= bestRank || (quote.Quote is null && feed.Sources.Count > 0))
                continue;
            if (nowUnixNs >= ExpiryUnixNs(quote, feed) || (newestUnixNs ??= quote.TimeUnixNs) - quote.TimeUnixNs > patienceNs)
                break;
            (best, bestRank) = (quote, rank);
        }

        return best;
    }

    /// <summary>On a whole second, so that a busy book looks for old quotes once a second at most.</summary>
    public static long ExpiryUnixNs(in BookQuote quote, FeedSettings feed) => feed.MaxAgeSeconds is { } seconds
        ? long.CreateSaturating(((Int128)(quote.TimeUnixNs / UnixTime.NsPerSecond) + seconds + 1) * UnixTime.NsPerSecond)
        : long.MaxValue;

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

    private int IndexOf(string source)
    {
        var index = BySource.Count - 1;
        while (index >= 0 && BySource[index].Source != source)
            index--;
        return index;
    }
}
