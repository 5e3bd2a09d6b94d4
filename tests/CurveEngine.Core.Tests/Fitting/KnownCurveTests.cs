using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Fitting;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Fitting;

public class KnownCurveTests
{
    private static readonly TradingDay Day = TradingDay.Settled(Date("2024-02-15"));

    private static readonly (int Year, double Price)[] EqualDecayZeros =
    [
        (2025, 96.3754), (2026, 92.1517), (2027, 87.8523), (2029, 79.7532),
        (2031, 72.5622), (2034, 63.1941), (2044, 40.2284), (2054, 25.6408),
    ];

    [Fact]
    public void A_cubic_spline_comes_back()
    {
        var fit = TenBondsOn(t => Cubic(t, 4, -0.03, -0.001, 0.0001, -0.00012))
            .By(CurveMethod.PolynomialSpline, new() { KnotYears = [4] }).Fit();

        AssertRecovers(fit, [("b1", -0.03), ("b2", -0.001), ("b3", 0.0001), ("e1", -0.00012)], [100.7864, 101.80752, 100.26632]);
        Assert.Equal([0.9203125, 0.77206, 0.67408], new[] { 2.5, 7, 10 }.Select(fit.Curve.DiscountFactor), Within(1e-9));

        // Passing knot T adds e (-T^3, 3T^2, -3T, 1) to the first piece.
        var pieces = fit.Curve.Form.Pieces(fit.Curve.Parameters);
        Assert.Equal([1 + 0.00768, -0.03 - 0.00576, -0.001 + 0.00144, 0.0001 - 0.00012], pieces[1], Within(1e-9));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_exponential_spline_comes_back_with_m_given_or_sought(bool isGiven)
    {
        static double U(double t) => 1 - Math.Exp(-0.05 * t);
        var settings = new FitSettings { KnotYears = [4] };
        var fit = TenBondsOn(t => Cubic(U(t), U(4), -0.7, -0.5, 0.3, -0.2))
            .By(CurveMethod.ExponentialSpline, isGiven ? settings with { Bounds = Fixed(("m", 0.05)) } : settings).Fit();

        AssertRecovers(
            fit, [("m", 0.05), ("b1", -0.7), ("b2", -0.5), ("b3", 0.3), ("e1", -0.2)], [100.329436, 100.272329, 98.749903]);
        Assert.Equal([0.911331, 0.757107, 0.663526], new[] { 2.5, 7, 10 }.Select(fit.Curve.DiscountFactor), Within(1e-6));
    }

    [Fact]
    public void Nelson_Siegel_comes_back_past_its_false_minimum()
    {
        var book = TenBondsOn(DiscountCurve.NelsonSiegel(Market.UsTreasury, Day, 5, -3, 2, 2).DiscountFactor);
        var fit = book.By(CurveMethod.NelsonSiegel).Fit();
        var stuck =
            book.By(CurveMethod.NelsonSiegel, new() { Start = new Dictionary<string, double> { ["theta_years"] = 0.5 } }).Fit();

        AssertRecovers(
            fit,
            [("b0_pct", 5), ("b1_pct", -3), ("b2_pct", 2), ("theta_years", 2), ("short_rate_pct", 2), ("forward_turn_years", 5)],
            [100.926335, 97.689612, 93.417843]);
        Assert.InRange(stuck.Parameters["theta_years"], 0.4, 0.9);
        Assert.True(stuck.RmseBp > 0.01);
    }

    [Theory]
    [InlineData(0, 2.0, 2.0, 1.0, 2.0, 2.0, 1.0)]
    [InlineData(1, 3.786939, 3.000000, 0.970446, 3.676627, 2.942472, 0.971004)]
    [InlineData(5, 5.164170, 4.468664, 0.799768, 4.829632, 4.260344, 0.808142)]
    [InlineData(10, 5.047166, 4.787872, 0.619534, 4.689035, 4.503580, 0.637400)]
    public void Parametric_curves_give_their_closed_form_rates(double years, params double[] expected)
    {
        DiscountCurve[] curves =
        [
            DiscountCurve.NelsonSiegel(Market.UsTreasury, Day, 5, -3, 2, 2),
            DiscountCurve.Svensson(Market.UsTreasury, Day, 5, -3, 2, -1, 2, 8),
        ];
        var values = curves.SelectMany(curve =>
            new[] { curve.InstantaneousForward(years).Pct, curve.ZeroRate(years).Pct, curve.DiscountFactor(years) });
        Assert.Equal(expected, values, Within(1e-6));
    }

    [Theory]
    [InlineData(3.5, 1.8, -2.5, 3.5, 1.5, 12)]
    [InlineData(5, -3, 2, -1, 2, 8)]
    [InlineData(2, -1.9, -3, 1, 3, 0.6)]
    [InlineData(9, 6, -4, 5, 0.7, 5)]
    public void The_search_finds_the_Svensson_curve_that_priced_the_bonds(
        double b0, double b1, double b2, double b3, double theta, double nu)
    {
        var truth = DiscountCurve.Svensson(Market.UsTreasury, Day, b0, b1, b2, b3, theta, nu);
        Assert.Equal([b0, b1, b2, b3, theta, nu], BondBook.PricedOn(truth, noiseBp: 0).Fit().Curve.Parameters, Within(1e-5));
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Noise_averages_out(CurveMethod method)
    {
        var truth = DiscountCurve.NelsonSiegel(Market.UsTreasury, Day, 5, -3, 2, 2);
        Assert.InRange(BondBook.GapBp(truth, BondBook.PricedOn(truth, noiseBp: 1).By(method).Fit().Curve, fromYears: 1), 0, 2);
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Negative_rates_are_fitted_out_to_the_long_end(CurveMethod method)
    {
        var truth = DiscountCurve.NelsonSiegel(Market.DeBund, Day, -0.1, -0.6, -0.8, 3);
        var fit = BondBook.PricedOn(truth, noiseBp: 0).By(method).Fit();

        Assert.InRange(BondBook.GapBp(truth, fit.Curve), 0, 0.3);
        Assert.True(fit.Curve.DiscountFactor(30.0) > 1);
    }

    [Fact]
    public void A_heavy_penalty_leaves_a_straight_forward_curve()
    {
        var curve = BondBook.MadeUp.By(CurveMethod.SmoothingSpline, new() { Smoothing = 1e6 }).Fit().Curve;
        double Forward(double years) => curve.InstantaneousForward(years).Pct;
        Assert.Equal(Forward(10), (Forward(1) + Forward(19)) / 2, 1e-3);
    }

    [Theory]
    [InlineData(CurveMethod.PolynomialSpline)]
    [InlineData(CurveMethod.ExponentialSpline)]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.SmoothingSpline)]
    public void A_spline_covers_30Y_and_holds_its_zero_rate_from_there(CurveMethod method)
    {
        var fit = BondBook.MadeUp.By(method).Fit();
        var (curve, end) = (fit.Curve, fit.KnotYears[^1]);

        Assert.True(curve.LastYears < 30 && end > curve.YearsTo(curve.Date.AddYears(30)));
        Assert.Equal(curve.ZeroRate(end - 1e-9).Pct, curve.ZeroRate(200).Pct, 1e-8);
        Assert.Equal(curve.ZeroRate(50).Pct, curve.InstantaneousForward(50).Pct, 1e-10);
    }

    [Fact]
    public void With_the_long_forward_an_exponential_spline_tends_to_m()
    {
        var settings = new FitSettings { LongForward = true, KnotYears = [2, 5, 10, 20], Bounds = Fixed(("m", 0.045)) };
        var fit = BondBook.MadeUp.By(CurveMethod.ExponentialSpline, settings).Fit();

        Assert.Equal(4.5, fit.Curve.InstantaneousForward(200).Pct, 0.01);
        Assert.InRange(fit.RmseBp, 1, 2.5);
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void The_forward_is_the_slope_of_the_log_discount_factor(CurveMethod method)
    {
        var curve = BondBook.MadeUp.By(method).Fit().Curve;
        Assert.All([0.1, 1.3, 8.8, 29.5, 45], years =>
            Assert.Equal(curve.ForwardRate(years - 1e-4, years + 1e-4).Pct, curve.InstantaneousForward(years).Pct, 1e-6));
    }

    [Fact]
    public void A_curve_with_equal_decay_times_is_fitted()
    {
        var given = DiscountCurve.Svensson(Market.UsTreasury, Day, 4.5, -1.5, 3, -1, 2, 2);
        var fit = Strips(EqualDecayZeros).Fit();

        Assert.Equal([4.519413, 3], new[] { 5.0, 0 }.Select(years => given.ZeroRate(years).Pct), Within(1e-6));
        Assert.All(fit.Instruments, one => Assert.Equal(one.YieldPct, one.ModelYieldPct, 0.005));
        Assert.Equal(0.83698, fit.Curve.DiscountFactor(Date("2028-02-15")), 1e-4);
        Assert.True(fit.Parameters["theta_years"] > 0 && fit.Parameters["nu_years"] > 0);
        Assert.Equal(fit.Curve.Parameters, Strips(EqualDecayZeros.Reverse()).Fit().Curve.Parameters);
    }

    [Fact]
    public void Four_bonds_are_too_few_and_are_named()
    {
        var error = Assert.Throws<CalibrationException>(Strips(EqualDecayZeros[..4]).Fit);
        Assert.Contains("at least 6, and 4 can be used (S2025, S2026, S2027, S2029)", error.Message);
    }

    internal static Dictionary<string, (double, double)> Fixed(params (string Name, double Value)[] values) =>
        values.ToDictionary(pair => pair.Name, pair => (pair.Value, pair.Value));

    internal static Func<double, double, bool> Within(double tolerance) => (a, b) => Math.Abs(a - b) <= tolerance;

    private static double Cubic(double x, double knot, double b1, double b2, double b3, double e) =>
        1 + (b1 * x) + (b2 * x * x) + (b3 * x * x * x) + (e * Math.Pow(Math.Max(x - knot, 0), 3));

    private static BondBook Strips(IEnumerable<(int Year, double Price)> zeros) => BondBook.Of(
        Market.UsTreasury,
        "2024-02-15",
        zeros.Select(zero =>
            (new Instrument($"S{zero.Year}", InstrumentType.Strip) { Maturity = new DateOnly(zero.Year, 2, 15) },
                Quote.Price(zero.Price))));

    private static BondBook TenBondsOn(Func<double, double> discount) =>
        BondBook.Of(Market.UsTreasury, "2024-02-15", Enumerable.Range(1, 10).Select(years =>
        {
            var settle = Date("2024-02-15");
            var terms = Instrument.Bond($"{years}", 4, settle.AddYears(years)) with { Frequency = 1 };
            var flows = new SettledBond(terms, Market.UsTreasury, settle).CashFlows;
            var price = flows.Sum(flow => flow.Amount * discount((flow.Date.DayNumber - settle.DayNumber) / 365.0));
            return (terms, Quote.Price(price));
        }));

    private static void AssertRecovers(CurveFit fit, (string Name, double Value)[] parameters, double[] wholeYearPrices)
    {
        double Price(int years) =>
            Enumerable.Range(1, years).Sum(year => (year == years ? 104 : 4) * fit.Curve.DiscountFactor(year));
        Assert.All(parameters, parameter => Assert.Equal(parameter.Value, fit.Parameters[parameter.Name], 1e-6));
        Assert.All(fit.Instruments, one => Assert.Equal(one.Price.GetValueOrDefault(), one.ModelPrice.GetValueOrDefault(), 1e-6));
        Assert.Equal(wholeYearPrices, new[] { 1, 5, 10 }.Select(Price), Within(1e-6));
    }
}
