using System.Security.Cryptography.X509Certificates;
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

/// <param name="Roots">Trusted in place of the system's.</param>
/// <param name="Certificate">Ours, for a venue that asks for one.</param>
internal sealed record FixTls(X509Certificate2Collection? Roots = null, X509Certificate2? Certificate = null);

/// <summary>One FIX 4.4 market-data session. It is no record, so that no text of it can show the password.</summary>
internal sealed class FixSettings
{
    public const int UsualHeartbeatSeconds = 30;
    public const int UsualReconnectSeconds = 5;

    /// <summary>The source of its ticks.</summary>
    public required string Name { get; init; }

    public required string Host { get; init; }

    public required int Port { get; init; }

    public required string SenderCompId { get; init; }

    public required string TargetCompId { get; init; }

    public string? SenderSubId { get; init; }

    public string? TargetSubId { get; init; }

    public string? Username { get; init; }

    public string? Password { get; init; }

    public FixTls? Tls { get; init; }

    public int HeartbeatSeconds { get; init; } = UsualHeartbeatSeconds;

    /// <summary>The pause before a connection, or a spoilt subscription, is made again.</summary>
    public TimeSpan Retry { get; init; } = TimeSpan.FromSeconds(UsualReconnectSeconds);

    public FixDialect Dialect { get; init; } = new();
}

/// <summary>What to ask a venue for, and how to read its answers.</summary>
internal sealed record FixDialect
{
    /// <summary>The curves whose instruments are wanted; if none, every instrument is.</summary>
    public IReadOnlyList<string> Curves { get; init; } = [];

    /// <summary>The venue's symbol for an id, where the two differ.</summary>
    public IReadOnlyDictionary<string, string> Symbols { get; init; } = new Dictionary<string, string>();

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
}
