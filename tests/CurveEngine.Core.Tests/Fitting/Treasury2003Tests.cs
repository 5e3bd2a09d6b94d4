using CurveEngine.Calibration;
using CurveEngine.Fitting;
using static CurveEngine.Core.Tests.Fitting.KnownCurveTests;

namespace CurveEngine.Core.Tests.Fitting;

public class Treasury2003Tests
{
    private static readonly FitSettings Equal = new() { Weights = FitWeights.Equal };
    private static readonly FitSettings KnotAt5 = Equal with { KnotYears = [5] };

    private static readonly Dictionary<string, (CurveMethod Method, FitSettings Settings)> Fits = new()
    {
        ["linear"] = (CurveMethod.PolynomialSpline, KnotAt5 with { Degree = 1, OutlierBp = null }),
        ["quadratic"] = (CurveMethod.PolynomialSpline, KnotAt5 with { Degree = 2 }),
        ["no knot"] = (CurveMethod.PolynomialSpline, Equal with { KnotYears = [] }),
        ["cubic"] = (CurveMethod.PolynomialSpline, KnotAt5),
        ["by duration"] = (CurveMethod.PolynomialSpline, KnotAt5 with { Weights = FitWeights.Duration }),
        ["two knots"] = (CurveMethod.PolynomialSpline, Equal with { KnotYears = [5, 10] }),
        ["exponential"] = (CurveMethod.ExponentialSpline, KnotAt5 with { Bounds = Fixed(("m", 0.05)) }),
        ["nelson-siegel"] = (CurveMethod.NelsonSiegel, Equal),
    };

    private static BondBook Plain => BondBook.Read("samples/treasury-2003-08-28.csv", settle: "2003-08-28");

    [Theory]
    [InlineData("linear", 0.9378, 24.29, 3.2296, 3.3425, 3.9664, 4.7038, 5.4566)]
    [InlineData("quadratic", 0.3907, 6.99, 2.7615, 3.5080, 4.1410, 4.7879, 5.3399)]
    [InlineData("no knot", 0.5227, 10.39, 2.8386, 3.4801, 4.0702, 4.8252, 5.3024)]
    [InlineData("cubic", 0.3348, 4.28, 2.6097, 3.5991, 4.1724, 4.7667, 5.3944)]
    [InlineData("by duration", 0.3396, 4.21, 2.6001, 3.5964, 4.1672, 4.7555, 5.3882)]
    [InlineData("two knots", 0.2959, 4.55, 2.5674, 3.6298, 4.1697, 4.7617, 5.3591)]
    [InlineData("exponential", 0.3391, 4.52, 2.5985, 3.6089, 4.1695, 4.7731, 5.3938)]
    [InlineData("nelson-siegel", 0.4309, 6.98, 2.7303, 3.5175, 4.1317, 4.8195, 5.3126)]
    public void Each_fit_has_its_known_errors_and_zero_rates(string name, double priceRmse, double yieldRmseBp, params double[] zerosPct)
    {
        var fit = Plain.By(Fits[name].Method, Fits[name].Settings).Fit();
        var dearest = fit.Instruments.OrderBy(one => Math.Abs(PriceError(one))).Last();

        Assert.Equal(priceRmse, PriceRmse(fit), 0.001);
        Assert.Equal(
            yieldRmseBp, 100 * Math.Sqrt(fit.Instruments.Average(one => Math.Pow(one.YieldPct - one.ModelYieldPct, 2))), 0.05);
        Assert.Equal(zerosPct, new[] { 3.0, 5, 7, 10, 13 }.Select(years => fit.Curve.ZeroRate(years).Pct), Within(0.002));
        Assert.Equal(name != "linear", dearest.Id == "T-3.625-2013-05");
        if (name == "cubic")
            Assert.Equal(1.102, PriceError(dearest), 0.001);
    }

    [Fact]
    public void The_search_for_m_ends_on_its_bound_and_says_so()
    {
        var fit = Plain.By(CurveMethod.ExponentialSpline, KnotAt5).Fit();
        Assert.Equal(0.3353, PriceRmse(fit), 0.001);
        Assert.Contains("parameter m sits on its bound, 0.01", fit.Warnings);
    }

    [Fact]
    public void Svensson_finds_its_lowest_minimum() =>
        Assert.InRange(PriceRmse(Plain.By(CurveMethod.Svensson, Equal).Fit()), 0.2, 0.27);

    [SkippableFact]
    public void Unmarked_callables_and_linkers_spoil_the_fit_until_they_are_excluded()
    {
        var book = BondBook.Read("spec/tables/treasury-2003-08-28-mixed.csv", settle: "2003-08-28")
            .By(CurveMethod.PolynomialSpline, KnotAt5 with { OutlierBp = null });
        var clean = book.Filtered(new() { Exclude = [.. book.Quotes.Keys.Where(id => id[0] != 'T')] }).Fit();

        Assert.Equal(12.08, PriceRmse(book.Fit()), 0.01);
        Assert.Equal(0.3348, PriceRmse(clean), 0.001);
        Assert.Equal(21, clean.Unused.Count);
        Assert.All(clean.Unused, one =>
            Assert.InRange(Math.Round(PriceError(one)), one.Id[0] == 'C' ? -35 : 6, one.Id[0] == 'C' ? -17 : 19));
    }

    private static double PriceError(FittedInstrument one) => (one.Price - one.ModelPrice).GetValueOrDefault();

    private static double PriceRmse(CurveFit fit) => Math.Sqrt(fit.Instruments.Average(one => Math.Pow(PriceError(one), 2)));
}
