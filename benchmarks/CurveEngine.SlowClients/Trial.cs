using MathNet.Numerics.Statistics;

namespace CurveEngine.SlowClients;

/// <summary>
/// Two servers side by side, with the same readers and ticks. One also has stalled subscribers. The ticks alternate between
/// them, so whatever else the machine does falls on both alike.
/// </summary>
internal sealed class Trial(int minutes, int ticksPerSecond)
{
    private const int Readers = Audience.Connections * Audience.ReadersPerConnection;
    private const string Stalled = "curve_engine_stalled_subscribers";
    private const double MostGrowth = 1.05;
    private const double MostLatencyRatio = 1.2;

    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(2);

    /// <summary>Prints the figures, and returns whether all meet their targets.</summary>
    public async Task<bool> RunAsync()
    {
        using ServerProcess loaded = new(), control = new();
        using var withStalled = await Audience.JoinAsync(await loaded.GrpcUrl, hasStalled: true);
        using var without = await Audience.JoinAsync(await control.GrpcUrl, hasStalled: false);
        Audience[] both = [withStalled, without];

        // A stream stalls only once its buffers are full, and the heap takes some collections to reach its size.
        for (var waited = 0; waited < 6 || (await loaded.ScrapeAsync())[Stalled] < Audience.Connections; waited++)
            await FeedAsync(both, waited < 60 ? 10 : throw new IOException("the stalled streams never filled their buffers"));
        Array.ForEach(both, audience => audience.TakeLatenciesMs());

        Console.WriteLine(
            $"{Readers} readers and {ticksPerSecond} ticks a second on each server. Each pair: with stalled, without.");
        Console.WriteLine("minute  stalled    memory, MB       p50, ms         p99, ms");
        var (all, allWithout) = (new List<double>(), new List<double>());
        var (memoriesMb, fewestStalled) = (new List<double> { MemoryMb(await loaded.ScrapeAsync()) }, double.MaxValue);
        for (var minute = 1; minute <= minutes; minute++)
        {
            await FeedAsync(both, 60);
            var (one, other) = (withStalled.TakeLatenciesMs(), without.TakeLatenciesMs());
            var (metrics, controlMb) = (await loaded.ScrapeAsync(), MemoryMb(await control.ScrapeAsync()));
            Console.WriteLine($"{minute,6} {metrics[Stalled],8} {MemoryMb(metrics),7:F1} {controlMb,7:F1} {one.Median(),7:F2} "
                + $"{other.Median(),7:F2} {one.Percentile(99),7:F2} {other.Percentile(99),7:F2}");
            all.AddRange(one);
            allWithout.AddRange(other);
            memoriesMb.Add(MemoryMb(metrics));
            fewestStalled = Math.Min(fewestStalled, metrics[Stalled]);
        }

        var (due, isWhole) = (60.0 * minutes * ticksPerSecond * Readers, both.All(audience => audience.IsWhole));
        var stop = await loaded.StopAsync();
        return Verdict($"{fewestStalled} stalled throughout", fewestStalled == Audience.Connections)
            & Verdict(
                $"{all.Count / due:P1} of ticks reached the readers",
                isWhole && Math.Min(all.Count, allWithout.Count) > 0.99 * due)
            & Verdict(
                $"memory from {memoriesMb[0]:F1} MB to at most {memoriesMb.Max():F1}",
                memoriesMb.Max() <= MostGrowth * memoriesMb[0])
            & Compare(50, all, allWithout)
            & Compare(99, all, allWithout)
            & Verdict($"stopped in {stop.TotalSeconds:F2} s with the streams open", stop <= LongestStop);
    }

    private static double MemoryMb(Dictionary<string, double> metrics) => metrics["process_working_set_bytes"] / 1e6;

    private static bool Compare(int percentile, List<double> withStalled, List<double> without)
    {
        var (oneMs, otherMs) = (withStalled.Percentile(percentile), without.Percentile(percentile));
        return Verdict(
            $"p{percentile} {oneMs:F2} ms against {otherMs:F2}: {oneMs / otherMs:F2}×", oneMs <= MostLatencyRatio * otherMs);
    }

    private static bool Verdict(string finding, bool isMet)
    {
        Console.WriteLine($"{(isMet ? "pass" : "MISS")}  {finding}");
        return isMet;
    }

    private async Task FeedAsync(Audience[] audiences, int seconds)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / (ticksPerSecond * audiences.Length)));
        for (var step = 0; step < seconds * ticksPerSecond * audiences.Length; step++)
        {
            await audiences[step % audiences.Length].TickAsync();
            await timer.WaitForNextTickAsync();
        }
    }
}
