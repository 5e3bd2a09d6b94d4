using System.Globalization;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.GSec;

namespace CurveEngine.Files;

/// <summary>The cells that several of the valuation's files have.</summary>
internal static class GsecCells
{
    private const double MaxCrore = 1e6;

    private static readonly string[] MonthFormats =
        ["yyyy M", "yyyyMM", "M yyyy", "yyyy MMM", "MMM yyyy", "MMMM yyyy", "MMM yy", "MMMM yy", "MMMyyyy", "MMMyy"];

    /// <summary>The market's other words for a choice.</summary>
    private static readonly Dictionary<Enum, string[]> Synonyms = new()
    {
        [Venue.Om] = ["NDS-OM", "order matching", "order book"],
        [Venue.Reported] = ["OTC", "over the counter", "reported deal", "NDS-OM reported"],
        [SecurityType.Bond] = ["fixed", "fixed coupon", "fixed rate bond"],
        [SecurityType.Bill] = ["T-bill", "treasury bill"],
        [SecurityType.Frb] = ["floater", "floating", "floating rate bond"],
        [SecurityType.Iib] = ["inflation-indexed", "inflation-indexed bond"],
        [RateKind.Overnight] = ["O/N"],
    };

    public static double RatePct(Record record, RateColumn column, string field) =>
        OptionalRatePct(record, column, field) ?? throw Record.Missing(field);

    public static double? OptionalRatePct(Record record, RateColumn column, string field) =>
        column.Pct(record) is { } pct ? Require.Within(pct, -10, 50, field) : null;

    /// <summary>An amount in rupees, in place of crore, is far over the limit.</summary>
    public static double? Crore(Record record, Column? column) => (column, record.Amount(column)) is ({ } named, { } amount)
        ? Require.Within(amount, 0, MaxCrore, $"{named.Name}, in crore,")
        : null;

    public static int? Count(Record record, Column? column) => (column, record.Amount(column)) is ({ } named, { } count)
        ? double.IsInteger(count) && count is >= 0 and <= 1e6
            ? (int)count
            : throw new InputException($"{named.Name} {count} is not a whole number from 0 to a million")
        : null;

    public static T? Choice<T>(Record record, Column? column) where T : struct, Enum
    {
        if ((column, record.Text(column)) is not ({ } named, { } text))
            return null;
        var key = Header.Key(text);
        bool IsMeant(T value) =>
            Synonyms.GetValueOrDefault(value, []).Prepend(Names.Of(value)).Any(name => Header.Key(name) == key);
        return Enum.GetValues<T>().Where(IsMeant).Cast<T?>().FirstOrDefault()
            ?? throw CellText.Bad(named.Name, text, $"is not one of {string.Join(", ", Names.All<T>())}");
    }

    /// <summary>The first day of a month, which is given by itself or by any of its days.</summary>
    public static DateOnly? Month(Record record, Column? column)
    {
        if ((column, record.Text(column)) is not ({ } named, { } text))
            return null;
        if (DateText.Split(text) is not null)
            return ValuationDay.MonthOf(record.Date(text, named));

        var words = CellText.Plain(text).Split([' ', '-', '/', '.', ',', '\''], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Equals("Sept", StringComparison.OrdinalIgnoreCase) ? "Sep" : word);
        return DateOnly.TryParseExact(
            string.Join(' ', words), MonthFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var first)
            ? Require.Supported(first, named.Name)
            : throw CellText.Bad(named.Name, text, "is not a month such as 2025-06, Jun-25 or June 2025");
    }
}
