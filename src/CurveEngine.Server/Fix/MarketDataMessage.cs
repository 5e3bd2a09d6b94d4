using System.Globalization;
using QuickFix.Fields;

namespace CurveEngine.Server;

/// <summary>
/// A snapshot or an incremental refresh. Every venue adds and orders fields in its own way, which a data dictionary would
/// reject, so the entries are read from the text: each starts with the tag that follows NoMDEntries.
/// </summary>
internal sealed class MarketDataMessage
{
    public MarketDataMessage(ReadOnlySpan<char> text, bool isSnapshot)
    {
        IsSnapshot = isSnapshot;
        var (count, firstTag) = ((string?)null, 0);
        foreach (var range in text.Split('\u0001'))
        {
            var field = text[range];
            if (field.IndexOf('=') is not (> 0 and var at) || at == field.Length - 1
                || !int.TryParse(field[..at], NumberStyles.None, CultureInfo.InvariantCulture, out var tag))
                continue;

            var value = field[(at + 1)..];
            if (tag == Tags.NoMDEntries)
            {
                count = value.ToString();
            }
            else if (tag == Tags.MDReqID)
            {
                RequestId = value.ToString();
            }
            else if (count is null or "0" || (isSnapshot && tag is Tags.Symbol or Tags.SecurityID or Tags.MaturityMonthYear))
            {
                Own.Set(tag, value);
            }
            else
            {
                if (firstTag == 0 || tag == firstTag)
                {
                    firstTag = tag;
                    Entries.Add(new());
                }

                Entries[^1].Set(tag, value);
            }
        }

        if (!int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var stated) || stated != Entries.Count)
            Defect = $"NoMDEntries (268) is '{count}', but there are {Entries.Count} entries";

        // A snapshot's own PriceType may stand after its last entry.
        if (isSnapshot && Entries.Count > 0)
            Own.PriceType ??= Entries[^1].PriceType;
        foreach (var entry in Entries)
            entry.PriceType ??= Own.PriceType;
    }

    public bool IsSnapshot { get; }

    public string? RequestId { get; }

    public MarketDataFields Own { get; } = new();

    public List<MarketDataFields> Entries { get; } = [];

    /// <summary>Why none of its entries can be trusted.</summary>
    public string? Defect { get; }
}
