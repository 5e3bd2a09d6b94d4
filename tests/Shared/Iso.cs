using System.Globalization;

namespace CurveEngine.Tests;

internal static class Iso
{
    public static DateOnly Date(string text) => DateOnly.ParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture);
}
