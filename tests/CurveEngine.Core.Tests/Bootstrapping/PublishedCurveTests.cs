using System.Globalization;
using CurveEngine.Curves;
using CurveEngine.Files;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class PublishedCurveTests
{
    [SkippableTheory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void The_2011_strip_reprices_and_lists_the_swap_that_it_overlaps(Interpolation interpolation)
    {
        var quotes = QuoteSet.Read("data/money-market/eurodollar-2011-12-13.csv", Market.UsdLibor, "2011-12-13");
        var fit = quotes.With(interpolation).ExactFit();
        Assert.Equal(["LIBOR3M", "SWAP2Y"], fit.Excluded.Select(one => one.Id));
        Assert.Equal(18, fit.Used);
        Assert.All(
            Enumerable.Range(0, 3 * 365), day => Assert.InRange(fit.Curve.InstantaneousForward(day / 365.0).Pct, 0.5, 1.5));
    }

    [Theory]
    [InlineData("none", 0.98335056, 0.94171274, 0.74040908, 0.58397628)]
    [InlineData("ho-lee:0.01", 0.98335076, 0.94173003, 0.74200394, 0.59067394)]
    [InlineData("hull-white:0.01:0.03", 0.98335076, 0.94172961, 0.74183398, 0.58948794)]
    public void The_1998_strip_gives_the_known_factors_under_each_convexity_model(string convexity, params double[] factors)
    {
        var fit = QuoteSet.Strip1998.With(curve => curve with { Convexity = ConvexityModel.Parse(convexity) }).ExactFit();
        string[] dates = ["1998-06-17", "1998-09-16", "1999-06-16", "2003-06-18", "2007-03-21"];
        foreach (var (date, factor) in dates.Zip([0.99749414, .. factors]))
            Assert.Equal(factor, fit.Curve.DiscountFactor(Date(date)), 1e-8);
        Assert.Equal(35, fit.Used);
        Assert.Equal(3, fit.Excluded.Count(one => one.Reason.Contains("serial")));
    }

    [SkippableFact]
    public void Sofr_swaps_give_the_vendors_discount_factors()
    {
        var curve = QuoteSet.Read("data/money-market/sofr-ois-2026-07-21.csv", Market.UsdSofr, "2026-07-21").ExactFit().Curve;
        var rows = File.ReadAllLines(TestFiles.Shared("data/published-curves/sofr-vendor-2026-07-21.csv"))[1..];
        Assert.Equal(32, rows.Length);
        foreach (var cells in rows.Select(row => row.Split(',')))
            Assert.Equal(double.Parse(cells[3], CultureInfo.InvariantCulture), curve.DiscountFactor(Date(cells[0])), 1e-6);
    }

    [SkippableTheory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Every_par_curve_from_1990_to_2024_reprices(Interpolation interpolation)
    {
        var days = ParHistory.Days;
        var failures = days.AsParallel().Select(quotes =>
        {
            try
            {
                var fit = quotes.With(interpolation).Fit();
                var worstBp = fit.Instruments.Max(one => Math.Abs(one.ErrorBp));
                return fit.Used == quotes.Quotes.Count && worstBp < 1e-6 ? null : $"{quotes.Day.GivenTradeDate:O}: {worstBp} bp";
            }
            catch (CalibrationException error)
            {
                return $"{quotes.Day.GivenTradeDate:O}: {error.Message}";
            }
        });
        Assert.Equal("", string.Join('\n', failures.OfType<string>()));
        Assert.Equal(8756, days.Length);
    }

    // On equal months, 38 days have a negative forward. Others have one of exactly 0, which real month lengths tip either way.
    [SkippableFact]
    public void The_38_par_curves_with_a_negative_forward_say_so()
    {
        var days = ParHistory.Days.AsParallel()
            .Select(quotes => (Rise: LargestRiseInFirstYear(quotes), Warns: quotes.Fit().Warnings.Count > 0)).ToArray();
        Assert.Equal(Enumerable.Repeat(true, 38), days.Where(day => day.Rise > 1e-14).Select(day => day.Warns));
        Assert.DoesNotContain(days, day => day is { Rise: < -1e-14, Warns: true });
    }

    /// <summary>Of the discount factor from one tenor to the next, in closed form with t = months / 12.</summary>
    private static double LargestRiseInFirstYear(QuoteSet quotes)
    {
        var rates = quotes.Definition.Instruments.ToDictionary(
            terms => terms.Maturity?.Tenor?.Months ?? 0, terms => quotes.Quotes[terms.Id].Value.GetValueOrDefault() / 100);
        double Factor(int months) =>
            months < 12 ? 1 / (1 + (rates[months] * months / 12)) : (1 - (rates[12] / 2 * Factor(6))) / (1 + (rates[12] / 2));
        double[] factors = [1, .. rates.Keys.Where(months => months <= 12).Order().Select(Factor)];
        return factors.Zip(factors[1..], (before, after) => after - before).Max();
    }

    private static class ParHistory
    {
        public static QuoteSet[] Days => field ??=
        [
            .. QuoteFile.Read(TestFiles.Shared("data/published-curves/treasury-par-yields-1990-2024.csv")).Rows
                .GroupBy(row => row.Date.GetValueOrDefault())
                .Select(day => QuoteSet.Of([.. day], Market.UsTreasury, TradingDay.Traded(day.Key))),
        ];
    }
}
