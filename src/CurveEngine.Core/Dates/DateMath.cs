using System.Globalization;

namespace CurveEngine.Dates;

/// <summary>Day counts and month arithmetic that need no holiday calendar.</summary>
internal static class DateMath
{
    public static DateOnly? ParseIso(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    public static int DaysUntil(this DateOnly start, DateOnly end) => end.DayNumber - start.DayNumber;

    /// <summary>ACT/365F, the time axis of every curve.</summary>
    public static double YearsUntil(this DateOnly start, DateOnly end) => start.DaysUntil(end) / 365.0;

    public static double Actual360(DateOnly start, DateOnly end) => start.DaysUntil(end) / 360.0;

    /// <summary>30/360 bond basis.</summary>
    public static double Thirty360(DateOnly start, DateOnly end)
    {
        var startDay = Math.Min(start.Day, 30);
        var endDay = startDay == 30 ? Math.Min(end.Day, 30) : end.Day;
        return ((30 * start.MonthsUntil(end)) + endDay - startDay) / 360.0;
    }

    /// <summary>30E/360 days: a 31st counts as the 30th, and February has no rule of its own.</summary>
    public static int Days30EUntil(this DateOnly start, DateOnly end) =>
        (30 * start.MonthsUntil(end)) + Math.Min(end.Day, 30) - Math.Min(start.Day, 30);

    /// <summary>Calendar months between the two dates' months; the days are ignored.</summary>
    public static int MonthsUntil(this DateOnly start, DateOnly end) => (12 * (end.Year - start.Year)) + end.Month - start.Month;

    public static DateOnly MonthEnd(this DateOnly date) =>
        new(date.Year, date.Month, DateTime.DaysInMonth(date.Year, date.Month));

    /// <summary>Adds months; the last day of a month goes to the last day of a month.</summary>
    public static DateOnly AddMonthsKeepingMonthEnd(this DateOnly date, int months) =>
        date == date.MonthEnd() ? date.AddMonths(months).MonthEnd() : date.AddMonths(months);

    /// <summary>The first such weekday on or after the date.</summary>
    public static DateOnly OnOrAfter(this DateOnly date, DayOfWeek day) => date.AddDays((day - date.DayOfWeek + 7) % 7);

    /// <summary>The month's third Wednesday.</summary>
    public static DateOnly ImmDate(int year, int month) => new DateOnly(year, month, 15).OnOrAfter(DayOfWeek.Wednesday);

    public static DateOnly Later(DateOnly first, DateOnly second) => first > second ? first : second;
}
