using System.Globalization;
using System.Text.RegularExpressions;

namespace CurveEngine.Dates;

/// <summary>A length of time in whole months and days, written like <c>1W</c>, <c>18M</c> or <c>1Y6M</c>.</summary>
public readonly partial record struct Tenor
{
    private const int MaxYears = 150;

    private Tenor(int months, int days) => (Months, Days) = (months, days);

    /// <summary>The whole months; a year is twelve.</summary>
    public int Months { get; }

    /// <summary>The calendar days after those months; a week is seven.</summary>
    public int Days { get; }

    /// <summary>A tenor of up to 150 years.</summary>
    public static Tenor FromYears(int years) => FromMonths(12 * (int)Require.Within(years, 0, MaxYears, "years"));

    /// <summary>A tenor of up to 1,800 months.</summary>
    public static Tenor FromMonths(int months) => new((int)Require.Within(months, 0, 12 * MaxYears, "months"), 0);

    /// <summary>A tenor in calendar days.</summary>
    public static Tenor FromDays(int days) => new(0, (int)Require.Within(days, 0, 365 * MaxYears, "days"));

    /// <summary>Reads a tenor, or throws an <see cref="InputException"/>.</summary>
    public static Tenor Parse(string text) =>
        TryParse(text, out var tenor) ? tenor : throw new InputException($"'{text}' is not a tenor such as 1W, 6M or 10Y");

    /// <summary>Reads <c>10Y</c>, <c>1Y6M</c>, <c>2.5Y</c> and spelled-out units such as <c>3 Mo</c> or <c>7 days</c>.</summary>
    public static bool TryParse(string text, out Tenor tenor)
    {
        tenor = default;
        var match = Pattern().Match(text);
        if (!match.Success)
            return false;

        double Part(string name) =>
            match.Groups[name].Success ? double.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

        var months = (12 * Part("y")) + Part("m");
        var days = (7 * Part("w")) + Part("d");
        if (!double.IsInteger(months) || (months / 12) + (days / 365) > MaxYears)
            return false;

        tenor = new Tenor((int)months, (int)days);
        return true;
    }

    /// <summary>The date this long after <paramref name="start"/>, not moved for holidays.</summary>
    public DateOnly After(DateOnly start) => start.AddMonths(Months).AddDays(Days);

    /// <summary>The shortest spelling that <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        var months = Months == 0 ? "" : Months % 12 == 0 ? $"{Months / 12}Y" : $"{Months}M";
        var days = Days == 0 ? "" : Days % 7 == 0 ? $"{Days / 7}W" : $"{Days}D";
        return Months + Days == 0 ? "0D" : months + days;
    }

    [GeneratedRegex(
        @"^\s*(?=[0-9])((?<y>[0-9]{1,3}(\.[0-9]{1,2})?)[ -]?y(r|ear)?s?\s*)?((?<m>[0-9]{1,4})[ -]?m(o|th|onth)?s?\s*)?"
        + @"((?<w>[0-9]{1,4})[ -]?w(k|eek)?s?\s*)?((?<d>[0-9]{1,5})[ -]?d(ay)?s?\s*)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
