using System.Globalization;
using CsvHelper;

namespace CurveEngine.Files;

/// <summary>Writes a table as CSV at full precision, safe to open in a spreadsheet.</summary>
internal static class CsvTableWriter
{
    /// <summary>Cells are text, numbers, booleans, dates, times or null. A number that is not finite is left empty.</summary>
    public static void Write(TextWriter output, IEnumerable<string>? header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var writer = CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (var row in header is null ? rows : rows.Prepend(header))
        {
            // A spreadsheet set to another separator would split an unquoted cell there, and could find a formula in the rest.
            foreach (var text in row.Select(Text))
                writer.WriteField(
                    text, text.AsSpan().ContainsAny(';', '\t') ? CsvQuoting.Always : CsvQuoting.WhenNeededOrWhitespace);
            writer.EndRecord();
        }
    }

    private static string Text(object? cell) => cell switch
    {
        null => "",
        double number => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "",
        int or long or uint or ulong or decimal => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        bool flag => flag ? "true" : "false",
        DateOnly or DateTime or DateTimeOffset => ((IFormattable)cell).ToString("O", CultureInfo.InvariantCulture),
        _ => Guarded(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string Guarded(string text) =>
        text is ['\t' or '\r' or '\n', ..]
        || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            ? $"'{text}"
            : text;
}
