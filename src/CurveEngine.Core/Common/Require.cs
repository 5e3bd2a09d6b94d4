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

    public static T OneOf<T>(T value, string field, params T[] allowed) where T : struct, Enum => allowed.Contains(value)
        ? value
        : throw new InputException($"{field} {value} is not one of {string.Join(", ", allowed)}");

    public static string NotBlank(string text, string field) =>
        string.IsNullOrWhiteSpace(text) ? throw new InputException($"{field} is missing") : text;

    public static string Currency(string code) => code.Length == 3 && code.All(char.IsAsciiLetterUpper)
        ? code
        : throw new InputException($"currency '{code}' is not an ISO code such as EUR");

    /// <summary>A lag in business days, which no market has longer than two weeks.</summary>
    public static int Lag(int days, string field) => (int)Within(days, 0, 10, field);

    /// <summary>Keeps date arithmetic, which looks decades either way, inside the calendars.</summary>
    public static DateOnly Supported(DateOnly date, string field) =>
        date.Year is >= 1900 and <= 2200 ? date : throw new InputException($"{field} {date:O} is outside the years 1900 to 2200");
}
