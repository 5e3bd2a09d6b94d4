using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Fitting;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.Core.Tests.Fitting;

public class FitDeltaTests
{
    private const double BumpBp = 0.02;

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Deltas_match_bump_and_refit_under_every_weighting_and_loss(CurveMethod method)
    {
        foreach (var weights in Enum.GetValues<FitWeights>())
        {
            foreach (var robustBp in new double?[] { null, 2 })
                AssertDeltas(BondBook.MadeUp.By(method, new() { Weights = weights, RobustBp = robustBp }).Calibrator());
        }
    }

    [Theory]
    [InlineData(CurveMethod.Svensson, "b3_pct", 0, 1)]
    [InlineData(CurveMethod.Svensson, "nu_years", 3, 6)]
    [InlineData(CurveMethod.NelsonSiegel, "b0_pct", 0, 4)]
    [InlineData(CurveMethod.ExponentialSpline, "m", 0.001, 0.002)]
    public void Deltas_match_where_a_bound_holds(CurveMethod method, string name, double lower, double upper)
    {
        var bounds = new Dictionary<string, (double, double)> { [name] = (lower, upper) };
        var calibrator = BondBook.MadeUp.By(method, new() { Bounds = bounds }).Calibrator();

        Assert.Contains(calibrator.Published().Warnings, warning => warning.Contains($"{name} sits on its bound"));
        AssertDeltas(calibrator);
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void Deltas_match_after_a_tick_with_an_outlier_and_a_when_issued_bond(CurveMethod method)
    {
        var whenIssued = new Instrument("WI", InstrumentType.Note) { Maturity = Date("2031-02-28"), Settle = Date("2024-02-29") };
        var book = BondBook.MadeUp.By(method).Adding(whenIssued, Quote.Yield(4.2));
        var calibrator = book.Calibrator();
        calibrator.Tick("B30", book.Shifted("B30", 300));
        calibrator.Tick("B31", book.Shifted("B31", 1));

        AssertDeltas(calibrator);
        Assert.Equal(0, calibrator.Curves[0].Deltas[30]);
    }

    [Theory]
    [InlineData(CurveMethod.NelsonSiegel)]
    [InlineData(CurveMethod.BSpline)]
    public void Deltas_pass_through_a_fitted_spread_to_the_fitted_curve_under_it(CurveMethod method)
    {
        var book = BondBook.MadeUp;
        var credits = book.Definition.Instruments.Where((_, k) => k % 4 == 3).ToArray();
        Instrument[] renamed = [.. credits.Select(one => one with { Id = $"C{one.Id}" })];
        var spread = new CurveDefinition("credit", Market.UsTreasury, renamed) { Method = method, SpreadOver = BondBook.Name };
        var calibrator = new CurveCalibrator([spread, book.By(CurveMethod.SmoothingSpline).Definition], book.Day);
        calibrator.SetQuotes(book.Quotes);
        foreach (var (k, terms) in credits.Index())
            calibrator.SetQuote($"C{terms.Id}", book.Shifted(terms.Id, 40 + (2 * k) + (k % 3)));
        calibrator.Refit();

        AssertDeltas(calibrator);
        AssertDeltas(calibrator, curve: 1);
    }

    [SkippableFact]
    public void Deltas_match_on_324_Treasuries_where_the_first_hump_vanishes() => AssertDeltas(BondBook.FedInvest.Calibrator());

    [Fact]
    public void A_curve_that_does_not_settle_its_parameters_flags_its_deltas()
    {
        var flat = DiscountCurve.NelsonSiegel(BondBook.Truth.Market, BondBook.MadeUp.Day, 4, 0, 0, 2);
        var calibrator = BondBook.PricedOn(flat, noiseBp: 0).Calibrator();
        var portfolio = Portfolio(calibrator);
        portfolio.Evaluate();

        // Continuous rates move by 1 bp over 1 + y/2 when every semiannual yield moves by 1 bp.
        var duration = Flows.Sum(flow => flow.Amount * flow.Days / 365 * Math.Exp(-0.04 * flow.Days / 365));
        var parallel = -duration / 10_000 / Math.Exp(0.02);
        Assert.True(calibrator.SolveDeltas(portfolio, [1]));
        Assert.Equal(parallel, calibrator.Curves[0].Deltas.Sum(), 0.002 * Math.Abs(parallel));
    }

    [Fact]
    public void Deltas_match_where_the_true_curve_has_no_first_hump() => AssertDeltas(
        BondBook.PricedOn(DiscountCurve.Svensson(Market.UsTreasury, BondBook.MadeUp.Day, 3.5, 1.8, 0, 3.5, 1.5, 12), noiseBp: 1)
            .Calibrator());

    internal static (double Amount, int Days)[] Flows => [(100, 900), (-30, 3000), (50, 9000), (10, 12_000)];

    internal static ClaimTable Portfolio(CurveCalibrator calibrator)
    {
        var (node, date) = (calibrator.Curves[0], calibrator.Curves[0].Source.Date);
        Claim[] claims = [.. Flows.Select(flow => Claim.Paid(flow.Amount, date.AddDays(flow.Days)))];
        return new([node.Row(ClaimRatio.ValueOn(CurveKey.Own.On(date), claims))]);
    }

    /// <summary>Checks the largest deltas, and a spread of the others.</summary>
    internal static void AssertDeltas(CurveCalibrator calibrator, int curve = 0)
    {
        var (node, portfolio) = (calibrator.Curves[curve], Portfolio(calibrator));
        portfolio.Evaluate();
        Assert.False(calibrator.SolveDeltas(portfolio, [1]));
        double[] deltas = [.. node.Deltas];

        var used = calibrator.Fit(node.Name).Plan.Used;
        foreach (var one in used.OrderBy(one => -Math.Abs(deltas[one.Index])).Take(7).Union(used.Where((_, k) => k % 12 == 0)))
        {
            double ValueAfter(double shiftBp)
            {
                calibrator.ShiftQuote(one.Id, shiftBp);
                calibrator.RefitExactly();
                return portfolio.Evaluate()[0];
            }

            var bumped = (ValueAfter(BumpBp) - ValueAfter(-2 * BumpBp)) / (2 * BumpBp);
            ValueAfter(BumpBp);
            Assert.Equal(bumped, deltas[one.Index], 0.001 * deltas.Max(Math.Abs));
        }
    }
}
