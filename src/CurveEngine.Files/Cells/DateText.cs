using System.Globalization;
using System.Text.RegularExpressions;

namespace CurveEngine.Files.Cells;

/// <summary>
/// A date's numbers. Where the order is open, <paramref name="Month"/> is just the first and <paramref name="Day"/> the second.
/// </summary>
internal readonly record struct DateParts(int Year, int Month, int Day, bool IsOrderOpen = false)
{
    public bool IsAmbiguous => IsOrderOpen && Month != Day && Month is >= 1 and <= 12 && Day is >= 1 and <= 12;

    /// <summary>
    /// The date, if there is one. A two-digit year falls in the hundred years from <paramref name="firstYear"/>.
    /// </summary>
    public DateOnly? ToDate(DateOrder? order, int firstYear)
    {
        var year = Year < 100 ? firstYear + ((Year + 100 - (firstYear % 100)) % 100) : Year;
        var isDayFirst = IsOrderOpen && (order is null ? Month > 12 : order == DateOrder.Dmy);
        var (month, day) = isDayFirst ? (Day, Month) : (Month, Day);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }
}

/// <summary>Dates as people and spreadsheets write them. A time after the date is ignored.</summary>
internal static partial class DateText
{
    /// <summary>The Treasury's daily history starts in 1962.</summary>
    public const int FirstPastYear = 1960;

    /// <summary>The longest gilt matures in 2073.</summary>
    public const int FirstFutureYear = 1980;

    private static readonly DateOnly ExcelDayZero = new(1899, 12, 30);

    public static DateParts? Split(string text)
    {
        if (text.Length == 10 && DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var iso)
            && iso.Year >= 100)
            return new DateParts(iso.Year, iso.Month, iso.Day);
        if (text.Length > 60 || Pattern().Match(CellText.Plain(text)) is not { Success: true } match)
            return null;

        int Part(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
        if (match.Groups["serial"].Success)
        {
            var (year, serialMonth, day) = ExcelDayZero.AddDays(Part("serial"));
            return new DateParts(year, serialMonth, day);
        }

        if (!match.Groups["name"].Success)
            return new DateParts(Part("y"), Part("m"), Part("d"), match.Groups["open"].Success);

        var name = match.Groups["name"].Value;
        var month = Array.FindIndex(
            CultureInfo.InvariantCulture.DateTimeFormat.MonthNames,
            full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return month < 0 ? null : new DateParts(Part("y"), month + 1, Part("d"));
    }

    /// <summary>A date that has no column to go by; null if it is none, or could be two.</summary>
    public static DateOnly? ParseAlone(string text, DateOrder? order) =>
        Split(text) is { } parts && (order is not null || !parts.IsAmbiguous)
            && parts.ToDate(order, FirstPastYear) is { Year: >= 1900 and <= 2200 } date
            ? date
            : null;

    /// <summary>The first cell that can only be day first, and the first that can only be month first.</summary>
    public static ((int Line, string Text)? DayFirst, (int Line, string Text)? MonthFirst) OrderShownBy(
        IEnumerable<(int Line, string Text)> cells)
    {
        (int, string)? dayFirst = null, monthFirst = null;
        foreach (var cell in cells)
        {
            if (Split(cell.Text) is not { IsOrderOpen: true } parts || parts.ToDate(order: null, FirstPastYear) is null)
                continue;
            if (parts.Month > 12)
                dayFirst ??= cell;
            else if (parts.Day > 12)
                monthFirst ??= cell;
        }

        return (dayFirst, monthFirst);
    }

    public static string AmbiguityOf(string field, string text) =>
        $"{field} {CellText.Show(text)} could have the day or the month first, and no other date settles it; "
        + "give --date-order dmy or mdy";

    [GeneratedRegex(
        """
        ^( (?<serial>[1-9][0-9]{4}) ([.,][0-9]+)?
         | ((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\ )?
           ( (?<y>[12][0-9]{3}) (?<mark>[-/.\ ]) (?<m>[0-9]{1,2}) \k<mark> (?<d>[0-9]{1,2})
           | (?<y>[12][0-9]{3}) (?<m>[0-9]{2}) (?<d>[0-9]{2}) (\.0)?
           | (?<y>[12][0-9]{3}) [-/.\ ] (?<name>[a-z]{3,9}) [-/.\ ] (?<d>[0-9]{1,2})
           | (?<open>(?<m>[0-9]{1,2}) (?<mark>[-/.]) (?<d>[0-9]{1,2})) \k<mark> (?<y>[12][0-9]{3}|[0-9]{2})
           | (?<d>[0-9]{1,2}) (st|nd|rd|th|\.)? [-/\ ]? (?<name>[a-z]{3,9}) [.,]? [-/\ ]? (?<y>[12][0-9]{3}|[0-9]{2})
           | (?<name>[a-z]{3,9}) \.? [-/\ ] (?<d>[0-9]{1,2}) (st|nd|rd|th)? (,\ ?|[-/\ ]) (?<y>[12][0-9]{3}|[0-9]{2}) )
           ((T|,?\ +) [0-9]{1,2}:[0-9]{2} [-+0-9:.,\ a-z]*)? )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
