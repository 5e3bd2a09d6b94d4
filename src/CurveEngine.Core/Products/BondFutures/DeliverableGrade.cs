using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.BondFutures;

/// <summary>An upper limit on remaining life, as the latest maturity that it allows for a delivery month.</summary>
internal sealed record LifeCap(Func<DateOnly, DateOnly> LatestMaturity)
{
    public static LifeCap Under(int months) => new(month => month.AddMonths(months).AddDays(-1));

    public static LifeCap AtMost(int months) => new(month => month.AddMonths(months));

    public static LifeCap FromMonthEnd(int months) => new(month => month.AddMonths(months).MonthEnd());
}

/// <summary>The limits that a fixed-coupon Treasury must meet to be delivered.</summary>
/// <param name="MaxTermMonths">The longest original term of a note; null for a contract on bonds.</param>
/// <param name="ShortestLifeMonths">The least remaining life, from the first day of the delivery month.</param>
/// <param name="MaxLife">The most remaining life, if there is a limit.</param>
internal sealed record DeliverableGrade(int? MaxTermMonths, int ShortestLifeMonths, LifeCap? MaxLife)
{
    // The Treasury calls a security a note up to this original term, and a bond beyond it.
    private const int MaxNoteMonths = 120;

    /// <summary>If given, only this many of the newest notes that meet the limits are deliverable.</summary>
    public int? NewestCount { get; init; }

    /// <summary>Whether only its dated date shows that a security within the life limits fails on its term.</summary>
    public bool NeedsDatedDate(bool typesAreKnown) =>
        MaxTermMonths < MaxNoteMonths || (MaxTermMonths is not null && !typesAreKnown);

    /// <summary>Why the bond fails the limits, or null if it meets them.</summary>
    /// <param name="bond">The bond, with a date as its maturity.</param>
    /// <param name="month">The first day of the delivery month.</param>
    /// <param name="settle">A date on which the bond trades.</param>
    /// <param name="typesAreKnown">Whether type bond means "not a note", rather than being the default for both.</param>
    public string? Objection(Instrument bond, DateOnly month, DateOnly settle, bool typesAreKnown)
    {
        var maturity = bond.RequireMaturity().From(settle);
        var (end, ends) = bond.CallDate is { } call ? (call, "is callable") : (maturity, "matures");
        if (month.AddMonths(ShortestLifeMonths) is var earliest && end < earliest)
            return $"too short: {ends} on {end:O}, and the earliest date allowed is {earliest:O}";
        if (MaxLife?.LatestMaturity(month) is { } latest && end > latest)
            return $"too long: {ends} on {end:O}, and the latest date allowed is {latest:O}";
        if (MaxTermMonths is not { } longest)
            return bond.Type == InstrumentType.Note ? "a note, and the contract takes only bonds" : null;

        var limit = longest % 12 == 0 ? $"{longest / 12}y" : $"{longest / 12}y{longest % 12}m";
        if (bond.Dated is { } dated)
        {
            return maturity > dated.AddMonthsKeepingMonthEnd(longest)
                ? $"original term, from {dated:O} to {maturity:O}, is over {limit}"
                : null;
        }

        if (typesAreKnown && bond.Type == InstrumentType.Bond)
            return "a bond, and the contract takes only notes";
        return MaxLife is null && maturity > settle.AddMonths(longest)
            ? $"original term is over {limit}: more than that is still left at settlement"
            : null;
    }
}
