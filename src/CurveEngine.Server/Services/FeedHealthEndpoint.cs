using System.Diagnostics;
using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

internal sealed class FeedHealthEndpoint(LiveEngine engine) : V1.FeedHealthService.FeedHealthServiceBase
{
    public override Task<V1.GetFeedHealthResponse> GetFeedHealth(V1.GetFeedHealthRequest request, ServerCallContext context)
    {
        var (frame, (sources, delays, notices)) = (engine.Current, engine.Feed.Read());
        return Task.FromResult(new V1.GetFeedHealthResponse
        {
            TimeUnixNs = frame.TimeUnixNs,
            Sources = { sources.OrderBy(one => one.Key, StringComparer.Ordinal).Select(one => HealthOf(one.Key, one.Value)) },
            TickToCurve = delays.Length > 0 ? Percentiles(delays) : null,
            Notices = { notices.OrderBy(notice => notice.TimeUnixNs).Reverse().Select(MessageOf) },
            TreasuryFutures = { frame.TreasuryFuturesPrices.Keys.Order(StringComparer.Ordinal) },
        });
    }

    /// <summary>By nearest rank. It sorts the delays, which are in <see cref="Stopwatch"/> units.</summary>
    internal static V1.Latency Percentiles(long[] delays)
    {
        Array.Sort(delays);
        double Us(int percent) => 1e6 * delays[((percent * delays.Length) - 1) / 100] / Stopwatch.Frequency;
        return new() { P50Us = Us(50), P90Us = Us(90), P99Us = Us(99), MaxUs = Us(100) };
    }

    private static V1.SourceHealth HealthOf(string source, SourceCounts counts) => new()
    {
        Source = source,
        Ticks = (ulong)counts.Ticks,
        Rejected = (ulong)counts.Rejected,
        HeldBack = (ulong)counts.HeldBack,
        SilentSeconds = Stopwatch.GetElapsedTime(counts.LastTimestamp).TotalSeconds,
    };

    private static V1.TickNotice MessageOf(TickNotice notice) => new()
    {
        TimeUnixNs = notice.TimeUnixNs,
        Source = notice.Source,
        Id = notice.Id,
        HeldBack = notice.IsHeldBack,
        Reason = notice.Reason,
    };
}
