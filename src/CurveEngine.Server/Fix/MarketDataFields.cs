using QuickFix.Fields;

namespace CurveEngine.Server;

/// <summary>The fields that matter of one entry, or of a message's own part, as they were sent.</summary>
internal sealed class MarketDataFields
{
    public string? Action { get; private set; }

    public string? Type { get; private set; }

    public string? EntryId { get; private set; }

    public string? OldEntryId { get; private set; }

    public string? Level { get; private set; }

    public string? Symbol { get; private set; }

    public string? SecurityId { get; private set; }

    public string? Price { get; private set; }

    public string? PriceType { get; set; }

    public string? Yield { get; private set; }

    public string? Condition { get; private set; }

    public string? Date { get; private set; }

    public string? Time { get; private set; }

    public string? MonthYear { get; private set; }

    public void Set(int tag, ReadOnlySpan<char> value) => _ = tag switch
    {
        Tags.MDUpdateAction => Action = value.ToString(),
        Tags.MDEntryType => Type = value.ToString(),
        Tags.MDEntryID => EntryId = value.ToString(),
        Tags.MDEntryRefID => OldEntryId = value.ToString(),
        Tags.MDPriceLevel => Level = value.ToString(),
        Tags.MDEntryPositionNo => Level ??= value.ToString(),
        Tags.Symbol => Symbol = value is "[N/A]" ? null : value.ToString(),
        Tags.SecurityID => SecurityId = value.ToString(),
        Tags.MDEntryPx => Price = value.ToString(),
        Tags.PriceType => PriceType = value.ToString(),
        Tags.Yield => Yield = value.ToString(),
        Tags.QuoteCondition => Condition = value.ToString(),
        Tags.MDEntryDate => Date = value.ToString(),
        Tags.MDEntryTime => Time = value.ToString(),
        Tags.MaturityMonthYear => MonthYear = value.ToString(),
        _ => null,
    };
}
