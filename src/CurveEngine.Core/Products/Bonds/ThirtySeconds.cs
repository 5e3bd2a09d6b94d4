using System.Globalization;
using System.Text.RegularExpressions;

namespace CurveEngine.Bonds;

/// <summary>Prices written in points and 32nds.</summary>
public static partial class ThirtySeconds
{
    private const string FuturesDigits = "01235678";

    /// <summary>
    /// Reads a cash price such as <c>99-16</c>, <c>99:16+</c> or <c>99'162</c>. A plus is half a 32nd, and a third digit counts
    /// eighths of one.
    /// </summary>
    public static double Parse(string text) => Read(text, "01234567");

    /// <summary>Reads a futures price, whose third digit is the fraction's first decimal: 2 is a quarter, 5 a half.</summary>
    public static double ParseFutures(string text) => Read(text, FuturesDigits);

    /// <summary>Writes a cash price to the nearest eighth of a 32nd.</summary>
    public static string Format(double price) => Write(price, "0123+567");

    /// <summary>Writes a futures price to the nearest eighth of a 32nd, as <see cref="ParseFutures"/> reads it.</summary>
    public static string FormatFutures(double price) => Write(price, FuturesDigits);

    /// <summary>Whether the text has the shape of a price in 32nds, valid or not.</summary>
    internal static bool HasShape(string text) => Pattern().IsMatch(text);

    private static string Write(double price, string digitOfEighth)
    {
        var (points, eighths) = Math.DivRem((int)Math.Round(Require.Within(price, 0, 9999, "price") * 256), 256);
        return $"{points}-{eighths / 8:00}{(eighths % 8 == 0 ? "" : digitOfEighth[eighths % 8])}";
    }

    private static double Read(string text, string digitOfEighth)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
            throw new InputException($"'{text}' is not a price in 32nds such as 99-16, 99-16+ or 99-162");

        var thirtySeconds = int.Parse(match.Groups["ticks"].ValueSpan, CultureInfo.InvariantCulture);
        if (thirtySeconds > 31)
            throw new InputException($"'{text}' has {thirtySeconds} 32nds; 00 to 31 is expected");

        var eighths = match.Groups["fraction"].Value switch
        {
            "" => 0,
            "¼" => 2,
            "+" or "½" => 4,
            "¾" => 6,
            var digit => digitOfEighth.IndexOf(digit, StringComparison.Ordinal),
        };
        if (eighths < 0)
            throw new InputException($"'{text}' ends in a digit that is not one of {digitOfEighth}, the eighths of a 32nd");
        var points = int.Parse(match.Groups["points"].ValueSpan, CultureInfo.InvariantCulture);
        return points + (thirtySeconds / 32.0) + (eighths / 256.0);
    }

    [GeneratedRegex(@"^\s*(?<points>[0-9]{1,4})[-:'’–](?<ticks>[0-9]{2})(?<fraction>[0-9+¼½¾]?)\s*$")]
    private static partial Regex Pattern();
}
