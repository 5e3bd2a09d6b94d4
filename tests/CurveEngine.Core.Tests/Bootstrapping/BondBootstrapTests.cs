using CurveEngine.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Rates;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class BondBootstrapTests
{
    private static readonly double[] HalfYears = [0.5, 1, 1.5, 2];

    private static readonly string[] Bunds =
        ["A,bond,2022-02-15,,102.58,2", "B,bond,2023-02-15,,104.30,1.5", "C,bond,2024-02-15,,107.25,1.75"];

    [Fact]
    public void Two_par_bonds_give_two_discount_factors() => AssertHalfYears(Bonds("a,bond,6M,,100,5", "b,bond,1Y,,100,6"), 0.975610, 0.942458);

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Zeros_and_coupon_bonds_give_the_same_factors_under_every_interpolation(Interpolation interpolation) => AssertHalfYears(
        Bonds("a,strip,6M,,95.959", "b,strip,1Y,,91.851", "c,bond,18M,,98.857,8", "d,bond,2Y,,100.127,9").With(interpolation),
        [0.959590, 0.918510, 0.878313, 0.839456]);

    [Fact]
    public void Yields_bootstrap_as_their_prices_do()
    {
        var quotes = Bonds("a,bond,6M,,100,6.2", "b,bond,1Y,,100,7.2", "c,bond,18M,,100,8.2", "d,bond,2Y,,100,9.2");
        quotes = quotes with { Quotes = quotes.Quotes.Keys.ToDictionary(id => id, id => Quote.Yield(6 + id[0] - 'a')) };
        AssertHalfYears(quotes, 0.970874, 0.933348, 0.888282, 0.836647);
        Near([100.097087, 100.189969, 100.277509, 100.358753], quotes.Fit().Instruments.Select(one => one.Price ?? 0));

        var curve = OnEqualHalfYears(quotes);
        Near([6, 7.018072, 8.055710, 9.119476], HalfYears.Select(end => curve.ZeroRate(end, Compounding.Semiannual).Pct));
        Near(
            [6, 8.041176, 10.146613, 12.343522],
            HalfYears.Select(end => curve.ForwardRate(end - 0.5, end, Compounding.Semiannual).Pct));
    }

    [Fact]
    public void A_bootstrap_gives_forwards_and_a_factor_between_its_nodes()
    {
        var curve = OnEqualHalfYears(
            Bonds("a,strip,6M,,95.959", "b,strip,1Y,,91.851", "c,bond,18M,,98.857,8", "d,bond,2Y,,100.127,9"));
        Near([8.249834, 8.750664, 8.949849, 9.049926], HalfYears.Select(end => curve.ForwardRate(end - 0.5, end).Pct));
        Assert.Equal(0.898187, curve.DiscountFactor(1.25), 1e-6);
    }

    // The example's half years are equal and a calendar's are not, so its inner factors are read on a curve with no dates.
    [Fact]
    public void Flows_between_maturities_are_discounted_log_linearly()
    {
        var day = TradingDay.Settled(Date("2021-03-01"));
        var curve = DiscountCurve.FromDiscountFactors(Market.UsTreasury, day, [(0.5, 0.98), (2, 0.915262)]);
        Assert.Equal(0.957927, curve.DiscountFactor(1), 1e-6);
        Assert.Equal(0.936351, curve.DiscountFactor(1.5), 1e-6);

        var dated = Bonds("a,strip,6M,,98", "b,bond,2Y,,101,5").ExactFit().Curve;
        Assert.Equal(0.915262, dated.DiscountFactor(2), 1e-5);
    }

    [Fact]
    public void Par_yields_give_zero_and_forward_rates()
    {
        var day = TradingDay.Settled(Date("2024-03-01"));
        var curve =
            QuoteSet.Of(Market.DeBund, day, "a,par,1Y,2.0", "b,par,2Y,2.6", "c,par,3Y,3.1", "d,par,4Y,3.4").ExactFit().Curve;
        double[] factors = [.. Enumerable.Range(1, 4).Select(years => curve.DiscountFactor(curve.Date.AddYears(years)))];
        Near([0.980392, 0.949815, 0.911895, 0.873664], factors);
        Near([2, 2.6, 3.1, 3.4], Enumerable.Range(1, 4).Select(years => curve.ParRatePct(Tenor.FromYears(years))));
        var price = (4.5 * factors.Sum()) + (100 * factors[^1]);
        Assert.Equal(104.087342, price, 1e-6);
        Assert.Equal(
            3.390118, InterestRate.YieldOf([(1, 4.5), (2, 4.5), (3, 4.5), (4, 104.5)], price, Compounding.Annual).Pct, 1e-6);

        var undated = DiscountCurve.FromDiscountFactors(Market.DeBund, day, factors.Select((factor, k) => (k + 1.0, factor)));
        (int Start, int Length)[] grid = [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2), (1, 3)];
        Near([2, 2.607847, 3.122099, 3.434137], Enumerable.Range(1, 4).Select(t => undated.ZeroRate(t, Compounding.Annual).Pct));
        Near(
            [3.219316, 4.158349, 4.375925, 3.687770, 4.267080, 3.916649],
            grid.Select(one => undated.ForwardRate(one.Start, one.Start + one.Length, Compounding.Annual).Pct));
        Assert.Equal(8.716241, 2 * undated.ForwardRate(2, 4, Compounding.Simple).Pct, 1e-6);
        double[] pars = [3.219316, 4.158349, 4.375925, 3.679269, 4.264808, 3.901778];
        Near(pars, grid.Select(one => undated.ParRatePct(one.Start, one.Length, 1)));
        Near(pars, grid.Select(one => curve.ParRatePct(Tenor.FromYears(one.Start + one.Length), Tenor.FromYears(one.Start))));
    }

    // Real coupon dates move the example's rates by under 1 bp.
    [Theory]
    [InlineData("2004-12-01", false, 3.016992, 4.485112, 5.330934, 5.212943)]
    [InlineData("2004-12-01", true, 3.017779, 4.490560, 5.384411, 5.212459)]
    [InlineData("2004-12-31", false, 3.085752, 4.333266, 5.104901, 5.002047)]
    [InlineData("2004-12-31", true, 3.086400, 4.338048, 5.150871, 5.001546)]
    public void Treasury_par_yields_give_the_known_zero_rates(string day, bool interpolatesPar, double zero2, double zero10, double zero20, double forwardPar)
    {
        var curve = ParYields(day).With(new BootstrapSettings { InterpolateParRates = interpolatesPar }).ExactFit().Curve;
        Near([zero2, zero10, zero20], new[] { 2, 10, 20 }.Select(years => SemiannualPct(curve, years)), 0.001);
        Assert.Equal(forwardPar, curve.ParRatePct(Tenor.FromYears(10), Tenor.FromYears(5)), 0.001);
    }

    // Interpolated par rates put a node on every coupon date, so the factors do not depend on the calendar. Without them,
    // real dates may move a rate by 1 bp, which is 2e-4 of the two-year factor.
    [Theory]
    [InlineData("2004-12-01", true, 1e-6, 0.941854, 0.641408, 0.345542)]
    [InlineData("2004-12-31", true, 1e-6, 0.940582, 0.651051, 0.361631)]
    [InlineData("2004-12-01", false, 1e-4, 0.941869, 0.641750, 0.349160)]
    [InlineData("2004-12-31", false, 1e-4, 0.940594, 0.651356, 0.364887)]
    public void Treasury_par_yields_give_the_known_discount_factors(string day, bool interpolatesPar, double tolerance, params double[] factors)
    {
        var curve = ParYields(day).With(new BootstrapSettings { InterpolateParRates = interpolatesPar }).ExactFit().Curve;
        Near(factors, new[] { 2, 10, 20 }.Select(years => curve.DiscountFactor(curve.Date.AddYears(years))), tolerance);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_day_of_a_month_bootstraps_alone_and_not_together(bool interpolatesPar)
    {
        var rows = QuoteFile.Read(TestFiles.Find("samples/par-2004-12.csv")).Rows;
        var days = rows.GroupBy(row => TradingDay.Traded(Date(row.Instrument.Id[..10]))).ToArray();
        Assert.Equal(22, days.Length);
        foreach (var day in days)
        {
            var fit = QuoteSet.Of([.. day], Market.UsTreasury, day.Key)
                .With(new BootstrapSettings { InterpolateParRates = interpolatesPar }).ExactFit();
            Assert.Empty(fit.Warnings);
            Assert.InRange(SemiannualPct(fit.Curve, 10), 4.17, 4.52);
        }

        var asOne = QuoteSet.Of(rows, Market.UsTreasury, days[0].Key);
        Assert.Contains("2004-12-01-1M, 2004-12-02-1M", Assert.Throws<CalibrationException>(asOne.Fit).Message);
    }

    [Fact]
    public void A_table_with_shared_maturities_is_refused()
    {
        var quotes = QuoteSet.Read("samples/treasury-2003-08-28.csv", Market.UsTreasury, "2003-08-27");
        Assert.Contains("one instrument for each maturity", Assert.Throws<CalibrationException>(quotes.Fit).Message);
    }

    [Fact]
    public void Two_bonds_on_one_pillar_need_a_choice_or_least_squares()
    {
        string[] rows = ["A,bond,2022-08-15,,100.40,1.5", "B,bond,2023-02-15,,101.00,2", "C,bond,2023-02-15,,105.95,7.125"];
        var (day, end) = (TradingDay.Settled(Date("2022-03-01")), Date("2023-02-15"));
        var quotes = QuoteSet.Of(Market.UsTreasury, day, rows);
        foreach (var order in new[] { quotes, QuoteSet.Of(Market.UsTreasury, day, rows.Reverse()) })
            Assert.Contains("B, C end on 2023-02-15", Assert.Throws<CalibrationException>(order.Fit).Message);
        Assert.Equal(0.9971018466, quotes.Without("C").Fit().Curve.DiscountFactor(Date("2022-08-15")), 1e-9);
        Assert.Equal(0.9908935269, quotes.Without("C").Fit().Curve.DiscountFactor(end), 1e-9);
        Assert.Equal(0.9914146255, quotes.Without("B").Fit().Curve.DiscountFactor(end), 1e-9);

        var fit = quotes.With(new BootstrapSettings { Overlap = OverlapRule.LeastSquares }).Fit();
        Assert.Equal(3, fit.Used);
        Assert.InRange(fit.Curve.DiscountFactor(end), 0.99090, 0.99141);
    }

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Negative_rates_bootstrap_and_matured_bonds_are_listed(Interpolation interpolation)
    {
        string[] rows = [.. Bunds, "old,bond,2021-01-04,,100,2.5", "today,bond,2021-03-01,,100,1"];
        var fit = QuoteSet.Of(Market.DeBund, TradingDay.Settled(Date("2021-03-01")), rows).With(interpolation).ExactFit();
        var factors = fit.Instruments.Select(one => fit.Curve.DiscountFactor(one.Maturity));
        Near([1.0064383562, 1.0132795735, 1.0199765790], factors, 1e-9);
        Assert.Equal(-0.665685, fit.Instruments[^1].YieldPct, 1e-6);
        Assert.Equal(["old", "today"], fit.Excluded.Where(one => one.Reason.Contains("matured")).Select(one => one.Id));
    }

    [Theory]
    [InlineData(1.0, false)]
    [InlineData(0.9, true)]
    public void A_par_curve_with_a_negative_forward_says_so(double sixMonthPct, bool isNegative)
    {
        // 92 days at 1.98 % grow to 1.00499. Half a year grows to 1.005 at 1 %, and to only 1.0045 at 0.9 %.
        var warnings = Bonds("a,par,3M,1.98", $"b,par,6M,{sixMonthPct}", "c,par,1Y,1.5").ExactFit().Warnings;
        Assert.Equal(isNegative ? ["the forward rate is negative between 2021-06-01 and 2021-09-01"] : [], warnings);
    }

    private static double SemiannualPct(DiscountCurve curve, int years) =>
        200 * (Math.Pow(curve.DiscountFactor(curve.Date.AddYears(years)), -0.5 / years) - 1);

    private static QuoteSet ParYields(string day) => QuoteSet.Of(
        [.. QuoteFile.Read(TestFiles.Sample("par-2004-12.csv")).Rows.Where(row => row.Instrument.Id[..10] == day)],
        Market.UsTreasury,
        TradingDay.Traded(Date(day)));

    private static QuoteSet Bonds(params string[] rows) =>
        QuoteSet.Of(Market.UsTreasury, TradingDay.Settled(Date("2021-03-01")), rows);

    private static DiscountCurve OnEqualHalfYears(QuoteSet quotes)
    {
        var curve = quotes.ExactFit().Curve;
        var nodes = HalfYears.Select(years => (years, curve.DiscountFactor(curve.Date.AddMonths((int)(12 * years)))));
        return DiscountCurve.FromDiscountFactors(curve.Market, quotes.Day, nodes);
    }

    private static void AssertHalfYears(QuoteSet quotes, params double[] factors)
    {
        var curve = quotes.ExactFit().Curve;
        Near(factors, factors.Select((_, k) => curve.DiscountFactor(curve.Date.AddMonths(6 * (k + 1)))));
    }

    private static void Near(double[] expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);
}
