namespace CurveEngine.Dates;

/// <summary>The day counts that an instrument's terms can name.</summary>
internal static class DayCountNames
{
    public const string Actual360 = "act/360";
    public const string Actual365Fixed = "act/365f";
    public const string ActualActual = "act/act";
    public const string Thirty360 = "30/360";
    public const string ThirtyE360 = "30e/360";

    public static IReadOnlyList<string> All { get; } = [Actual360, Actual365Fixed, ActualActual, Thirty360, ThirtyE360];

    /// <summary>Null for ACT/ACT, which needs a schedule.</summary>
    public static Func<DateOnly, DateOnly, double>? YearFraction(string name) => name switch
    {
        Actual360 => DateMath.Actual360,
        Actual365Fixed => DateMath.YearsUntil,
        Thirty360 => DateMath.Thirty360,
        ThirtyE360 => (start, end) => start.Days30EUntil(end) / 360.0,
        _ => null,
    };
}
