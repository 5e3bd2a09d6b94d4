namespace CurveEngine;

/// <summary>Guards for numbers that come from users. Each returns the value that it checked.</summary>
internal static class Require
{
    public static double Finite(double value, string field) =>
        double.IsFinite(value) ? value : throw new InputException($"{field} {value} is not a finite number");

    public static double Positive(double value, string field) =>
        Finite(value, field) > 0 ? value : throw new InputException($"{field} {value} is not positive");

    public static double NotNegative(double value, string field) =>
        Finite(value, field) >= 0 ? value : throw new InputException($"{field} {value} is negative");

    public static double Within(double value, double low, double high, string field) =>
        value >= low && value <= high ? value : throw new InputException($"{field} {value} is outside {low} to {high}");

    public static T Defined<T>(T value, string field) where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new InputException($"{field} {value} is unknown");

    /// <summary>Keeps date arithmetic, which looks decades either way, inside the calendars.</summary>
    public static DateOnly Supported(DateOnly date, string field) =>
        date.Year is >= 1900 and <= 2200 ? date : throw new InputException($"{field} {date:O} is outside the years 1900 to 2200");
}
