using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>One scenario: its name or date as written, and a move for each of the table's keys.</summary>
internal sealed record ScenarioRow(string Name, IReadOnlyList<double> MovesBp, int Line);

/// <summary>What a scenario file holds. The keys are its headers after the first: quote ids or tenors, as written.</summary>
internal sealed record ScenarioTable(
    string Name,
    IReadOnlyList<string> Keys,
    IReadOnlyList<ScenarioRow> Rows,
    IReadOnlyList<RejectedRow> Rejected,
    IReadOnlyList<string> Warnings);

/// <summary>Reads moves in basis points, one scenario a row. An empty cell is no move; <c>N/A</c> rejects the row.</summary>
internal static class ScenarioFile
{
    public static ScenarioTable Read(string path, ReadOptions? options = null) => Read(InputFile.Open(path, options));

    public static ScenarioTable Read(InputFile file)
    {
        // Any text can head a column, so the header is known by its place: the last row of text above the first of moves.
        static bool HasMoves(Row row) => row.Cells.Skip(1).Any(cell => NumberText.TryParse(cell) is not null) && !NoteRows.IsNote(row);
        var headers = file.Sheets
            .Where(sheet => sheet.Head.Any(HasMoves))
            .Select(sheet => sheet.Head.TakeWhile(row => !HasMoves(row)).Reverse().Where(row => row.Cells.Length > 1 && !NoteRows.IsUnits(row)))
            .SelectMany(rows => rows.OrderByDescending(row => row.Cells.Skip(1).Where(cell => cell.Length > 0).Distinct().Count()).Take(1))
            .ToArray();
        var table = Table.Find(file, header => headers.Contains(header.Row) && header.Columns.Any(column => column.Index > 0))
            ?? throw Table.NoHeader(file, "a name or date, and then a quote id or tenor for each column of moves");

        var name = new Column(table.Records.Min(record => (int?)Array.FindIndex(record.Row.Cells, cell => cell.Length > 0)) ?? 0, "scenario");
        var keys = table.Header.Columns.Where(column => column.Index > name.Index).ToArray();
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

    private static string WithoutUnit(string text) => text.EndsWith("bp", StringComparison.OrdinalIgnoreCase) ? text[..^2].TrimEnd() : text;
}
