using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class SensitivityTests
{
    public static TheoryData<CurveMethod> Methods => [.. Enum.GetValues<CurveMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Deltas_and_gamma_match_bump_and_refit_under_every_method(CurveMethod method) =>
        Compare(Desk.Curves(Desk.Fitted(method)), [.. Desk.Securities, new("ZNH2", -40), new("T20", 5e6)]);

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void So_they_do_under_every_interpolation_and_through_dependent_curves(string layout, Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout(layout, interpolation);
        Position[] futures = [new(sets[0].Definition.Name == "libor" ? "EDM3" : "SR3M3", -150)];
        Compare(Desk.Curves(sets), layout == "bonds" ? Desk.Securities : [.. Desk.Securities, .. Desk.Derivatives, .. futures]);
    }

    [Theory]
    [InlineData(CurveMethod.NelsonSiegel)]
    [InlineData(CurveMethod.BSpline)]
    public void So_they_do_for_a_fitted_spread_over_another_curve(CurveMethod method) => Compare(
        Desk.Curves(Desk.Fitted(method).With(curve => curve with { SpreadOver = "sofr" }), MadeUpMarkets.Sofr),
        [.. Desk.Securities, .. Desk.Derivatives]);

    [Theory]
    [InlineData(CurveMethod.Bootstrap, Interpolation.LogLinear)]
    [InlineData(CurveMethod.Bootstrap, Interpolation.LinearZero)]
    [InlineData(CurveMethod.Bootstrap, Interpolation.CubicZero)]
    [InlineData(CurveMethod.BSpline, Interpolation.LogLinear)]
    public void So_they_do_with_a_payment_on_most_days(CurveMethod method, Interpolation interpolation)
    {
        var set = method == CurveMethod.Bootstrap ? MadeUpMarkets.Sofr.With(interpolation) : Desk.Fitted(method);
        CashFlow[] flows =
            [.. Enumerable.Range(1, 4000).Select(k => new CashFlow(Date("2021-11-03").AddDays(3 * k), 1e4 * (k % 7)))];
        Position[] positions = [.. flows.Select(flow => Desk.Flow($"{flow.Date:O}", flow.Amount))];
        Assert.Equal(set.Fit().Curve.PresentValue(flows), Desk.Analyse(set, positions).Totals.Pv, 1e-5);
        Compare(Desk.Curves(set), positions);
    }

    [SkippableTheory]
    [InlineData(CurveMethod.Svensson)]
    [InlineData(CurveMethod.SmoothingSpline)]
    public void So_they_do_on_a_real_day_of_Treasuries(CurveMethod method)
    {
        var set = QuoteSet.Read("data/treasury/fedinvest-2024-02-07.csv", Market.UsTreasury, "2024-02-07");
        var calibrator = new CurveCalibrator([set.Definition with { Method = method }], set.Day);
        calibrator.SetQuotes(set.Quotes);
        Compare(calibrator, [new("10Y", 10e6), new("2Y", -30e6), new("ZBH4", 20), Desk.Bond("odd", 3, "2039-02-15", 5e6)]);
    }

    [Theory]
    [MemberData(nameof(MadeUpMarkets.Layouts), MemberType = typeof(MadeUpMarkets))]
    public void An_instrument_of_an_exact_curve_has_risk_to_its_own_quote_alone(string layout, Interpolation interpolation)
    {
        var curves = Desk.Curves(MadeUpMarkets.Layout(layout, interpolation));
        var instruments = curves.Curves.SelectMany(node => curves.Fit(node.Name).Plan.Used.Select(used => (node, used)));
        foreach (var (curve, used) in instruments)
        {
            var position = new Position(used.Id, 1e6);
            var totals =
                new PortfolioPricer(new PortfolioDefinition("one", [position]) { DefaultCurve = curve.Name }, curves).Totals();
            var own = totals.QuoteDeltas.Single(delta => delta.Id == used.Id).DeltaPerBp;
            Assert.True(own < 0, $"{used.Id}: {own}");
            Assert.All(totals.QuoteDeltas.Where(delta => delta.Id != used.Id), delta =>
                Assert.Equal(0, delta.DeltaPerBp / own, 1e-7));
        }
    }

    [Theory]
    [InlineData(CurveMethod.Bootstrap)]
    [InlineData(CurveMethod.Svensson)]
    public void Cross_gamma_matches_four_bumps_and_adds_up_to_gamma(CurveMethod method)
    {
        const double StepBp = 0.25;
        var curves = Desk.Curves(Desk.Fitted(method));
        var pricer = Desk.Pricer(curves, Desk.Securities);
        var analysis = pricer.Analyse();
        Assert.Equal(1, analysis.CrossGamma().PerBp2.Sum(row => row.Sum()) / analysis.GammaPerBp2(), 0.01);

        var gamma = analysis.CrossGamma(["T48", "T49"]).PerBp2;
        double At(double first, double second) => Desk.Bumped(pricer, curves, ("T48", first * StepBp), ("T49", second * StepBp));
        var (own, cross) = ((At(1, 0) + At(-1, 0) - (2 * At(0, 0))), (At(1, 1) + At(-1, -1) - At(1, -1) - At(-1, 1)) / 4);
        Assert.Equal(1, gamma[0][0] * StepBp * StepBp / own, 0.01);
        Assert.Equal(1, gamma[0][1] * StepBp * StepBp / cross, 0.01);
        Assert.Contains(
            "'T99'", Assert.Throws<InputException>(() => analysis.CrossGamma(["T99"])).Message, StringComparison.Ordinal);
    }

    private static void Compare(CurveCalibrator curves, Position[] positions)
    {
        const double StepBp = 0.002;
        var pricer = Desk.Pricer(curves, positions);
        var analysis = pricer.Analyse();
        var totals = analysis.Totals;
        Assert.Empty(totals.Unpriced);

        // Every quote is bumped, so one that the deltas fail to list shows too.
        string[] ids = [.. curves.Curves.SelectMany(node => node.Source.Terms).Select(terms => terms.Id)];
        var deltas = totals.QuoteDeltas.ToDictionary(delta => delta.Id, delta => delta.DeltaPerBp);
        double[] bumped = [.. ids.Select(id =>
            (Desk.Bumped(pricer, curves, (id, StepBp)) - Desk.Bumped(pricer, curves, (id, -StepBp))) / (2 * StepBp))];
        var tolerance = 0.001 * bumped.Max(Math.Abs);
        Assert.All(ids, (id, k) => Assert.Equal(bumped[k], deltas.GetValueOrDefault(id), tolerance));

        double All(double shiftBp) => Desk.Bumped(pricer, curves, [.. ids.Select(id => (id, shiftBp))]);
        Assert.Equal(1, totals.DeltaPerBp / ((All(1) - All(-1)) / 2), 1e-4);
        Assert.Equal(1, analysis.GammaPerBp2() / (All(1) + All(-1) - (2 * totals.Pv)), 0.01);

        var rows = analysis.Positions();
        Assert.Equal(totals.Pv, rows.Sum(row => row.Pv), 0.01);
        Assert.Equal(1, rows.Sum(row => row.DeltaPerBp) / totals.DeltaPerBp, 1e-5);
        Assert.Equal(1, rows.Sum(row => row.GammaPerBp2) / analysis.GammaPerBp2(), 0.01);
    }
}
