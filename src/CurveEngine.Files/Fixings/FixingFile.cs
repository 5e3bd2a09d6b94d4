using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>Reads an index's daily rates, as FRED and the New York Fed publish them, or as two bare columns.</summary>
public static class FixingFile
{
    private static readonly string[] DateNames = ["date", "fixing date", "effective date", "observation date"];
    private static readonly string[] RateNames = ["rate", "rate pct", "fixing", "sofr", "value"];

    /// <summary>Reads a file, or standard input for <c>-</c>.</summary>
    /// <exception cref="InputException">The file as a whole cannot be read. A bad row is only listed.</exception>
    public static FixingTable Read(string path, ReadOptions? options = null) => Read(InputFile.Open(path, options));

    /// <summary>Reads a stream and leaves it open. The name is for messages.</summary>
    /// <exception cref="InputException">The file as a whole cannot be read. A bad row is only listed.</exception>
    public static FixingTable Read(Stream stream, string name, ReadOptions? options = null) =>
        Read(InputFile.Open(stream, name, options));

    internal static FixingTable Read(InputFile file)
    {
        var (table, date, value) = DatedValues.Find(file, DateNames, RateNames);
        if (Header.Key(value.Name).Contains("index", StringComparison.Ordinal))
            table.Warn(
                $"{CellText.Show(value.Name)} looks like the levels of a compounded index, and fixings are rates in percent");

        var rate = RateColumn.Of(table, value);
        var days = new SortedDictionary<DateOnly, (double? RatePct, int Line)>();
        var rejected = table.ReadEach(date, record =>
        {
            var (day, ratePct) = (record.Date(date) ?? throw Record.Missing("date"), rate.Pct(record));
            if (!days.TryAdd(day, (ratePct, record.Line)) && days[day].RatePct != ratePct)
                throw new InputException($"duplicate date: {day:O} has another rate on line {days[day].Line}");
        });
        if (days.Count + rejected.Count == 0)
            throw table.NoRows();

        var ratesPct = days.Where(day => day.Value.RatePct is not null)
            .ToDictionary(day => day.Key, day => day.Value.RatePct.GetValueOrDefault());
        return new FixingTable(file.Name, new SortedDictionary<DateOnly, double>(ratesPct))
        {
            Holidays = [.. days.Where(day => day.Value.RatePct is null).Select(day => day.Key)],
            Rejected = rejected,
            Warnings = table.Warnings,
        };
    }
}
