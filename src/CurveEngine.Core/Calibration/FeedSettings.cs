namespace CurveEngine.Calibration;

/// <summary>Which old quotes move with the market.</summary>
internal enum RideRule
{
    /// <summary>None.</summary>
    Off,

    /// <summary>Those of an earlier day, with everything that has ticked today.</summary>
    Overnight,

    /// <summary>Every quote, from its tick on, with the benchmarks.</summary>
    Benchmarks,
}

/// <summary>How a running curve takes its quotes from the book. A one-off fit has no use for them.</summary>
internal sealed record FeedSettings
{
    /// <summary>Stands in a list of sources for all that it does not name.</summary>
    public const string OtherSources = "*";

    /// <summary>The sources to use, best first. If empty, the latest quote of any.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>An older quote is not used.</summary>
    public int? MaxAgeSeconds { get; init; }

    /// <summary>If absent: with the benchmarks if any are given, else overnight for a fit, and off for a bootstrap.</summary>
    public RideRule? Ride { get; init; }

    /// <summary>Ids or aliases. If empty, the on-the-run issues.</summary>
    public IReadOnlyList<string> RideBenchmarks { get; init; } = [];

    public RideRule RideFor(CurveMethod method) => Ride
        ?? (RideBenchmarks.Count > 0 ? RideRule.Benchmarks : method == CurveMethod.Bootstrap ? RideRule.Off : RideRule.Overnight);

    public void Validate()
    {
        Require.Positive(MaxAgeSeconds ?? 1, "the greatest age in seconds");
        if (RideBenchmarks.Count > 0 && Ride is { } rule and not RideRule.Benchmarks)
            throw new InputException($"ride {Names.Of(rule)} takes no benchmarks");
    }
}
