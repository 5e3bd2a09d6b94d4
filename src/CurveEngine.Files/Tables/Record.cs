using CurveEngine.Dates;
using CurveEngine.Files.Cells;

namespace CurveEngine.Files.Tables;

/// <summary>
/// A data row's cells as values. An absent column or an empty cell gives null; a bad cell throws, naming its field.
/// </summary>
internal readonly record struct Record(Table Table, Row Row)
{
    public int Line => Row.Line;

    public static InputException Missing(string field) => new($"{field} is missing");

    /// <summary>The cell as written, for a name: an id may well be <c>NA</c>.</summary>
    public string? Id(Column? column) =>
        column is not null && Row[column.Index] is { Length: > 0 } text ? CellText.Unguard(text) : null;

    /// <summary>The cell, unless it is a mark for no value such as <c>N/A</c>.</summary>
    public string? Text(Column? column) =>
        column is not null && Row[column.Index] is var text && !CellText.IsMissing(text) ? text : null;

    /// <summary>A price, a rate or another number that is never written in thousands.</summary>
    public double? Number(Column? column) =>
        (column, Text(column)) is ({ } named, { } text) ? NumberText.Parse(text, named.Name) : null;

    /// <summary>A sum of money or a count, which may be written in thousands.</summary>
    public double? Amount(Column? column) =>
        (column, Text(column)) is ({ } named, { } text) ? NumberText.ParseAmount(text, named.Name, Table.DecimalMark) : null;

    /// <summary>A date that is not far in the future, which settles the century of a two-digit year.</summary>
    public DateOnly? Date(Column? column) => Date(column, DateText.FirstPastYear);

    /// <summary>A maturity or another date that may be decades ahead.</summary>
    public DateOnly? FutureDate(Column? column) => Date(column, DateText.FirstFutureYear);

    /// <summary>With a unit, a bare number is a tenor in it.</summary>
    public DateOrTenor? DateOrTenor(Column? column, string? unit = null)
    {
        if (column is null || Text(column) is not { } text)
            return null;
        if ((TenorText.Parse(text) ?? (unit is null ? null : TenorText.Parse(text, unit))) is { } tenor)
            return new DateOrTenor(tenor);
        return DateText.Split(text) is { } parts
            ? Resolve(parts, text, column, DateText.FirstFutureYear)
            : throw CellText.Bad(column.Name, text, "is neither a date such as 2031-05-15 nor a tenor such as 6M or 10Y");
    }

    public bool Flag(Column? column) => (column, Text(column)) is ({ } named, { } text) && text.ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "t" or "1" or "1.0" or "x" => true,
        "false" or "no" or "n" or "f" or "0" or "0.0" => false,
        _ => throw CellText.Bad(named.Name, text, "is neither yes nor no"),
    };

    /// <summary>Reads a date from part of a cell of that column.</summary>
    public DateOnly Date(string text, Column column, int firstYear = DateText.FirstPastYear) =>
        Resolve(
            DateText.Split(text) ?? throw CellText.Bad(column.Name, text, "is not a date such as 2031-05-15"),
            text,
            column,
            firstYear);

    private DateOnly? Date(Column? column, int firstYear) =>
        (column, Text(column)) is ({ } named, { } text) ? Date(text, named, firstYear) : null;

    private DateOnly Resolve(DateParts parts, string text, Column column, int firstYear)
    {
        var order = parts.IsOrderOpen ? Table.DateOrderOf(column) : null;
        if (order is null && parts.IsAmbiguous)
            throw Table.Fault(Line, DateText.AmbiguityOf(column.Name, text));
        return Require.Supported(
            parts.ToDate(order, firstYear) ?? throw CellText.Bad(column.Name, text, "is not a day of the calendar"), column.Name);
    }
}
