namespace CurveEngine.Live;

/// <summary>Picks ticks from the record by their own times, both ends included, and by id.</summary>
internal sealed record HeldTickQuery(long FromUnixNs = long.MinValue, long ToUnixNs = long.MaxValue, string? Id = null)
{
    public bool IsNewestFirst { get; init; }

    /// <summary>The position of the last tick of the page before.</summary>
    public ulong? AfterPosition { get; init; }

    public bool Matches(HeldTick tick) => tick.TimeUnixNs >= FromUnixNs && tick.TimeUnixNs <= ToUnixNs
        && (Id is null || Id.Equals(tick.Id, StringComparison.OrdinalIgnoreCase))
        && (AfterPosition is not { } after || (IsNewestFirst ? tick.Position < after : tick.Position > after));
}

/// <summary>The record of held and rejected ticks, in memory or in a journal.</summary>
internal interface IHeldTicks
{
    /// <summary>What the record lacks, in words for a user.</summary>
    IReadOnlyList<string> Gaps();

    /// <summary>In the log's order, or against it.</summary>
    IEnumerable<HeldTick> Read(HeldTickQuery query, CancellationToken cancellation);

    long Count(HeldTickQuery query, CancellationToken cancellation);
}
