using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>
/// Reads a list of meetings or holidays. One bad date fails the file, since a list with a gap gives a wrong curve.
/// </summary>
internal static class DateListFile
{
    private static readonly string[] Names =
        ["date", "dates", "meeting date", "holiday date", "decision date", "meeting", "meetings", "holiday", "holidays"];

    /// <summary>The dates in order, each once.</summary>
    public static IReadOnlyList<DateOnly> Read(InputFile file)
    {
        static bool HasDate(Row row) => row.Cells.Any(cell => DateText.Split(cell) is not null);
        var table = Table.Find(file, header => header.Has(Names) && !HasDate(header.Row) && header.Row.Cells.Length > 1)
            ?? Table.FindHeaderless(file, row => DateText.Split(row[0]) is not null, "date")
            ?? Table.Find(file, header => header.Has(Names))
            ?? throw Table.NoHeader(file, "a date column, and no row starts with a date");

        var column = table.RequiredColumn(Names);
        var dates = new SortedSet<DateOnly>();
        foreach (var record in table.Records)
        {
            // Several dates on a line, or a name beside the date, are no reason to lose one or to fail.
            var row = record.Row;
            var isAllDates =
                table.Header.Columns.Count() == 1 && row.Cells.All(cell => cell.Length == 0 || DateText.Split(cell) is not null);
            var cells = isAllDates ? row.Cells.Where(cell => cell.Length > 0) : [row[column.Index]];
            var lone = record with { Row = row with { Cells = [] } };
            if (table.Try(lone, id: null, _ => dates.UnionWith(cells.Select(cell => record.Date(cell, column)))) is { } bad)
                throw file.Fault(bad.Line, bad.Reason);
        }

        return dates.Count > 0 ? [.. dates] : throw table.NoRows();
    }
}
