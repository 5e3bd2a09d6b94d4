using System.Text.RegularExpressions;

namespace CurveEngine.Files.Tables;

/// <summary>Tells the rows that people put around data from the data. In doubt a row is data, to be read or rejected.</summary>
internal static partial class NoteRows
{
    /// <summary>A title, comment, footer or total.</summary>
    public static bool IsNote(Row row)
    {
        var first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        var text = row[first];
        if (text is ['T' or 't' or 'S' or 's' or 'G' or 'g', _, _, ..] && Total().IsMatch(text))
            return true;
        if (text is ['#'] or ['#', ' ' or '#', ..])
            return true;
        if (text is [_, _, _, ..] && !char.IsLetterOrDigit(text[0]) && !row.Cells.Any(cell => cell.Any(char.IsLetterOrDigit)))
            return true;
        return first == Array.FindLastIndex(row.Cells, cell => cell.Length > 0) ? Prose().IsMatch(text) : text.EndsWith(':');
    }

    /// <summary>A row such as <c>,%,date,per 100</c> under the header.</summary>
    public static bool IsUnits(Row row) => row.Cells.All(cell => cell.Length == 0 || Unit().IsMatch(cell));

    [GeneratedRegex(@"^((grand |sub-?)?totals?|sum)\s*:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Total();

    [GeneratedRegex(@"^(?!.*[;,|\t].*[;,|\t].*[;,|\t][0-9])(```|\p{L}+:|.*\p{L}{2}[.,:]? \(?\p{L}{2}|[(]?[0-9]+ (rows|records)|Page [0-9])")]
    private static partial Regex Prose();

    [GeneratedRegex(
        @"^[(\[]?(%( p\.?a\.?)?|pct|percent|[$€£-]|usd|eur|gbp|date|text|units?|32nds|per 100|[dmy]{1,4}[-/.][dmy]{1,3}[-/.][dmy]{1,4})[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();
}
