using System.Text.RegularExpressions;
using CurveEngine.Files.Cells;

namespace CurveEngine.Files.Tables;

/// <summary>The day of a file's prices, and where it was found, worded to follow "taken from".</summary>
internal sealed partial record FileDate(DateOnly Date, string Origin)
{
    /// <summary>The date that a title labels as the day of the prices, or else the only date in the file's name.</summary>
    public static FileDate? OutsideRows(Table table)
    {
        foreach (var row in table.TitleRows)
        {
            var label = Label().Match(string.Join(' ', row.Cells).Trim());
            if (DateText.ParseAlone(label.Groups["date"].Value, table.Options.DateOrder) is { } date)
                return new FileDate(date, $"the file's title on line {row.Line}");
        }

        return InName(table.File.Name) is { } named ? new FileDate(named, "the file's name") : null;
    }

    public static DateOnly? InName(string path)
    {
        var dates = NamedDate().Matches(Path.GetFileName(path))
            .Select(match => DateText.ParseAlone(match.Value.Replace('_', '-'), order: null))
            .OfType<DateOnly>()
            .Distinct();
        return dates.ToArray() is [var only] ? only : null;
    }

    // A bare date in a title may be the day of the export, so it does not count.
    [GeneratedRegex(
        @"\b(as of|as at|prices for|trade date|quote date|close of business)\s*:?\s*(?<date>.{6,30})$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(@"(?<![0-9])(19|20)[0-9]{2}([-_.]?)[01][0-9]\2[0-3][0-9](?![0-9])")]
    private static partial Regex NamedDate();
}
