using System.Text.Json;

namespace CurveEngine;

/// <summary>The one spelling of enum values in flags, files and JSON: <c>NelsonSiegel</c> is <c>nelson-siegel</c>.</summary>
internal static class Names
{
    public static string Of<T>(T value) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IEnumerable<string> All<T>() where T : struct, Enum => Enum.GetValues<T>().Select(Of);

    /// <summary>The first few of a list, for a message.</summary>
    public static string Some(IEnumerable<string> names, int max = 8)
    {
        var all = names.ToArray();
        return string.Join(", ", all.Take(max)) + (all.Length > max ? $" and {all.Length - max} more" : "");
    }

    public static T Parse<T>(string text, string field) where T : struct, Enum
    {
        foreach (var value in Enum.GetValues<T>())
        {
            if (Of(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                return value;
        }

        throw new InputException($"{field} '{text}' is not one of {string.Join(", ", All<T>())}");
    }
}
