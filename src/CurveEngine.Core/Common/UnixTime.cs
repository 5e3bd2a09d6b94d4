namespace CurveEngine;

/// <summary>Moments as nanoseconds since 1970-01-01 UTC, as the log and the wire hold them.</summary>
internal static class UnixTime
{
    public const long NsPerSecond = 1_000_000_000;

    /// <summary>Saturates outside the years 1678 to 2262.</summary>
    public static long Ns(DateTimeOffset moment) =>
        long.CreateSaturating((Int128)(moment - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick);

    public static DateTimeOffset Moment(long unixNs) => DateTimeOffset.UnixEpoch.AddTicks(unixNs / TimeSpan.NanosecondsPerTick);

    /// <summary>Never negative.</summary>
    public static double SecondsBetween(long fromUnixNs, long toUnixNs) =>
        Math.Max(0, (double)((Int128)toUnixNs - fromUnixNs) / NsPerSecond);

    /// <summary>For messages, to the second.</summary>
    public static string Text(long unixNs) => FormattableString.Invariant($"{Moment(unixNs).UtcDateTime:s}Z");
}
