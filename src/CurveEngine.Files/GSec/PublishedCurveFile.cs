using CurveEngine.Dates;
using CurveEngine.Files.Cells;
using CurveEngine.Files.Tables;

namespace CurveEngine.Files;

/// <summary>Semiannual rates at a 30E/360 time.</summary>
internal sealed record PublishedPoint(double Tenor, double ZeroPct, double ParPct, int Line);

/// <summary>Reads a G-Sec curve as its administrator publishes it, or as we write it. One bad row fails the file.</summary>
internal static class PublishedCurveFile
{
    private static readonly string[] TenorNames = ["tenor", "tenor (year)", "tenor (years)"];
    private static readonly string[] ZeroNames = ["zero_semi", "zero coupon% (semi-annual)"];
    private static readonly string[] ParNames = ["par_semi", "ytm% p.a.(semi-annual)"];

    public static PublishedPoint[] Read(InputFile file) =>
        TryRead(file) ?? throw Table.NoHeader(file, "tenor, zero_semi and par_semi");

    /// <summary>Null for a file of another layout.</summary>
    public static PublishedPoint[]? TryRead(InputFile file)
    {
        if (Table.Find(file, header => header.Has(TenorNames) && header.Has(ZeroNames) && header.Has(ParNames)) is not { } table)
            return null;

        var tenor = table.RequiredColumn(TenorNames);
        var rates = RateColumn.Of(table, [table.Column(ZeroNames), table.Column(ParNames)], table.Sample, reachesTenYears: true);
        var points = new SortedDictionary<double, PublishedPoint>();
        var rejected = table.ReadEach(tenor, record =>
        {
            var oneDay = DayCount.ThirtyE360.YearFraction(days: 1);
            var time = Require.Within(record.Number(tenor) ?? throw Record.Missing("tenor"), oneDay, 150, "tenor");
            var (zeroPct, parPct) =
                (GsecCells.RatePct(record, rates[0], "zero_semi"), GsecCells.RatePct(record, rates[1], "par_semi"));
            if (!points.TryAdd(time, new(time, zeroPct, parPct, record.Line)))
                throw new InputException($"duplicate tenor: line {points[time].Line} has the same");
        });
        if (rejected is [var first, ..])
            throw file.Fault(first.Line, first.Reason);
        return points.Count > 0 ? [.. points.Values] : throw table.NoRows();
    }

    /// <summary>
    /// The points as discount factors at ACT/365F times. Each must fall on a date, so be a whole number of months.
    /// </summary>
    public static (double Years, double DiscountFactor)[] Nodes(InputFile file, PublishedPoint[] points, DateOnly curveDate) =>
    [
        .. points.Select(point => Math.Abs((12 * point.Tenor) - Math.Round(12 * point.Tenor)) < 0.01
            ? (curveDate.YearsUntil(curveDate.AddMonths((int)Math.Round(12 * point.Tenor))),
                Math.Pow(1 + (point.ZeroPct / 200), -2 * point.Tenor))
            : throw file.Fault(point.Line, $"tenor {point.Tenor} is not a whole number of months")),
    ];
}
