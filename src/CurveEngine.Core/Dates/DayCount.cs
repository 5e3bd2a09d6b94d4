namespace CurveEngine.Dates;

/// <summary>How a period's days become a fraction of a year.</summary>
public enum DayCount
{
    /// <summary>ACT/360.</summary>
    Actual360,

    /// <summary>ACT/365F.</summary>
    Actual365Fixed,

    /// <summary>30/360 bond basis: an end on a 31st counts as the 30th only after a start on a 30th or 31st.</summary>
    Thirty360,

    /// <summary>30E/360: any 31st counts as the 30th, and February has no rule of its own.</summary>
    ThirtyE360,

    /// <summary>ACT/ACT (ICMA), for bonds alone: the days over those of the coupon period.</summary>
    ActualActualIcma,
}

/// <summary>The day counts' names, and the arithmetic of those whose year has a fixed length.</summary>
internal static class DayCounts
{
    /// <summary>The spelling in files, messages and calls.</summary>
    public static string Name(this DayCount dayCount) => dayCount switch
    {
        DayCount.Actual360 => "act/360",
        DayCount.Actual365Fixed => "act/365f",
        DayCount.Thirty360 => "30/360",
        DayCount.ThirtyE360 => "30e/360",
        DayCount.ActualActualIcma => "act/act",
        _ => $"{dayCount}",
    };

    public static DayCount Parse(string text)
    {
        var all = Enum.GetValues<DayCount>();
        var found = Array.FindIndex(all, one => one.Name().Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return found >= 0
            ? all[found]
            : throw new InputException($"day_count '{text}' is not one of {string.Join(", ", all.Select(Name))}");
    }

    public static int DaysPerYear(this DayCount dayCount) => dayCount switch
    {
        DayCount.Actual360 or DayCount.Thirty360 or DayCount.ThirtyE360 => 360,
        DayCount.Actual365Fixed => 365,
        _ => throw new ArgumentOutOfRangeException(nameof(dayCount), dayCount, "Its year depends on a coupon period."),
    };

    public static int Days(this DayCount dayCount, DateOnly start, DateOnly end)
    {
        if (dayCount is not (DayCount.Thirty360 or DayCount.ThirtyE360))
            return start.DaysUntil(end);

        var startDay = Math.Min(start.Day, 30);
        var endDay = dayCount == DayCount.ThirtyE360 || startDay == 30 ? Math.Min(end.Day, 30) : end.Day;
        return (30 * start.MonthsUntil(end)) + endDay - startDay;
    }

    public static double YearFraction(this DayCount dayCount, DateOnly start, DateOnly end) =>
        dayCount.YearFraction(dayCount.Days(start, end));

    public static double YearFraction(this DayCount dayCount, double days) => days / dayCount.DaysPerYear();

    /// <summary>The simple yearly rate at which 1 earns that interest in that many days.</summary>
    public static double RatePct(this DayCount dayCount, double interest, double days) =>
        interest * (100 * dayCount.DaysPerYear()) / days;

    /// <summary>What 1 earns at a simple yearly rate in that many days.</summary>
    public static double Interest(this DayCount dayCount, double ratePct, double days) =>
        ratePct * days / (100 * dayCount.DaysPerYear());
}
