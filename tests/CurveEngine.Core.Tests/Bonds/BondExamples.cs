using System.Globalization;
using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Bonds;

internal static class BondExamples
{
    public static Instrument Terms(double couponPct, string maturity, string? dated = null, string? firstCoupon = null) =>
        Instrument.Bond("X", couponPct, Date(maturity)) with
        {
            Dated = dated is null ? null : Date(dated),
            FirstCoupon = firstCoupon is null ? null : Date(firstCoupon),
        };

    public static SettledBond Treasury(Instrument terms, string settle, YieldConvention? convention = null) =>
        new(terms, Market.UsTreasury, Date(settle), convention);

    public static SettledBond Gilt(Instrument terms, string settle, YieldConvention? convention = null) =>
        new(terms, Market.UkGilt, Date(settle), convention);

    /// <summary>A bond that settles on a coupon date.</summary>
    public static SettledBond Undated(double couponPct, int frequency, int months) =>
        Treasury(Terms(couponPct, $"{Date("2001-01-15").AddMonths(months):O}") with { Frequency = frequency }, "2001-01-15");

    public static SettledBond Bill(string settle, int days, Market? market = null) =>
        new(new("B", InstrumentType.Bill) { Maturity = Date(settle).AddDays(days) }, market ?? Market.UsTreasury, Date(settle));

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The rows of a delimited file whose cells hold no delimiter, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string path, char delimiter = ',')
    {
        var lines = File.ReadLines(TestFiles.Find(path)).Select(line => line.Replace("\"", "").Split(delimiter)).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
