using CurveEngine.Dates;

namespace CurveEngine.Files.Cells;

/// <summary>Tenors, with the spellings that only files use.</summary>
internal static class TenorText
{
    private const double MaxBareYears = 100;

    public static Tenor? Parse(string text) => CellText.Plain(text).ToUpperInvariant() switch
    {
        // The Treasury's name for its six-week bill.
        "1.5 MONTH" or "1.5 MO" => Tenor.FromDays(42),
        var plain => Tenor.TryParse(plain.Replace(',', '.'), out var tenor) ? tenor : null,
    };

    /// <summary>A bare number of that unit: <c>D</c>, <c>W</c>, <c>M</c> or <c>Y</c>. Years are rounded to months.</summary>
    public static Tenor? Parse(string text, string unit) => NumberText.TryParse(text) switch
    {
        > 0 and <= MaxBareYears and var years when unit == "Y" =>
            Math.Round(12 * years) is >= 1 and var months ? Tenor.FromMonths((int)months) : null,
        > 0 and var count when unit != "Y" => Parse(FormattableString.Invariant($"{count}{unit}")),
        _ => null,
    };
}
