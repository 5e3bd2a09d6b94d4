using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>The rows of one of the valuation's files, and those that were rejected.</summary>
internal sealed record GsecTable<T>(
    string Name, IReadOnlyList<T> Rows, IReadOnlyList<RejectedRow> Rejected, IReadOnlyList<string> Warnings);

internal static class GsecTable
{
    /// <summary>The table whose header has one name of each group.</summary>
    public static Table Find(InputFile file, params string[][] columns) =>
        Table.Find(file, header => columns.All(names => header.Has(names)))
        ?? throw Table.NoHeader(file, string.Join(", ", columns.Select(names => names[0])));

    /// <summary>Reads each row. One whose key an earlier row has is rejected; a null key may repeat.</summary>
    public static GsecTable<T> Read<T>(Table table, Func<Record, T> read, string keyName, Func<T, object?> key)
    {
        var (rows, lines) = (new List<T>(), new Dictionary<object, int>());
        var rejected = table.ReadEach(table.Column(ColumnNames.Id), record =>
        {
            var row = read(record);
            if (key(row) is { } own && !lines.TryAdd(own, record.Line))
                throw new InputException($"duplicate {keyName}: line {lines[own]} has the same");
            rows.Add(row);
        });
        return new(table.File.Name, rows, rejected, table.Warnings);
    }
}
