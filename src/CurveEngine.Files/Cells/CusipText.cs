using System.Text.RegularExpressions;

namespace CurveEngine.Files.Cells;

/// <summary>Finds securities' identifiers in text.</summary>
internal static partial class CusipText
{
    /// <summary>The first word that has a CUSIP's shape and check digit.</summary>
    public static string? In(string text) => Cusip().Matches(text).Select(match => match.Value).FirstOrDefault(HasCheckDigit);

    public static bool IsCusipOrIsin(string id) => In(id) == id || Isin().IsMatch(id);

    private static bool HasCheckDigit(string cusip)
    {
        var values = cusip[..8].Select((mark, place) => (char.IsAsciiDigit(mark) ? mark - '0' : mark - 'A' + 10) << (place % 2));
        return (values.Sum(value => (value / 10) + (value % 10)) + cusip[8] - '0') % 10 == 0;
    }

    [GeneratedRegex("(?<![0-9A-Za-z])[0-9]{3}[0-9A-Z]{5}[0-9](?![0-9A-Za-z])")]
    private static partial Regex Cusip();

    [GeneratedRegex("^[A-Z]{2}[0-9A-Z]{9}[0-9]$")]
    private static partial Regex Isin();
}
