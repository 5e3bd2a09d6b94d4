using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>One piece of news about an instrument. A quote replaces the one before it, and no quote withdraws it.</summary>
internal readonly record struct Tick(string Id, Quote? Quote, long? TimeUnixNs = null)
{
    /// <summary>Makes it a fixing: the id names an index, and the quote is its rate for that day.</summary>
    public DateOnly? FixingDate { get; init; }

    /// <summary>Why it could not be decoded. It keeps its place, so that rejects and sequence numbers line up.</summary>
    public string? Defect { get; init; }
}

/// <summary>A tick that changed nothing, by its place in its batch.</summary>
internal sealed record TickReject(int Index, string Id, string Reason);
