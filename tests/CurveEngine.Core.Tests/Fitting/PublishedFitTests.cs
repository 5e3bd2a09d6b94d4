using System.Globalization;
using CurveEngine.Analytics;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Fitting;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.Fitting.KnownCurveTests;

namespace CurveEngine.Core.Tests.Fitting;

public class PublishedFitTests
{
    // The default of every method but the G-Sec spline, whose equal weights hardly see a short bond's yield.
    private static readonly FitSettings ByDuration = new() { Weights = FitWeights.Duration };

    [SkippableFact]
    public void Svensson_reaches_the_best_known_minimum_on_324_Treasuries()
    {
        var book = BondBook.FedInvest;
        var fit = book.Fit();

        Assert.Equal((CurveMethod.Svensson, 324), (fit.Method, fit.Used));
        Assert.Equal(book.Definition.Instruments.Count - 324, fit.Excluded.Count);
        Assert.Equal(4.093, fit.RmseBp, 0.0005);
        Assert.Equal(
            [4.804, 4.363, 4.017, 4.149, 4.402, 4.407],
            new[] { 1.0, 2, 5, 10, 20, 30 }.Select(years => fit.Curve.ZeroRate(years).Pct),
            Within(0.001));
        Assert.InRange(GapToFedBp(fit.Curve, "2024-02-07", 25), 0, 4);
        Assert.InRange(GapToFedBp(fit.Curve, "2024-02-07", 30), 0, 7);
    }

    [SkippableFact]
    public void A_B_spline_on_the_benchmark_terms_gives_the_known_error() => Assert.Equal(
        2.56, BondBook.FedInvest.By(CurveMethod.BSpline, new() { KnotYears = [1, 2, 3, 5, 7, 10, 15, 20] }).Fit().RmseBp, 0.005);

    [SkippableTheory]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.SmoothingSpline)]
    public void The_log_splines_are_close_and_smooth_at_their_defaults(CurveMethod method)
    {
        var fit = BondBook.FedInvest.By(method).Fit();
        var forwardsPct = Enumerable.Range(3, 358).Select(month => fit.Curve.InstantaneousForward(month / 12.0).Pct);

        Assert.Equal(324, fit.Used);
        Assert.InRange(fit.RmseBp, 0, 3);
        Assert.All(forwardsPct, forward => Assert.InRange(forward, 2.5, 6));
        Assert.InRange(new ForwardShape(fit.Curve).Reversals, 0, 6);
    }

    [SkippableTheory]
    [InlineData("crsp-2006-12-29.xlsx", "2006-12-29")]
    [InlineData("crsp-2020-12-31.xlsx", "2020-12-31")]
    [InlineData("crsp-2023-06-30.xlsx", "2023-06-30")]
    [InlineData("newspaper-2024-07-22.txt", "2024-07-22")]
    [InlineData("newspaper-2024-07-23.txt", "2024-07-23")]
    public void Svensson_is_within_10_bp_of_the_Federal_Reserve(string file, string day) =>
        Assert.InRange(GapToFedBp(BondBook.Read($"data/treasury/{file}").Fit().Curve, day, 20), 0, 10);

    // The page has the first at 3.643 %, beside bonds of the same day at 5.200 and 5.318. The second is a known misprint.
    [SkippableTheory]
    [ClassData(typeof(EveryFittedMethod))]
    public void The_newspaper_has_two_outliers(CurveMethod method) => Assert.Equal(
        ["T-7.5-2024-11-15", "T-3.375-2025-03-31"],
        BondBook.Read("data/treasury/newspaper-2024-07-22.txt").By(method, ByDuration).Fit().Outliers());

    // The publisher's own yields of the 4.5 % gilt of 2034 and the 2.2 % Bund of 2034.
    [SkippableTheory]
    [InlineData("uk-gilt", "2034-09-07", 4.5, 4.558793)]
    [InlineData("de-bund", "2034-02-15", 2.2, 2.592714)]
    public void Every_method_fits_gilts_and_Bunds(string market, string maturity, double couponPct, double yieldPct)
    {
        var book = BondBook.Read("data/europe/closing-prices-2025-08-20.csv", Market.Parse(market));
        var id = book.Definition.Instruments.Single(terms => terms.CouponPct == couponPct && terms.Maturity == Date(maturity)).Id;
        Assert.All(BondBook.Methods, method =>
        {
            var fit = book.By(method, ByDuration).Fit();

            // The 0.125 % gilt of 2026 yields far less than its neighbours, and one knot a year does not bend to it.
            Assert.Equal(
                market == "uk-gilt" && method == CurveMethod.GsecSpline ? "GB00BL68HJ26" : "", string.Concat(fit.Outliers()));
            Assert.Equal(yieldPct, fit.Instruments.Single(one => one.Id == id).ModelYieldPct, 0.1);
        });
    }

    private static double GapToFedBp(DiscountCurve curve, string day, int lastYear)
    {
        var cells = File.ReadLines(TestFiles.Shared("data/published-curves/fed-svensson-zeros.csv"))
            .Select(line => line.Split(',')).Single(row => row[0] == day);
        return Enumerable.Range(1, lastYear)
            .Max(year => 100 * Math.Abs(curve.ZeroRate(year).Pct - double.Parse(cells[year], CultureInfo.InvariantCulture)));
    }
}
