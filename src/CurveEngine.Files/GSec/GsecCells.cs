using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;
using CurveEngine.Markets;

namespace CurveEngine.Files;

/// <summary>The cells that several of the valuation's files have.</summary>
internal static class GsecCells
{
    private const double MostCrore = 1e6;

    /// <summary>India keeps no summer time.</summary>
    private static readonly TimeSpan IndiaOffset = TimeSpan.FromHours(5.5);

    public static double RatePct(Record record, RateColumn column, string field) =>
        OptionalRatePct(record, column, field) ?? throw Record.Missing(field);

    public static double? OptionalRatePct(Record record, RateColumn column, string field) =>
        column.Pct(record) is { } pct ? Require.Within(pct, -10, 50, field) : null;

    /// <summary>An amount in rupees, in place of crore, is far over the limit.</summary>
    public static double? Crore(Record record, Column? column) => (column, record.Amount(column)) is ({ } named, { } amount)
        ? Require.Within(amount, 0, MostCrore, $"{named.Name}, in crore,")
        : null;

    public static int? Count(Record record, Column? column) => (column, record.Amount(column)) is ({ } named, { } count)
        ? double.IsInteger(count) && count is >= 0 and <= 1e6
            ? (int)count
            : throw new InputException($"{named.Name} {count} is not a whole number from 0 to a million")
        : null;

    public static T? Choice<T>(Record record, Column? column) where T : struct, Enum =>
        (column, record.Text(column)) is ({ } named, { } text)
            ? Enum.GetValues<T>().Where(value => Header.Key(Names.Of(value)) == Header.Key(text)).Cast<T?>().FirstOrDefault()
                ?? throw CellText.Bad(named.Name, text, $"is not one of {string.Join(", ", Names.All<T>())}")
            : null;

    /// <summary>A working day and a local time. A time with a zone is brought to India's.</summary>
    public static (DateOnly Date, TimeOnly Time) When(Record record, Column? date, Column time, Market market)
    {
        var stamp = TickTime.Parse(record.Text(time) ?? throw Record.Missing("time"), record, time);
        var local = (stamp.Date ?? record.Date(date) ?? throw Record.Missing("date")).ToDateTime(stamp.TimeOfDay)
            + (IndiaOffset - (stamp.Offset ?? IndiaOffset));
        var day = DateOnly.FromDateTime(local);
        if (record.Date(date) is { } given && given != day)
            throw new InputException($"time is on {day:O}, and date is {given:O}");
        return market.Calendar.IsBusinessDay(day)
            ? (day, TimeOnly.FromDateTime(local))
            : throw new InputException($"date {day:O} is not a working day");
    }
}
