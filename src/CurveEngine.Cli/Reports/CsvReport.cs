using CurveEngine.Files;

namespace CurveEngine.Cli.Reports;

internal static class CsvReport
{
    public static void Write(Terminal terminal, ReportTable table, bool withHeader)
    {
        object? Safe(object? cell) => terminal.IsScreen && cell is string text ? Terminal.Printable(text) : cell;
        CsvTableWriter.Write(
            terminal.Out,
            withHeader ? table.Columns.Select(column => column.Name) : null,
            Enumerable.Range(0, table.RowCount).Select(row => table.Columns.Select(column => Safe(column.Cells[row]))));
    }
}
