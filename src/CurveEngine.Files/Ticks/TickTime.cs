using System.Globalization;
using System.Text.RegularExpressions;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>A tick's time with only what the file says of it.</summary>
/// <param name="Date">From the time's own cell or the row's date column.</param>
/// <param name="TimeOfDay">The time on the clock.</param>
/// <param name="Offset">The clock's offset from UTC. If absent, the clock is the market's.</param>
internal readonly partial record struct TickTime(DateOnly? Date, TimeOnly TimeOfDay, TimeSpan? Offset)
{
    /// <summary>The instant, taking what the file leaves open from the market's zone and the trade date.</summary>
    public DateTimeOffset ToInstant(TimeZoneInfo marketZone, DateOnly? tradeDate)
    {
        var date = Date ?? tradeDate ?? throw new InputException($"time {TimeOfDay:HH:mm:ss} has no date; give --date");
        var local = date.ToDateTime(TimeOfDay);
        return new DateTimeOffset(local, Offset ?? marketZone.GetUtcOffset(local));
    }

    /// <summary>Whether the column's name, such as <c>time_utc</c>, puts its times in UTC.</summary>
    public static bool IsUtc(Header header, Column column) =>
        Header.Key(header.Row[column.Index]).EndsWith("utc", StringComparison.Ordinal);

    /// <summary>Reads a time of day, a timestamp, an Excel date with a fraction, or a count since 1970.</summary>
    public static TickTime Parse(string text, Record record, Column column)
    {
        if (text.Length == 8
            && TimeOnly.TryParseExact(text, "HH:mm:ss", CultureInfo.InvariantCulture, DateTimeStyles.None, out var plain))
            return new TickTime(null, plain, null);
        if (text.Length <= 60 && Pattern().Match(CellText.Plain(text)) is { Success: true } match)
        {
            var date = match.Groups["date"].Success ? record.Date(match.Groups["date"].Value, column) : (DateOnly?)null;
            return FromClock(date, match) ?? throw CellText.Bad(column.Name, text, "is not a time on the clock");
        }

        if (decimal.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && FromNumber(number) is { } time)
            return time;
        return !text.Contains(':') && DateText.Split(text) is not null
            ? new TickTime(record.Date(text, column), TimeOnly.MinValue, null)
            : throw CellText.Bad(
                column.Name, text, "is not a time such as 15:30:00, 2024-12-02 15:30:00 or 2024-12-02T20:30:00Z");
    }

    private static TickTime? FromClock(DateOnly? date, Match match)
    {
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (hour, half) = (Part("h"), match.Groups["half"]);
        var offset = new TimeSpan(Part("oh"), Part("om"), 0);
        if (hour > (half.Success ? 12 : 23) || Part("m") > 59 || Part("s") > 59 || Part("om") > 59 || offset.TotalHours > 14)
            return null;

        if (half.Success)
            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        var fraction = long.Parse(match.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var time = new TimeOnly(hour, Part("m"), Part("s")).Add(TimeSpan.FromTicks(fraction));
        return new TickTime(
            date, time, !match.Groups["zone"].Success ? null : match.Groups["sign"].Value == "-" ? -offset : offset);
    }

    /// <summary>The ranges, 1973 to 2128 in each unit, lie far apart, so the size tells the unit.</summary>
    private static TickTime? FromNumber(decimal number)
    {
        static TickTime Of(DateTime time, TimeSpan? offset) =>
            new(DateOnly.FromDateTime(time), TimeOnly.FromDateTime(time), offset);
        if (number is > 0 and < 1)
            return Of(DateTime.FromOADate((double)number), null) with { Date = null };
        if (number is >= 25_000 and < 80_000 && number.Scale > 0)
            return Of(DateTime.FromOADate((double)number), null);
        for (var perSecond = 1m; perSecond <= 1e9m; perSecond *= 1000)
        {
            if (number / perSecond is >= 1e8m and < 5e9m and var seconds)
                return Of(DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond)), TimeSpan.Zero);
        }

        return null;
    }

    [GeneratedRegex(
        """
        ^((?<date>.{6,}?) (T|,?\ +|-))??
        (?<h>[0-9]{1,2}) : (?<m>[0-9]{2}) (: (?<s>[0-9]{2}) ([.,] (?<fraction>[0-9]+))?)? (\ ? (?<half>[ap]) \.?m\.?)?
        (\ ? (?<zone>Z | UTC | GMT | (UTC|GMT)? (?<sign>[-+]) (?<oh>[0-9]{2}) (:? (?<om>[0-9]{2}))?))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
