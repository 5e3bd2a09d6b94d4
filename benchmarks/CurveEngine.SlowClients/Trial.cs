using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace CurveEngine.SlowClients;

/// <summary>
/// Two servers side by side, with the same readers and ticks. One also has stalled subscribers. The ticks alternate between
/// them, so whatever else the machine does falls on both alike.
/// </summary>
/// <param name="settlingMinutes">Shown and not judged: the stalled streams' buffers fill, and the heap reaches its size.</param>
/// <param name="minutes">Those that are judged.</param>
/// <param name="ticksPerSecond">To each server.</param>
internal sealed class Trial(int settlingMinutes, int minutes, int ticksPerSecond)
{
    private const int Readers = Audience.Connections * Audience.ReadersPerConnection;
    private const double MaxGrowth = 1.05;
    private const double MaxLatencyRatio = 1.2;

    private static readonly TimeSpan MaxStop = TimeSpan.FromSeconds(2);

    /// <summary>Prints the figures, and returns whether all meet their targets.</summary>
    public async Task<bool> RunAsync()
    {
        using ServerProcess loaded = new(), control = new();
        using var withStalled = await Audience.JoinAsync(await loaded.GrpcUrl, hasStalled: true);
        using var without = await Audience.JoinAsync(await control.GrpcUrl, hasStalled: false);
        Console.WriteLine($"{Readers} readers and {ticksPerSecond} ticks a second a server. Each pair: with stalled, without.");
        Console.WriteLine("minute  stalled    memory, MB       p50, ms         p99, ms");

        List<(Minute With, Minute Without)> all = [];
        for (var minute = 1 - settlingMinutes; minute <= minutes; minute++)
        {
            var ticks = await FeedAsync([withStalled, without]);
            var one = await Minute.EndAsync(loaded, withStalled, ticks);
            var other = await Minute.EndAsync(control, without, ticks);
            Console.WriteLine($"{minute,6} {one.Stalled,8} {one.MemoryMb,7:F1} {other.MemoryMb,7:F1} "
                + $"{one.LatenciesMs.Median(),7:F2} {other.LatenciesMs.Median(),7:F2} "
                + $"{one.LatenciesMs.Percentile(99),7:F2} {other.LatenciesMs.Percentile(99),7:F2}");
            if (minute >= 0)
                all.Add((one, other));
        }

        var (startMb, judged) = (all[0].With.MemoryMb, all[1..]);
        var (maxMb, fewestStalled) = (all.Max(one => one.With.MemoryMb), all.Min(one => one.With.Stalled));
        var delivered = judged.Sum(one => (double)one.With.LatenciesMs.Count) / judged.Sum(one => one.With.Ticks) / Readers;
        var isWhole = withStalled.IsWhole && without.IsWhole;
        var stop = await loaded.StopAsync();
        return Verdict($"{fewestStalled} stalled throughout", fewestStalled == Audience.Connections)
            & Verdict($"{delivered:P1} of the ticks reached the readers", isWhole && delivered > 0.99)
            & Verdict($"memory from {startMb:F1} MB to at most {maxMb:F1}", maxMb <= MaxGrowth * startMb)
            & Compare(50, judged)
            & Compare(99, judged)
            & Verdict($"stopped in {stop.TotalSeconds:F2} s with the streams open", stop <= MaxStop);
    }

    private static bool Compare(int percentile, List<(Minute With, Minute Without)> judged)
    {
        var oneMs = judged.SelectMany(minute => minute.With.LatenciesMs).Percentile(percentile);
        var otherMs = judged.SelectMany(minute => minute.Without.LatenciesMs).Percentile(percentile);
        var ratio = oneMs / otherMs;
        return Verdict($"p{percentile} {oneMs:F2} ms against {otherMs:F2}: {ratio:F2}×", ratio <= MaxLatencyRatio);
    }

    private static bool Verdict(string finding, bool isMet)
    {
        Console.WriteLine($"{(isMet ? "pass" : "MISS")}  {finding}");
        return isMet;
    }

    /// <summary>Sends for one minute, and returns how many ticks each server got.</summary>
    private async Task<int> FeedAsync(Audience[] audiences)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / (ticksPerSecond * audiences.Length)));
        var (start, ticks) = (Stopwatch.GetTimestamp(), 0);
        for (; Stopwatch.GetElapsedTime(start).TotalMinutes < 1; ticks++)
        {
            foreach (var audience in audiences)
            {
                await audience.TickAsync();
                await timer.WaitForNextTickAsync();
            }
        }

        return ticks;
    }

    private sealed record Minute(int Ticks, List<double> LatenciesMs, double Stalled, double MemoryMb)
    {
        public static async Task<Minute> EndAsync(ServerProcess server, Audience audience, int ticks)
        {
            var metrics = await server.ScrapeAsync();
            var (stalled, bytes) = (metrics["curve_engine_stalled_subscribers"], metrics["process_working_set_bytes"]);
            return new(ticks, audience.TakeLatenciesMs(), stalled, bytes / 1e6);
        }
    }
}
