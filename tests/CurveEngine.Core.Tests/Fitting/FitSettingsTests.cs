using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Fitting;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.Fitting.KnownCurveTests;

namespace CurveEngine.Core.Tests.Fitting;

public class FitSettingsTests
{
    private static readonly BondBook Book = BondBook.MadeUp;

    private static readonly Dictionary<string, (CurveMethod Method, FitSettings Settings)> Refused = new()
    {
        ["knot 3 is not positive and after"] = (CurveMethod.BSpline, new() { KnotYears = [5, 3] }),
        ["knot 0 is not positive"] = (CurveMethod.BSpline, new() { KnotYears = [0] }),
        ["not both"] = (CurveMethod.BSpline, new() { KnotYears = [5], KnotCount = 1 }),
        ["svensson takes no knots"] = (CurveMethod.Svensson, new() { KnotCount = 3 }),
        ["b-spline takes no degree"] = (CurveMethod.BSpline, new() { Degree = 2 }),
        ["takes no smoothing"] = (CurveMethod.BSpline, new() { Smoothing = 1 }),
        ["takes no long forward"] = (CurveMethod.PolynomialSpline, new() { LongForward = true }),
        ["degree 4 is outside 1 to 3"] = (CurveMethod.PolynomialSpline, new() { Degree = 4 }),
        ["m 0 is outside"] = (CurveMethod.ExponentialSpline, new() { Bounds = Fixed(("m", 0)) }),
        ["theta_years -1 is outside"] = (CurveMethod.Svensson, new() { Bounds = Fixed(("theta_years", -1)) }),
        ["both fixed at 2"] = (CurveMethod.Svensson, new() { Bounds = Fixed(("theta_years", 2), ("nu_years", 2)) }),
        ["no parameter 'nu_years'"] = (CurveMethod.NelsonSiegel, new() { Bounds = Fixed(("nu_years", 2)) }),
        ["scale in bp NaN"] = (CurveMethod.Svensson, new() { RobustBp = double.NaN }),
    };

    public static TheoryData<string> Messages => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_wrong_setting_is_named(string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(Book.By(Refused[message].Method, Refused[message].Settings).Fit).Message);

    [Fact]
    public void A_knot_past_the_last_maturity_is_named() => Assert.Contains(
        "knot 40 is not before the last maturity",
        Assert.Throws<CalibrationException>(Book.By(CurveMethod.BSpline, new() { KnotYears = [5, 40] }).Fit).Message);

    [Theory]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.PolynomialSpline)]
    public void Knots_with_no_payments_between_them_name_the_place_and_its_bonds(CurveMethod method)
    {
        var error = Assert.Throws<CalibrationException>(
            Book.By(method, new() { KnotYears = [20.1, 20.101, 20.102, 20.103, 20.104, 20.105] }).Fit);
        Assert.Matches(@"singular near the knot at 20\.1\d* years: B104, .*fewer knots", error.Message);
    }

    [Fact]
    public void A_discount_factor_below_zero_is_refused_with_its_date()
    {
        var strips = new[] { (1, 40.0), (2, 16), (3, 6), (30, 0.01) }.Select(zero =>
            (new Instrument($"S{zero.Item1}", InstrumentType.Strip) { Maturity = Date("2024-02-15").AddYears(zero.Item1) },
                Quote.Price(zero.Item2)));
        var book =
            BondBook.Of(Market.UsTreasury, "2024-02-15", strips).By(CurveMethod.PolynomialSpline, new() { KnotYears = [] });
        Assert.Matches(@"no positive discount factor on 20\d\d-", Assert.Throws<CalibrationException>(book.Fit).Message);
    }

    [Fact]
    public void A_count_of_knots_puts_equally_many_maturities_in_each_piece()
    {
        var fit = Book.By(CurveMethod.PolynomialSpline, new() { KnotCount = 3 }).Fit();
        var pieces = fit.Instruments.CountBy(one => fit.KnotYears.Count(knot => knot < fit.Curve.YearsTo(one.Maturity)));

        Assert.Equal([30, 30, 30, 30], pieces.Select(piece => piece.Value));
        Assert.Equal(11, Book.By(CurveMethod.PolynomialSpline).Fit().KnotYears.Count);
    }

    [Theory]
    [InlineData(FitWeights.Duration, null)]
    [InlineData(FitWeights.Equal, null)]
    [InlineData(FitWeights.Spread, null)]
    [InlineData(FitWeights.Duration, 1.0)]
    public void No_nearby_curve_has_a_lower_sum_of_the_stated_loss(FitWeights weights, double? robustBp)
    {
        var best = Book.By(CurveMethod.NelsonSiegel, new() { Weights = weights, RobustBp = robustBp }).Fit().Curve.Parameters;
        var bonds = Book.Quotes.Select(pair => (Bond: Book.Bond(pair.Key), Quote: pair.Value)).ToArray();
        double Loss(double[] given)
        {
            var curve = DiscountCurve.NelsonSiegel(Market.UsTreasury, Book.Day, given[0], given[1], given[2], given[3]);
            return bonds.Sum(one =>
            {
                var at = one.Bond.Measure(one.Quote);
                var scale =
                    weights == FitWeights.Duration ? at.Dv01 : weights == FitWeights.Equal ? 1 : one.Quote.Ask - one.Quote.Bid;
                var error = (at.Dirty - curve.PresentValue(one.Bond.CashFlows)) / scale.GetValueOrDefault();
                return robustBp is null ? error * error : Math.Sqrt(1 + (error * error));
            });
        }

        var min = Loss(best);
        foreach (var (moved, step) in Enumerable.Range(0, 4).SelectMany(k => new[] { (k, 1e-4), (k, -1e-4) }))
            Assert.True(Loss([.. best.Select((value, k) => k == moved ? value + step : value)]) > min);
    }

    [Fact]
    public void A_heavy_weight_pins_its_bond()
    {
        var settings = new FitSettings { WeightsById = new Dictionary<string, double> { ["B70"] = 1000 } };
        double ErrorBp(CurveFit fit) => Math.Abs(fit.Instruments.Single(one => one.Id == "B70").ErrorBp);
        Assert.InRange(ErrorBp(Book.By(CurveMethod.Svensson, settings).Fit()), 0, ErrorBp(Book.Fit()) / 1000);
    }

    [Fact]
    public void Weights_by_spread_list_a_quote_with_no_sides() => Assert.Contains(
        "need a bid and an ask",
        Book.By(CurveMethod.BSpline, new() { Weights = FitWeights.Spread }).Quoting("B5", Quote.Price(99)).Fit().ReasonFor("B5"));

    [Fact]
    public void A_fixed_decay_stays_put_and_a_bound_that_binds_is_reported()
    {
        var bounds = new Dictionary<string, (double, double)> { ["theta_years"] = (2, 2), ["b3_pct"] = (0, 1) };
        var fit = Book.By(CurveMethod.Svensson, new() { Bounds = bounds }).Fit();

        Assert.Equal((2, 1), (fit.Parameters["theta_years"], fit.Parameters["b3_pct"]));
        Assert.Equal(["parameter b3_pct sits on its bound, 1"], fit.Warnings);
    }
}
