using CurveEngine.Dates;

namespace CurveEngine.Files.Cells;

/// <summary>Tenors, with the spellings that only files use.</summary>
internal static class TenorText
{
    public static Tenor? Parse(string text) => CellText.Plain(text).ToUpperInvariant() switch
    {
        // The Treasury's name for its six-week bill.
        "1.5 MONTH" or "1.5 MO" => Tenor.FromDays(42),
        var plain => Tenor.TryParse(plain.Replace(',', '.'), out var tenor) ? tenor : null,
    };
}
