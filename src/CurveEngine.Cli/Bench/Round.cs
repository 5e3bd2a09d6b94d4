namespace CurveEngine.Cli.Bench;

/// <summary>What one server did in one round. Only a latency round has <paramref name="Latencies"/>.</summary>
/// <param name="Latencies">By stage.</param>
/// <param name="TicksPerSecond">From the first sending to the last acknowledgement.</param>
/// <param name="UpdatesPerSecond">To all subscribers together, from the first sending to the last arrival.</param>
/// <param name="TicksPerMessage">Above 1 at a fixed rate, the sender fell behind.</param>
internal sealed record Round(
    IReadOnlyDictionary<Stage, Percentiles> Latencies, double TicksPerSecond, double UpdatesPerSecond, double TicksPerMessage)
{
    public static Round Of(Timeline timeline, Measure measure)
    {
        var (startUnixNs, ticks) = (timeline.Sendings[0].SentUnixNs, timeline.Sendings.Sum(sending => (double)sending.Count));
        var firstPosition = timeline.Acks[0].Position - (ulong)timeline.Sendings[0].Count + 1;
        var updates = timeline.Subscribers.Sum(arrivals => arrivals.Count(arrival => arrival.Position >= firstPosition));
        var endUnixNs = timeline.Subscribers.Max(arrivals => arrivals[^1].ArrivedUnixNs);
        return new(
            measure == Measure.Latency ? timeline.Latencies() : [],
            ticks / UnixTime.SecondsBetween(startUnixNs, timeline.Acks[^1].ArrivedUnixNs),
            updates / UnixTime.SecondsBetween(startUnixNs, endUnixNs),
            ticks / timeline.Sendings.Count);
    }
}
