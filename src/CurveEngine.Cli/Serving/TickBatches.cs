using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CurveEngine.Cli.Serving;

internal static class TickBatches
{
    private const int MaxTicks = 256;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(1);

    /// <summary>Runs of one source's ticks.</summary>
    /// <param name="ticks">The ticks.</param>
    /// <param name="speed">Gives each tick at its own time, with the clock this many times as fast. If absent, at once.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public static async IAsyncEnumerable<FileTick[]> Batches(
        this IEnumerable<FileTick> ticks, double? speed, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (batch, clock, firstUnixNs) = (new List<FileTick>(), Stopwatch.StartNew(), (long?)null);
        foreach (var tick in ticks)
        {
            firstUnixNs ??= tick.Tick.TimeUnixNs;
            var dueSeconds = (tick.Tick.TimeUnixNs - firstUnixNs) / speed / UnixTime.NsPerSecond ?? 0;
            TimeSpan Wait() =>
                TimeSpan.FromSeconds(Math.Clamp(dueSeconds - clock.Elapsed.TotalSeconds, 0, MaxWait.TotalSeconds));
            var isEarly = speed is not null && Wait() >= ShortestWait;
            if (batch.Count > 0 && (isEarly || batch.Count == MaxTicks || batch[0].Source != tick.Source))
            {
                yield return [.. batch];
                batch.Clear();
                cancellation.ThrowIfCancellationRequested();
            }

            if (isEarly)
                await Task.Delay(Wait(), cancellation);
            batch.Add(tick);
        }

        if (batch.Count > 0)
            yield return [.. batch];
    }
}
