namespace CurveEngine.Cli.Bench;

internal enum Measure
{
    Latency,
    Throughput,
    FanOut,
}

/// <summary>One row of the report. With no rate, batches go as fast as they are acknowledged.</summary>
internal sealed record BenchCase(Measure Measure, int? Rate, int Subscribers, int BatchTicks = 1)
{
    public override string ToString() => (Rate is null ? $"batches of {BatchTicks} ticks" : $"{Rate:N0} ticks a second")
        + $" to {Subscribers:N0} {(Subscribers == 1 ? "subscriber" : "subscribers")}";
}
