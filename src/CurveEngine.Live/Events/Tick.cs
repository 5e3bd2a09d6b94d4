using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>One piece of news about an instrument. A quote replaces the one before it, and no quote withdraws it.</summary>
internal readonly record struct Tick(string Id, Quote? Quote, long? TimeUnixNs = null)
{
    /// <summary>Makes it a trade at the quote's value. It leaves its source's bid and ask standing.</summary>
    public bool IsTrade { get; init; }

    public TickSizes? Sizes { get; init; }

    /// <summary>Makes it a fixing: the id names an index, and the quote is its rate for that day.</summary>
    public DateOnly? FixingDate { get; init; }

    /// <summary>Why it could not be decoded. It keeps its place, so that rejects and sequence numbers line up.</summary>
    public string? Defect { get; init; }
}

/// <summary>Face, notional or contracts: on each side of a quote, or of a trade.</summary>
internal sealed record TickSizes(double? Bid, double? Ask, double? Trade)
{
    public static TickSizes? Of(double? bid, double? ask, double? trade) =>
        (bid ?? ask ?? trade) is null ? null : new(bid, ask, trade);

    public void Validate()
    {
        Require.NotNegative(Bid ?? 0, "bid_size");
        Require.NotNegative(Ask ?? 0, "ask_size");
        Require.NotNegative(Trade ?? 0, "size");
    }
}

/// <summary>A tick that changed nothing, by its place in its batch.</summary>
internal sealed record TickReject(int Index, string Id, string Reason);
