using HdrHistogram;

namespace CurveEngine.Cli.Bench;

/// <summary>When the ticks of a round are due. Nothing that a server does moves them.</summary>
internal readonly record struct Schedule(long StartUnixNs, double TicksPerSecond)
{
    public long DueUnixNs(long tick) => StartUnixNs + (long)(tick * 1e9 / TicksPerSecond);
}

/// <summary>A message of that many ticks left the publisher.</summary>
internal readonly record struct Sending(int Count, long SentUnixNs);

/// <summary>Its acknowledgement came, with the position of its last tick.</summary>
internal readonly record struct Ack(ulong Position, long ArrivedUnixNs);

/// <summary>An update came. The server stamped when it took the newest event in, and when the update was ready to send.</summary>
internal readonly record struct Arrival(ulong Position, long ReceivedUnixNs, long ReadyUnixNs, long ArrivedUnixNs);

/// <summary>A stretch of a tick's way. The four after the total add up to it.</summary>
internal enum Stage
{
    /// <summary>From its scheduled moment to the first update that includes it.</summary>
    Total,

    /// <summary>From its scheduled moment until it is sent.</summary>
    Pacing,

    /// <summary>From there until the server takes in the newest event of that update.</summary>
    Inbound,

    /// <summary>From there until the update is ready to send.</summary>
    Server,

    /// <summary>From there to the subscriber.</summary>
    Outbound,

    /// <summary>From its sending to the subscriber: the total without the client's own lateness.</summary>
    FromSent,

    /// <summary>From its sending to its acknowledgement.</summary>
    Ack,
}

/// <summary>All that happened in one round. Each sending has one acknowledgement, and each subscriber its arrivals.</summary>
internal sealed record Timeline(
    Schedule Schedule, IReadOnlyList<Sending> Sendings, IReadOnlyList<Ack> Acks, IReadOnlyList<Arrival[]> Subscribers)
{
    private const long MaxNs = 3_600 * UnixTime.NsPerSecond;
    private const int SignificantDigits = 3;

    /// <summary>
    /// Every tick counts once for each subscriber, from when it was due. So a stall weighs as much as all the ticks that it held
    /// up, whether they were waiting to be sent or were merged into one update.
    /// </summary>
    public Dictionary<Stage, Percentiles> Latencies()
    {
        var histograms = Array.ConvertAll(Enum.GetValues<Stage>(), _ => new LongHistogram(MaxNs, SignificantDigits));

        // Another machine's clock can make a stage seem to end before it began.
        void Record(Stage stage, long fromUnixNs, long toUnixNs) =>
            histograms[(int)stage].RecordValue(Math.Clamp(toUnixNs - fromUnixNs, 0, MaxNs));

        foreach (var arrivals in Subscribers)
        {
            var next = 0;
            foreach (var (dueUnixNs, sentUnixNs, position, ackedUnixNs) in Ticks())
            {
                while (arrivals[next].Position < position)
                    next++;
                var update = arrivals[next];
                Record(Stage.Total, dueUnixNs, update.ArrivedUnixNs);
                Record(Stage.Pacing, dueUnixNs, sentUnixNs);
                Record(Stage.Inbound, sentUnixNs, update.ReceivedUnixNs);
                Record(Stage.Server, update.ReceivedUnixNs, update.ReadyUnixNs);
                Record(Stage.Outbound, update.ReadyUnixNs, update.ArrivedUnixNs);
                Record(Stage.FromSent, sentUnixNs, update.ArrivedUnixNs);
                Record(Stage.Ack, sentUnixNs, ackedUnixNs);
            }
        }

        return Enum.GetValues<Stage>().ToDictionary(stage => stage, stage => Percentiles.Of(histograms[(int)stage]));
    }

    private IEnumerable<(long DueUnixNs, long SentUnixNs, ulong Position, long AckedUnixNs)> Ticks()
    {
        var tick = 0L;
        foreach (var (sending, ack) in Sendings.Zip(Acks))
        {
            for (var after = sending.Count - 1; after >= 0; after--)
                yield return (Schedule.DueUnixNs(tick++), sending.SentUnixNs, ack.Position - (ulong)after, ack.ArrivedUnixNs);
        }
    }
}
