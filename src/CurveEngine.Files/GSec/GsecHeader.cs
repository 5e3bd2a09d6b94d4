using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>What the valuation's files ask of a header.</summary>
internal static class GsecHeader
{
    /// <summary>Columns that describe a security, and so are no misspelling of one that is read.</summary>
    private static readonly string[] Descriptive =
    [
        .. ColumnNames.Id, .. ColumnNames.Coupon, .. ColumnNames.Maturity, "desc", "description", "note", "notes", "comment",
        "comments", "remark", "remarks",
    ];

    /// <summary>These names, and each with the unit after it, as in <c>Amount (Rs Cr)</c>.</summary>
    public static string[] InCrore(params string[] names) =>
    [
        .. names,
        .. from name in names
           from currency in (string[])["", "rs", "inr", "in", "in rs", "in inr"]
           from unit in (string[])["cr", "crs", "crore", "crores"]
           select $"{name} {currency} {unit}",
    ];

    /// <summary>The table whose header has one name of each group.</summary>
    public static Table Find(InputFile file, params string[][] columns)
    {
        if (Table.Find(file, header => columns.All(names => header.Has(names))) is { } table)
            return table;

        var near = Table.Find(file, header => 2 * columns.Count(names => header.Has(names)) > columns.Length)
            ?? throw Table.NoHeader(file, string.Join(", ", columns.Select(names => names[0])));
        var absent = columns.Where(names => !near.Header.Has(names)).Select(names => names[0]);
        throw near.Fault(
            near.Header.Row.Line,
            $"the header has no {string.Join(" or ", absent)} column; it has {Show(near.Header.Row.Cells)}");
    }

    /// <summary>Says so if an optional column is absent while an unknown one holds values, as that may be it, misnamed.</summary>
    /// <param name="table">The table.</param>
    /// <param name="optional">The names of each column whose absence changes the result.</param>
    /// <param name="others">The names of the file's other columns.</param>
    public static string? Doubt(Table table, string[][] optional, params string[] others)
    {
        var known = optional.SelectMany(names => names).Concat(others).Concat(Descriptive).Select(Header.Key).ToHashSet();
        string[] absent = [.. optional.Where(names => !table.Header.Has(names)).Select(names => names[0])];

        // A first column with no name is a data frame's row numbers.
        string[] unknown =
        [
            .. from column in table.Header.Row.Cells.Index()
               where column is not (0, "") && !known.Contains(Header.Key(column.Item))
               where table.Records.Any(record => !CellText.IsMissing(record.Row[column.Index]))
               select column.Item,
        ];
        return absent.Length > 0 && unknown.Length > 0
            ? $"the header has no {string.Join(" or ", absent)} column, and has the unknown {Show(unknown)}"
            : null;
    }

    /// <summary>Fails the file on a <see cref="Doubt"/>.</summary>
    public static void RequireNoDoubt(Table table, string[][] optional, params string[] others)
    {
        if (Doubt(table, optional, others) is { } doubt)
            throw table.Fault(table.Header.Row.Line, $"{doubt}; rename or remove what is unknown");
    }

    private static string Show(IEnumerable<string> names) => Names.Some(names.Select(CellText.Show), 12);
}
