using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>One scenario: its name or date as written, and a move for each of the table's keys.</summary>
internal sealed record ScenarioRow(string Name, IReadOnlyList<double> MovesBp, int Line);

/// <summary>What a scenario file holds. The keys are its other headers: quote ids or tenors, as written.</summary>
internal sealed record ScenarioTable(
    string Name,
    IReadOnlyList<string> Keys,
    IReadOnlyList<ScenarioRow> Rows,
    IReadOnlyList<RejectedRow> Rejected,
    IReadOnlyList<string> Warnings);

/// <summary>Reads moves in basis points, one scenario a row. An empty cell is no move; <c>N/A</c> rejects the row.</summary>
internal static class ScenarioFile
{
    public static ScenarioTable Read(InputFile file)
    {
        var headers = file.Sheets.SelectMany(HeaderOf).ToArray();
        var table = Table.Find(file, header => headers.Contains(header.Row))
            ?? throw Table.NoHeader(file, "a name or date and then quote ids or tenors, above rows of moves");

        var name = table.Column("scenario", "name", "date") ?? FirstColumn(table);
        var keys = table.NumberColumns(table.Header.Columns.Where(column => column.Index != name.Index && !IsName(column)));
        if (keys.Length == 0)
            throw table.Fault(table.Header.Row.Line, "there is no column of moves");
        if (keys.CountBy(key => key.Name).FirstOrDefault(key => key.Value > 1).Key is { } repeated)
            throw table.Fault(table.Header.Row.Line, $"two columns are named {CellText.Show(repeated)}");

        var rows = new List<ScenarioRow>();
        var rejected = table.ReadEach(name, record =>
        {
            double MoveBp(Column key) => record.Id(key) is { } text ? NumberText.Parse(WithoutUnit(text), key.Name) : 0;
            var title = record.Id(name) ?? throw Record.Missing("the scenario's name or date");
            if (keys.All(key => record.Id(key) is null))
                throw new InputException("the scenario has no moves");
            rows.Add(new ScenarioRow(title, [.. keys.Select(MoveBp)], record.Line));
        });
        return new ScenarioTable(file.Name, [.. keys.Select(key => key.Name)], rows, rejected, table.Warnings);
    }

    /// <summary>Any text can head a column, so the header is known by its place: the fullest row above the first moves.</summary>
    private static IEnumerable<Row> HeaderOf(Sheet sheet)
    {
        static bool HasMoves(Row row) =>
            row.Cells.Length > 1 && !NoteRows.IsProse(row)
                && row.Cells.Any(cell => NumberText.TryParse(WithoutUnit(cell)) is not null);
        return sheet.Head.Any(HasMoves)
            ? sheet.Head.TakeWhile(row => !HasMoves(row))
                .Where(row => row.Cells.Length > 1 && !NoteRows.IsUnits(row))
                .Reverse()
                .OrderByDescending(row => row.Cells.Skip(1).Where(cell => cell.Length > 0).Distinct().Count())
                .Take(1)
            : [];
    }

    private static bool IsName(Column column) => Header.Key(column.Name) is "scenario" or "name" or "date";

    private static Column FirstColumn(Table table)
    {
        var index = table.Records.Min(record => (int?)Array.FindIndex(record.Row.Cells, cell => cell.Length > 0)) ?? 0;
        var header = table.Header.Row;
        return TenorText.Parse(header[index]) is null
            ? new Column(index, "scenario")
            : throw table.Fault(
                header.Line, $"the first column must name the scenarios, and {CellText.Show(header[index])} is a tenor");
    }

    private static string WithoutUnit(string text) =>
        text.EndsWith("bp", StringComparison.OrdinalIgnoreCase) ? text[..^2].TrimEnd() : text;
}
