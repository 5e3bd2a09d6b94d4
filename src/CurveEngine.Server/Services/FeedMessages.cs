using CurveEngine.Client;
using CurveEngine.Live;

namespace CurveEngine.Server;

/// <summary>Acknowledgements and the book as messages.</summary>
internal static class FeedMessages
{
    /// <summary>The acknowledgement of a batch of that many ticks.</summary>
    public static V1.PublishResponse ToMessage(this Receipt receipt, int count)
    {
        var outcome = receipt.Outcome;
        var response = new V1.PublishResponse
        {
            Cursor = receipt.Cursor.ToMessage(),
            Accepted = (uint)(count - outcome.RepeatedTicks - outcome.Rejects.Count - outcome.HeldBack.Count),
            Repeated = (uint)outcome.RepeatedTicks,
        };
        foreach (var reject in outcome.Rejects)
            response.Rejects.Add(ToMessage(reject));
        foreach (var held in outcome.HeldBack)
            response.HeldBack.Add(ToMessage(held));
        if (outcome.ReleasedPositions.Count > 0)
            response.ReleasedPositions.Add(outcome.ReleasedPositions);
        return response;
    }

    public static V1.BookEntry ToMessage(this BookRow row, long nowUnixNs)
    {
        V1.SourceTick Shown(BookQuote latest) => new()
        {
            Tick =
                new Tick(row.Id, latest.Quote, latest.TimeUnixNs) { IsTrade = latest.IsTrade, Sizes = latest.Sizes }.ToMessage(),
            Source = latest.Source,
            AgeSeconds = UnixTime.SecondsBetween(latest.TimeUnixNs, nowUnixNs),
        };

        var entry = new V1.BookEntry
        {
            Id = row.Id,
            Latest = { row.BySource.Reverse().Select(Shown) },
            Override = row.Override is { } given ? Shown(given) : null,
            HeldBack = row.HeldBack is { } held ? Shown(held) : null,
        };
        Wire.Set(row.YieldPct, value => entry.YieldPct = value);
        return entry;
    }

    private static V1.TickReject ToMessage(TickReject reject) =>
        new() { Index = (uint)reject.Index, Id = reject.Id, Reason = reject.Reason };
}
