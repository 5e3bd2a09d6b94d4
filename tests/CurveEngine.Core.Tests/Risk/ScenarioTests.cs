using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class ScenarioTests
{
    private static readonly QuoteSet Pars = QuoteSet.Of(
        Market.UsTreasury, "2021-11-02", "1Y,par,1Y,3", "2Y,par,2Y,3.1", "5Y,par,5Y,3.3", "10Y,par,10Y,3.5", "30Y,par,30Y,3.6");

    [Fact]
    public void A_large_move_is_revalued_in_full()
    {
        var set = QuoteSet.Of(Market.UsTreasury, "2021-11-02", "B31,bond,2024-05-03,,99.73334,8");
        var result = Desk.Analyse(set, new Position("B31", 100)).Revalue([Scenario.Parallel(38)])[0];
        Assert.Equal("parallel +38 bp", result.Name);
        Assert.Equal(98.89482, result.Pv.GetValueOrDefault(), 2e-5);
        Assert.Equal(-0.83852, result.Profit.GetValueOrDefault(), 2e-5);
    }

    [Theory]
    [MemberData(nameof(SensitivityTests.Methods), MemberType = typeof(SensitivityTests))]
    public void A_scenario_equals_a_cold_fit_of_the_moved_quotes(CurveMethod method)
    {
        var set = Desk.Fitted(method);
        Quote Moved(Instrument terms)
        {
            var bond = new SettledBond(terms, Market.UsTreasury, Date("2021-11-03"));
            return Quote.Yield(bond.Measure(set.Quotes[terms.Id]).YieldPct - 0.75);
        }

        var moved = set with { Quotes = set.Definition.Instruments.ToDictionary(terms => terms.Id, Moved) };
        var results = Desk.Analyse(set, Desk.Securities).Revalue([Scenario.Twist(80), Scenario.Parallel(-75)]);
        Assert.Equal(Desk.Analyse(moved, Desk.Securities).Totals.Pv, results[1].Pv.GetValueOrDefault(), 1.0);
    }

    [Fact]
    public void Each_shape_moves_each_maturity_as_documented()
    {
        var curves = Desk.Curves(Pars);
        var pricer = Desk.Pricer(curves, Desk.Securities);
        var analysis = pricer.Analyse();
        (Scenario Scenario, double[] ShiftsBp)[] cases =
        [
            (Scenario.Twist(40), [-20, -20, -20 + (40.0 * 1096 / 2922), 20, 20]),
            (Scenario.Butterfly(10), [-5, -5, 5, -5, -5]),
            (Scenario.OfQuote("5Y", 7), [0, 0, 7, 0, 0]),
            (analysis.ScenarioOf("ids", new Dictionary<string, double> { ["2Y"] = 3, ["10Y"] = 9 }), [0, 3, 0, 9, 0]),
            (analysis.ScenarioOf("tenors", new Dictionary<string, double> { ["2Y"] = 3, ["4Y"] = 9 }), [3, 3, 9, 9, 9]),
        ];
        Assert.All(analysis.Revalue(cases.Select(one => one.Scenario)), (result, k) => Assert.Equal(
            Desk.Bumped(pricer, curves, [.. Pars.Quotes.Keys.Zip(cases[k].ShiftsBp)]), result.Pv.GetValueOrDefault(), 1e-4));
    }

    [Fact]
    public void A_shape_can_move_one_curve_alone()
    {
        var analysis = Desk.Analyse(Desk.Curves(MadeUpMarkets.Layout("discounted")), new("ED#5", 10), new("S5Y", 1e6));
        Assert.Equal(
            -2500, analysis.Revalue([Scenario.Parallel(10) with { Curve = "libor" }])[0].Profit.GetValueOrDefault(), 1e-6);
    }

    [Fact]
    public void A_scenario_that_gives_no_curve_says_why_and_spoils_no_other()
    {
        var results = Desk.Analyse(Pars, Desk.Securities).Revalue([Scenario.OfQuote("30Y", 2000), new("still")]);
        Assert.Equal((null, null), (results[0].Pv, results[0].Profit));
        Assert.Contains("30Y", results[0].Failure, StringComparison.Ordinal);
        Assert.Equal(0, results[1].Profit.GetValueOrDefault(1), 1e-5);
        Assert.Equal((1, 1), (ValueAtRisk.Of(results).ScenarioCount, ValueAtRisk.Of(results).FailedCount));
    }

    [Fact]
    public void An_unknown_key_or_a_senseless_shift_is_refused()
    {
        var analysis = Desk.Analyse(Pars, Desk.Securities);
        Assert.Throws<InputException>(() => analysis.ScenarioOf("day", [KeyValuePair.Create("oil", 1.0)]));
        Assert.Throws<InputException>(() => analysis.Revalue([Scenario.OfQuote("oil", 1)]));
        Assert.Throws<InputException>(() => analysis.Revalue([Scenario.Parallel(double.NaN)]));
        Assert.Throws<InputException>(() => analysis.Revalue([Scenario.Parallel(1) with { Curve = "oil" }]));
        Assert.Throws<InputException>(() => analysis.ValueAtRisk([Scenario.Parallel(1)], 0.99));
        Assert.Throws<InputException>(() => analysis.ValueAtRisk([]));
    }

    [Theory]
    [InlineData(100, 99, 100, 100)]
    [InlineData(100, 95, 96, 98)]
    [InlineData(250, 99, 248, (250 + 249 + (0.5 * 248)) / 2.5)]
    [InlineData(10, 99, 10, 10)]
    public void Value_at_risk_is_the_edge_of_the_tail_and_shortfall_its_mean(
        int days, double confidencePct, double lossBp, double meanBp)
    {
        var history = Enumerable.Range(0, days).Select(day => Scenario.Parallel(1 + (day * 7 % days)));
        var risk = Desk.Analyse(MadeUpMarkets.Strip, new Position("ED#4", 1)).ValueAtRisk(history, confidencePct);
        Assert.Equal(25 * lossBp, risk.Loss, 1e-6);
        Assert.Equal(25 * meanBp, risk.ExpectedShortfall, 1e-6);
    }

    [Fact]
    public void Heavy_work_stops_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        var (analysis, token) = (Desk.Analyse(Pars, Desk.Securities), source.Token);
        IEnumerable<Scenario> Endless()
        {
            for (var k = 0; ; k++)
            {
                if (k == 3)
                    source.Cancel();
                yield return Scenario.Parallel(k);
            }
        }

        Assert.Throws<OperationCanceledException>(() => analysis.Revalue(Endless(), token));
        Assert.Throws<OperationCanceledException>(() => analysis.CrossGamma(null, token));
        Assert.Throws<OperationCanceledException>(() => analysis.Positions(token));
        Assert.Throws<OperationCanceledException>(() => analysis.Hedge(["5Y"], token));
        Assert.Throws<OperationCanceledException>(() => analysis.ProfitSince(analysis, token));
    }
}
