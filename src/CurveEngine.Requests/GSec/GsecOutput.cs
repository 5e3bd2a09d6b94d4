using System.Globalization;
using System.Text;
using CurveEngine.Files;

namespace CurveEngine.Requests;

/// <summary>Writes a day's tables as CSV files, rounded as they are published.</summary>
internal static class GsecOutput
{
    public static void Write(string folder, DateOnly date, IEnumerable<(string Name, ReportTable Table)> tables)
    {
        var own = Directory.CreateDirectory(Path.Combine(folder, $"{date:O}")).FullName;
        WholeFiles.Write([.. tables.Select(one => (Path.Combine(own, $"{one.Name}.csv"), Csv(one.Table)))]);
    }

    private static byte[] Csv(ReportTable table)
    {
        // A decimal keeps its trailing zeros, and stays a number where negative text would be guarded.
        static object? Rounded(object? cell, string? format) => cell is double number && Math.Abs(number) < 1e15
            ? decimal.Parse(Cell.Rounded(number, format), CultureInfo.InvariantCulture)
            : cell;
        using var text = new StringWriter();
        CsvTableWriter.Write(
            text,
            table.Columns.Select(column => column.Name),
            Enumerable.Range(0, table.RowCount)
                .Select(row => table.Columns.Select(column => Rounded(column.Cells[row], column.Format))));
        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
