using CurveEngine.Bootstrapping;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class BootstrapPlannerTests
{
    private static QuoteSet Overlapping => QuoteSet.Of(
        Market.UsdLibor,
        "2011-12-13",
        [
            "1W,deposit,1W,0.2", "3M,deposit,3M,0.55",
            .. Enumerable.Range(1, 12).Select(k => $"ED#{k},future,,,{99.5 - (0.03 * k)}"),
            "2Y,swap,2Y,0.68", "3Y,swap,3Y,0.72", "5Y,swap,5Y,1.2",
        ]);

    [Theory]
    [InlineData(OverlapRule.FuturesFirst, "1W 3M 2Y 3Y")]
    [InlineData(OverlapRule.SwapsFirst, "1W 3M ED#8 ED#9 ED#10 ED#11 ED#12")]
    public void An_overlap_follows_the_stated_priority(OverlapRule rule, string leftOut)
    {
        var fit = Overlapping.With(new BootstrapSettings { Overlap = rule }).ExactFit();
        Assert.Equal(leftOut.Split(' '), fit.Excluded.Select(one => one.Id));
        Assert.All(fit.Excluded, one => Assert.Matches("^overlaps .* bp from the curve$", one.Reason));
    }

    [Fact]
    public void Least_squares_keeps_every_quote_and_comes_closer_to_them()
    {
        var exact = Overlapping.Fit();
        var fitted = Overlapping.With(new BootstrapSettings { Overlap = OverlapRule.LeastSquares }).Fit();
        Assert.Equal(Overlapping.Quotes.Count, fitted.Used);
        Assert.InRange(fitted.RmseBp, 0.01, 0.9 * Math.Sqrt(exact.Unused.Sum(one => one.ErrorBp * one.ErrorBp) / fitted.Used));
    }

    [Fact]
    public void The_stub_is_interpolated_in_days()
    {
        var fit =
            QuoteSet.Of(Market.UsdLibor, "1998-04-01", "1M,deposit,1M,5", "3M,deposit,3M,6", "EDM98,future,,,94").ExactFit();
        var rate = 0.05 + (0.01 * (75 - 32) / (91 - 32));
        Assert.Equal(1 / (1 + (rate * 75 / 360)), fit.Curve.DiscountFactor(Date("1998-06-17")), 1e-14);
    }

    [Fact]
    public void Of_two_fras_that_end_together_the_shorter_is_used()
    {
        var fit = QuoteSet.Of(Market.UsdLibor, "2003-03-03", "1x4,fra,1x4,2.1", "3x9,fra,3x9,2.3", "6x9,fra,6x9,2.4").ExactFit();
        Assert.StartsWith("ends on the same day as 6x9", Assert.Single(fit.Excluded, one => one.Id == "3x9").Reason);
        Assert.Equal(2, fit.Used);
    }

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Tiny_uneven_rates_reprice(Interpolation interpolation)
    {
        string[] rows = ["a,deposit,1W,0.03", "b,deposit,1M,0.0051", "c,deposit,2M,0.015", "d,deposit,3M,0.015"];
        var curve = QuoteSet.Of(Market.UsdLibor, "2021-07-30", rows).With(interpolation).ExactFit().Curve;
        Assert.Equal(0.999994166701, curve.DiscountFactor(Date("2021-08-10")), 1e-11);
        Assert.Equal(0.999995608353, curve.DiscountFactor(Date("2021-09-03")), 1e-11);
        Assert.Equal(0.999974167334, curve.DiscountFactor(Date("2021-10-04")), 1e-11);
        Assert.Equal(0.999961668136, curve.DiscountFactor(Date("2021-11-03")), 1e-11);
    }

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Generic_contracts_and_tenors_build_on_any_later_day(Interpolation interpolation)
    {
        for (var day = Date("2021-11-02"); day < Date("2022-04-01"); day = day.AddDays(3))
        {
            var fit = (MadeUpMarkets.Strip.With(interpolation) with { Day = TradingDay.Traded(day) }).ExactFit();
            Assert.InRange(fit.Used, 45, 47);
            Assert.Equal(15, (MadeUpMarkets.Sofr.With(interpolation) with { Day = TradingDay.Traded(day) }).ExactFit().Used);
        }
    }

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void A_swap_may_end_before_the_one_before_it_is_paid(Interpolation interpolation)
    {
        string[] rows = ["a,ois,1D,4.3", "b,ois,2D,4.3", "c,ois,4W,4.31", "d,ois,1M,4.311", "e,deposit,1M,4.3", "f,ois,2Y,4"];
        var fit = QuoteSet.Of(Market.UsdSofr, "2025-04-10", rows).With(interpolation).ExactFit();
        Assert.StartsWith("ends on the same day as d", Assert.Single(fit.Excluded).Reason);
        Assert.All(Enumerable.Range(0, 34), day => Assert.InRange(fit.Curve.InstantaneousForward(day / 365.0).Pct, 4.3, 4.45));
    }

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Swaps_alone_make_a_curve(Interpolation interpolation)
    {
        var quotes = QuoteSet.Of(Market.UsdLibor, "2019-06-03", "a,swap,6M,2", "b,swap,5Y,4").With(interpolation);
        Assert.Equal(1 / 1.01, quotes.ExactFit().Curve.DiscountFactor(Date("2019-12-05")), 1e-14);
    }

    [Fact]
    public void An_expired_contract_is_listed()
    {
        var fit =
            QuoteSet.Of(Market.UsdLibor, "1998-06-16", "d,deposit,3M,5.7", "EDM98,future,,,94.3", "EDU98,future,,,94.2").Fit();
        Assert.Contains(new("EDM98", "expired on 1998-06-15"), fit.Excluded);
    }

    [Theory]
    [InlineData("libor", "sofr", CurveMethod.Bootstrap, "spreads run in a circle, libor over sofr over libor")]
    [InlineData("libor", null, CurveMethod.Svensson, "depend on each other")]
    [InlineData("ester", null, CurveMethod.Bootstrap, "'ester', which is not defined")]
    public void Curves_that_cannot_be_solved_are_refused_when_defined(
        string sofrOver, string? liborOver, CurveMethod method, string message)
    {
        CurveDefinition[] curves =
        [
            MadeUpMarkets.Strip.Definition with { DiscountCurve = "sofr", SpreadOver = liborOver },
            MadeUpMarkets.Sofr.Definition with { SpreadOver = sofrOver, Method = method },
        ];
        Assert.Contains(
            message, Assert.Throws<InputException>(() => new CurveCalibrator(curves, MadeUpMarkets.Sofr.Day)).Message);
    }

    [Fact]
    public void A_spread_curve_keeps_the_shape_of_its_base()
    {
        var one = QuoteSet.Of(Market.UsTreasury, "2021-11-02", "s,strip,2031-11-15,,70")
            .With(curve => curve with { SpreadOver = "sofr" });
        var curves = QuoteSet.Calibrator(one, MadeUpMarkets.Sofr);
        var (upper, lower) = (curves.Fit("us-treasury").Curve, curves.Fit("sofr").Curve);
        double SpreadPct(DateOnly day) =>
            upper.InstantaneousForward(upper.YearsTo(day)).Pct - lower.InstantaneousForward(lower.YearsTo(day)).Pct;
        Assert.Equal(0.7, upper.DiscountFactor(Date("2031-11-15")), 1e-14);
        Assert.Equal(SpreadPct(Date("2022-01-15")), SpreadPct(Date("2030-01-15")), 1e-12);
    }

    [Fact]
    public void A_sofr_swap_starts_two_days_on_and_pays_yearly_two_days_late()
    {
        var curve = QuoteSet.Of(Market.UsdSofr, "2027-03-02", "a,ois,1Y,3", "b,ois,2Y,4").ExactFit().Curve;
        double Factor(string date) => curve.DiscountFactor(Date(date));
        double Net(string start, string end, int days, string paid, double rate) =>
            ((Factor(start) / Factor(end)) - 1 - (rate * days / 360)) * Factor(paid);

        Assert.Equal(0, Net("2027-03-04", "2028-03-06", 368, "2028-03-08", 0.03), 1e-13);
        Assert.Equal(
            -Net("2027-03-04", "2028-03-06", 368, "2028-03-08", 0.04),
            Net("2028-03-06", "2029-03-05", 364, "2029-03-07", 0.04),
            1e-13);
    }
}
