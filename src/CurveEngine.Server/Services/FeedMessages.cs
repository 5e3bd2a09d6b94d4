using CurveEngine.Client;
using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Server;

/// <summary>Ticks from their messages, and acknowledgements and the book as messages.</summary>
internal static class FeedMessages
{
    public static TickBatch ToBatch(this V1.PublishRequest request)
    {
        Limits.Require(request.Ticks.Count, Limits.TicksPerBatch, "ticks in one batch");
        var ticks = new Tick[request.Ticks.Count];
        for (var index = 0; index < ticks.Length; index++)
            ticks[index] = TickOf(request.Ticks[index]);
        return new(ticks, request.Source)
        {
            Session = request.Session,
            FirstSequence = request.HasFirstSequence ? request.FirstSequence : null,
        };
    }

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
        return response;
    }

    public static V1.BookEntry ToMessage(this BookRow row, long nowUnixNs)
    {
        V1.SourceTick Shown(BookQuote latest)
        {
            var tick = latest.Quote?.ToTick(row.Id) ?? new() { Id = row.Id, Withdrawal = new() };
            tick.TimeUnixNs = latest.TimeUnixNs;
            return new()
            {
                Tick = tick,
                Source = latest.Source,
                AgeSeconds = UnixTime.SecondsBetween(latest.TimeUnixNs, nowUnixNs),
            };
        }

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

    private static Tick TickOf(V1.Tick message)
    {
        if (message.Id.Length > Limits.TextLength)
            return new("", null) { Defect = $"the id is longer than the limit of {Limits.TextLength} characters" };
        var tick = new Tick(message.Id, message.ToQuote(), message.HasTimeUnixNs ? message.TimeUnixNs : null);
        if (message.NewsCase == V1.Tick.NewsOneofCase.None)
            return tick with { Defect = "the tick has no price, yield, rate, fixing or withdrawal" };
        if (message.Fixing is not { } fixing)
            return tick;
        try
        {
            var date = Wire.Date(fixing.Date, "fixing date");
            return tick with { Quote = fixing.HasRatePct ? Quote.Rate(fixing.RatePct) : null, FixingDate = date };
        }
        catch (InputException error)
        {
            return tick with { Defect = error.Message };
        }
    }
}
