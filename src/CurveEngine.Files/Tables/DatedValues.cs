using CurveEngine.Files.Cells;

namespace CurveEngine.Files.Tables;

/// <summary>Finds a table of one date and one number a row.</summary>
internal static class DatedValues
{
    /// <summary>
    /// The value is the column with one of those names, or the only other one. Two bare columns need no header.
    /// </summary>
    public static (Table Table, Column Date, Column Value) Find(InputFile file, string[] dateNames, string[] valueNames)
    {
        static bool IsPair(Header header) =>
            header.Columns.ToArray() is [_, _] pair
            && pair.All(column => column.Name.Any(char.IsLetter) && DateText.Split(column.Name) is null
                && NumberText.TryParse(column.Name) is null);
        static bool IsBarePair(Row row) =>
            DateText.Split(row[0]) is not null && NumberText.TryParse(row[1].TrimEnd('%')) is not null;

        var table = Table.Find(file, header => header.Has(dateNames) && (header.Has(valueNames) || IsPair(header)))
            ?? Table.FindHeaderless(file, IsBarePair, dateNames[0], valueNames[0]);
        if (table is null || HasUnnamedValues(table))
            throw Table.NoHeader(file, $"{dateNames[0]} and {valueNames[0]}");

        var date = table.RequiredColumn(dateNames);
        return (table, date, table.Column(valueNames) ?? table.Header.Columns.First(column => column.Index != date.Index));
    }

    /// <summary>With no header and several columns of numbers, nothing says which one is meant.</summary>
    private static bool HasUnnamedValues(Table table) =>
        table.Header.Row.Cells is [_, _, "", ..] && table.Header.Columns.Count() == 2
        && table.Records.Any(record => record.Row.Cells.Skip(2).Any(cell => NumberText.TryParse(cell) is not null));
}
