using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>One source's last quote, or its last trade, of one instrument.</summary>
/// <param name="Quote">Null for a withdrawal.</param>
/// <param name="Source">Who said it.</param>
/// <param name="TimeUnixNs">Its own time, or the engine's if it has none or a later one. Its age counts from here.</param>
/// <param name="Stamp">Rises with each tick that the book sees, from 1, so equal times go by the log's order.</param>
internal readonly record struct BookQuote(Quote? Quote, string Source, long TimeUnixNs, long Stamp)
{
    public const string Operator = "operator";

    public string Session { get; init; } = "";

    public bool IsTrade { get; init; }

    public TickSizes? Sizes { get; init; }

    /// <summary>Whether any tick replaces it, however old: a quote file's price from a start, or one of no known time.</summary>
    public bool IsFromFile { get; init; }

    /// <summary>Whether the book had a clearly newer tick when it came, so that it is not the latest.</summary>
    public bool IsDelayed { get; init; }

    /// <summary>The source's own time, which says whether its next tick is late.</summary>
    public long? OwnUnixNs { get; init; }
}

/// <summary>One instrument, as the book shows it.</summary>
internal sealed record BookRow(
    string Id, IReadOnlyList<BookQuote> BySource, BookQuote? Override, BookQuote? HeldBack, double? YieldPct);
