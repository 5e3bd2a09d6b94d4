using CurveEngine.Instruments;

namespace CurveEngine.Server;

/// <summary>How a venue writes 4.25% in Yield (236).</summary>
internal enum YieldUnit
{
    Percent,
    Fraction,
}

/// <summary>The entries to ask a venue for.</summary>
internal enum FixEntries
{
    All,
    Quotes,
    Trades,
}

/// <summary>What to ask a venue for, and how to read its answers.</summary>
internal sealed record FixDialect
{
    public const int DefaultMaxTradeAgeSeconds = 300;

    /// <summary>The curves whose instruments are wanted; if none, every instrument is.</summary>
    public IReadOnlyList<string> Curves { get; init; } = [];

    /// <summary>The venue's symbol for an id, where the two differ.</summary>
    public IReadOnlyDictionary<string, string> Symbols { get; init; } = new Dictionary<string, string>();

    /// <summary>More fields that name an instrument in a request, by the venue's symbol or by id.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<int, string>> SymbolTags { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<int, string>>();

    public bool WantsListedOnly { get; init; }

    /// <summary>With it, symbols travel in SecurityID (48).</summary>
    public string? SecurityIdSource { get; init; }

    /// <summary>What MDEntryPx means where no PriceType says so, by id or by instrument type.</summary>
    public IReadOnlyDictionary<string, QuoteKind> QuotedAs { get; init; } = new Dictionary<string, QuoteKind>();

    /// <summary>The standard says fractions and most venues send percent, so there is no default.</summary>
    public YieldUnit? YieldUnit { get; init; }

    public FixEntries Entries { get; init; }

    /// <summary>The levels of each side; 0 for all.</summary>
    public int Depth { get; init; } = 1;

    /// <summary>Whether to ask for one entry for each price, and not for each order.</summary>
    public bool IsBookAggregated { get; init; } = true;

    /// <summary>A trade that is older than this when it is sent is no price of now.</summary>
    public int MaxTradeAgeSeconds { get; init; } = DefaultMaxTradeAgeSeconds;
}
