using System.Diagnostics;
using CurveEngine.Journal;
using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

internal sealed class FeedHealthEndpoint(LiveEngine engine) : V1.FeedHealthService.FeedHealthServiceBase
{
    private const int NoticesOfEachKind = 50;

    public override Task<V1.GetFeedHealthResponse> GetFeedHealth(V1.GetFeedHealthRequest request, ServerCallContext context)
    {
        var (frame, (sources, delays)) = (engine.Current, engine.Feed.Read());
        return Task.FromResult(new V1.GetFeedHealthResponse
        {
            TimeUnixNs = frame.TimeUnixNs,
            Sources = { sources.OrderBy(one => one.Key, StringComparer.Ordinal).Select(one => HealthOf(one.Key, one.Value)) },
            TickToCurve = delays.Length > 0 ? Percentiles(delays) : null,
            Notices = { engine.Feed.Held.Last(NoticesOfEachKind).Select(HeldTickPages.MessageOf) },
            TreasuryFutures = { frame.TreasuryFuturesPrices.Keys.Order(StringComparer.Ordinal) },
        });
    }

    public override Task<V1.ListHeldTicksResponse> ListHeldTicks(V1.ListHeldTicksRequest request, ServerCallContext context)
    {
        using var journal = engine.Log is IKeepsHistory kept ? new JournalReader(kept.Folder) : null;
        return Task.FromResult(HeldTickPages.List(journal ?? (IHeldTicks)engine.Feed.Held, request, context.CancellationToken));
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
}
