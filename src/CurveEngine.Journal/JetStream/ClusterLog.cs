using Microsoft.Extensions.Logging;

namespace CurveEngine.Journal;

/// <summary>A node's log events. Their ids, names and fields are stable, and none holds a login.</summary>
internal static partial class ClusterLog
{
    [LoggerMessage(60, LogLevel.Information, "joined NATS {Cluster} at position {Position}; copies of each event: {Replicas}")]
    public static partial void ClusterJoined(this ILogger log, ClusterSettings cluster, ulong position, int replicas);

    [LoggerMessage(61, LogLevel.Warning, "{Fault}. Nothing is acknowledged until it is back")]
    public static partial void ClusterLost(this ILogger log, string fault);

    [LoggerMessage(62, LogLevel.Information, "NATS {Cluster} takes writes again")]
    public static partial void ClusterBack(this ILogger log, ClusterSettings cluster);

    [LoggerMessage(63, LogLevel.Warning, "a snapshot was left unfinished, and the stream keeps its events: {Cause}")]
    public static partial void ClusterSnapshotFailed(this ILogger log, string cause);

    [LoggerMessage(
        69,
        LogLevel.Warning,
        "the cluster keeps version {Rules} of the engine's rules, and this node has version {NewestRules}. "
            + "Once every node has it, start one with --upgrade-rules")]
    public static partial void ClusterRulesKept(this ILogger log, int rules, int newestRules);
}
