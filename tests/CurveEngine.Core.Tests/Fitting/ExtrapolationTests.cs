using CurveEngine.Calibration;
using CurveEngine.Curves.Forms;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Fitting;

public class ExtrapolationTests
{
    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Past_its_end_every_fit_holds_its_zero_rate(CurveMethod method)
    {
        var calibrator = BondBook.MadeUp.By(method).Calibrator();
        var fit = calibrator.Fit(BondBook.Name);
        var (curve, end) = (fit.Curve, fit.KnotYears[^1]);
        Assert.InRange(end - curve.LastYears, 0, 0.34);
        Assert.Equal(curve.ZeroRate(end).Pct, curve.ZeroRate(100).Pct, 1e-10);
        Assert.Equal(curve.ZeroRate(end).Pct, curve.InstantaneousForward(50).Pct, 1e-10);

        DateOnly[] dates = [curve.Date.AddYears(10), curve.Date.AddYears(50)];
        Assert.Equal(curve.DiscountFactor(dates[1]), calibrator.Grid(BondBook.Name, dates).Read()[1], 1e-12);
    }

    [SkippableFact]
    public void Bunds_stay_sane_though_their_level_is_over_40_percent()
    {
        var fit = BondBook.Read("data/europe/closing-prices-2025-08-20.csv", Market.DeBund).Fit();
        Assert.InRange(fit.Parameters["b0_pct"], 40, 100);
        Assert.InRange(fit.Curve.ZeroRate(100).Pct, 3, 3.6);
    }

    [Fact]
    public void The_tails_derivatives_match_finite_differences()
    {
        const double Step = 1e-5;
        double[] years = [1, 9, 15, 60], weights = [1, -2, 3, 0.5], parameters = [4, -1.5, 3, -1, 2, 8];
        var form = SvenssonForm.Svensson(endYears: 10);
        var (grid, logs) = (form.Bind(years), new double[years.Length]);
        double[] Moved(int place, double step) => [.. parameters.Select((value, k) => k == place ? value + step : value)];
        double Sum(double[] at) => years.Zip(weights, (time, weight) => weight * form.At(at, time).LogDiscount).Sum();
        double[] Gradient(double[] at)
        {
            var gradient = new double[at.Length];
            grid.Evaluate(at, logs);
            grid.PullBack(weights, gradient);
            return gradient;
        }

        for (var k = 0; k < parameters.Length; k++)
        {
            var slope = (Sum(Moved(k, Step)) - Sum(Moved(k, -Step))) / (2 * Step);
            var bends = Gradient(Moved(k, Step)).Zip(Gradient(Moved(k, -Step)), (up, down) => (up - down) / (2 * Step)).ToArray();
            Assert.Equal(slope, Gradient(parameters)[k], 1e-8);

            var hessian = VectorMath.Matrix(parameters.Length, parameters.Length);
            grid.AddCurvature(weights, hessian);
            grid.Slope(k, logs);
            Assert.Equal(slope, VectorMath.Dot(weights, logs), 1e-8);
            Assert.Equal(bends[..(k + 1)], hessian[k][..(k + 1)], (one, other) => Math.Abs(one - other) < 1e-8);
        }
    }
}
