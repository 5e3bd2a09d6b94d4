using System.Globalization;

namespace CurveEngine.Dates;

/// <summary>Day and month arithmetic that needs no holiday calendar.</summary>
internal static class DateMath
{
    public static DateOnly? ParseIso(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    public static int DaysUntil(this DateOnly start, DateOnly end) => end.DayNumber - start.DayNumber;

    /// <summary>ACT/365F, the time axis of every curve.</summary>
    public static double YearsUntil(this DateOnly start, DateOnly end) => start.DaysUntil(end) / 365.0;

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
