using System.Globalization;
using CurveEngine.Dates;

namespace CurveEngine.Requests;

/// <summary>Reads the numbers and dates in fields.</summary>
internal static class Literal
{
    /// <summary>A decimal with a point, or a fraction such as 1/32.</summary>
    public static double Number(string text)
    {
        static double Part(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        var value = text.Split('/') is [var top, var bottom] ? Part(top) / Part(bottom) : Part(text);
        return double.IsFinite(value) ? value : throw new InputException($"'{text}' is not a number such as 4.25");
    }

    public static DateOnly Date(string text) =>
        DateMath.ParseIso(text.Trim()) is { } date
            ? Require.Supported(date, "date")
            : throw new InputException($"'{text}' is not a date such as 2024-02-07");

    /// <summary>The items of a list that is written with commas.</summary>
    public static string[] Items(string text) => text.Split(',', StringSplitOptions.TrimEntries);
}
