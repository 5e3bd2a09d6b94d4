namespace CurveEngine.MoneyMarket;

/// <summary>A fixing that has not come yet, for which the index's latest stands in.</summary>
/// <param name="Index">The index, such as <c>SOFR</c>.</param>
/// <param name="Date">The day that it applies to.</param>
/// <param name="RatePct">The latest real fixing.</param>
/// <param name="IsOverdue">Whether it was due over an hour ago. With no clock: whether it was due before the trade date.</param>
public sealed record ProvisionalFixing(string Index, DateOnly Date, double RatePct, bool IsOverdue)
{
    /// <summary>A fortnight. An older fixing says little about today's.</summary>
    internal const int MaxDays = 10;

    internal string OverdueWarning =>
        FormattableString.Invariant($"the {Index} fixing of {Date:O} is overdue; the latest, {RatePct} %, stands in for it");

    /// <summary>Those of several curves, each once.</summary>
    internal static ProvisionalFixing[] Merged(IEnumerable<ProvisionalFixing> fixings) =>
        [.. fixings.Distinct().OrderBy(one => one.Index, StringComparer.Ordinal).ThenBy(one => one.Date)];
}
