using CurveEngine.GSec;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.GSec;

/// <summary>Factors, restarts and closing values.</summary>
public class IlliquidityTests
{
    private const string Wednesday = "2025-06-04";

    [Fact]
    public void A_tenor_with_no_spreads_takes_its_factor_from_its_neighbours()
    {
        var day = new Treasury("A2027", "A2028").Spreads("2025-05-30", ("B2026", 8), ("B2028", 2), ("B2039", 11))
            .Has("B2025", maturity: "2025-12-15").Has("B2027").Has("B2045").On(Treasury.Tuesday).Close();
        Assert.Equal([5, 11, 8, 0], new[] { "B2027", "B2045", "B2025", "A2028" }.Select(day.FactorBp));
        Assert.Equal((day.Of("B2027").ModelYieldPct ?? 0) + 0.05, day.Yield("B2027"), 1e-12);
    }

    [Theory]
    [InlineData(Treasury.Tuesday)]
    [InlineData(Wednesday)]
    public void The_window_is_the_28_days_to_Monday_even_after_a_holiday_and_holds_for_a_week(string date)
    {
        var desk = new Treasury { Market = Market.InGsec.WithHolidays(date == Wednesday ? [Date(Treasury.Tuesday)] : []) }
            .Spreads("2025-05-05", ("B2033", 100)).Spreads("2025-05-06", ("B2033", 2)).Spreads(Treasury.Monday, ("B2033", 4));
        var first = desk.On(date).Trades("B2033", 7.5, 1).Close();
        Assert.Equal([3, 3], [first.FactorBp("B2033"), desk.On("2025-06-09").Close().FactorBp("B2033")]);
        var spreadBp = 100 * (7.5 - first.Of("B2033").ModelYieldPct ?? 0);
        Assert.Equal((4 + spreadBp) / 2, desk.On("2025-06-10").Close().FactorBp("B2033"), 1e-9);
    }

    [Theory]
    [InlineData(5, 2, true, 2, 5)]
    [InlineData(4, 2, true, 5, 5)]
    [InlineData(5, -2, true, 0, 8)]
    [InlineData(5, -2, false, -2, 8)]
    public void Five_days_give_a_bond_its_own_factor(int days, double spreadBp, bool floors, double ownBp, double tenorBp)
    {
        var desk = new Treasury().With(s => s with { FloorsFactor = floors }).Spreads("2025-05-20", ("C2033", 8), ("B2036", -3));
        for (var day = 0; day < days; day++)
            desk.Spreads($"2025-05-{26 + day}", ("B2033", spreadBp));
        Assert.Equal([ownBp, tenorBp, 0], new[] { "B2033", "C2033", "B2036" }.Select(desk.On(Treasury.Tuesday).Close().FactorBp));
    }

    [Theory]
    [InlineData(7.00, "floor", 7.07)]
    [InlineData(7.02, "model", 7.07)]
    [InlineData(7.03, "model", 7.08)]
    public void A_model_yield_below_the_tenors_floor_is_raised_to_it(double modelPct, string source, double pct)
    {
        var day = new Treasury().Trades("B2033", 7.10, 3).Trades("C2033", 7.07).Has("D2033").Close();
        var value = ClosingValue.FromModel(day.Of("D2033").Day, modelPct, new(5, default, default, ""), day.Of("C2033").Day);
        Assert.Equal((source, pct), (Names.Of(value.Source), Math.Round(value.Value.YieldPct ?? 0, 9)));
    }

    [Fact]
    public void The_floor_is_the_lowest_passing_yield_of_the_tenor()
    {
        var day = new Treasury("A2030").Trades("A2030", 7).Trades("B2030", 6.9, 1).Has("D2030", maturity: "2030-01-15")
            .Trades("A2028", 6.5).Trades("C2030", 7.1).Close();
        Assert.Equal((PriceRule.TenorFloor, 7), (day.Of("D2030").Rule, day.Yield("D2030")));
    }

    [Fact]
    public void A_new_issue_restarts_the_factors_of_its_tenor()
    {
        var desk = BeforeNewIssue().On("2025-05-30").Trades("D2033", 7.5, 1).On(Treasury.Monday).Trades("C2033", 6.96, 1);
        desk.On(Treasury.Tuesday).Trades("B2033", 7.02, 1).Close();
        var day = NewIssue(desk.On(Wednesday).Trades("E2033", 7, 1));
        var ownBp = 100 * (7 - day.Of("E2033").ModelYieldPct ?? 0);
        Assert.Equal(
            [12, 6, (12 + 6 + ownBp) / 3, ownBp, 0],
            new[] { "B2033", "C2033", "D2033", "E2033", "N2033" }.Select(day.FactorBp),
            Fitting.KnownCurveTests.Within(1e-9));
    }

    [Fact]
    public void With_no_starting_spread_the_model_yields_of_the_day_before_stand_in()
    {
        var desk = BeforeNewIssue();
        var modelPct = desk.On(Treasury.Tuesday).Close().Of("B2033").ModelYieldPct ?? 0;
        Assert.Equal(100 * (modelPct - 6.9), NewIssue(desk.On(Wednesday)).FactorBp("B2033"), 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_restart_outlasts_four_weeks_only_while_its_bonds_do_not_trade(bool trades)
    {
        var desk = BeforeNewIssue().On(Treasury.Tuesday).Trades("B2033", 7.02, 1);
        desk.Close();
        NewIssue(desk.On(Wednesday));
        var later = desk.On("2025-06-20").Trades(trades ? "B2033" : "B2036", 7.3, 1).Close();
        var spreadBp = trades ? 100 * (7.3 - later.Of("B2033").ModelYieldPct ?? 0) : 12;
        Assert.Equal((12 + spreadBp) / 2, desk.On("2025-07-01").Close().FactorBp("B2033"), 1e-9);

        var after = desk.On("2025-07-08").Close();
        Assert.Equal(spreadBp, after.FactorBp("B2033"), 1e-9);
        Assert.Equal(trades ? 0 : 1, after.Record.Restarts.Count);

        // The new bond hardly traded in July, so in August it is nodal no more.
        Assert.Empty(desk.On("2025-08-05").Close().Record.Restarts);
    }

    [Theory]
    [InlineData(false, "own-trade")]
    [InlineData(true, "own-mot")]
    public void An_input_beats_a_failed_trade_which_beats_a_quote(bool isFiltered, string rule)
    {
        var day = new Treasury("A2030").With(s => s with { SubstituteTrades = isFiltered ? SubstituteTrades.Filtered : default })
            .Closed("A2030", 7).Trades("A2030", 7.3, 1).Trades("B2028", 0, 1, price: 99.1234).Quotes("B2028", 7.02, 7).Close();
        Assert.Equal((PriceRule.NodalProxy, 7, rule), (day.Of("A2030").Rule, day.Yield("A2030"), Names.Of(day.Of("B2028").Rule)));
        Assert.Equal(!isFiltered, day.Of("B2028").Value.Price == 99.1234);
    }

    [Fact]
    public void Other_securities_keep_what_was_given_and_bills_take_the_curve()
    {
        var day = new Treasury().With(s => s with { ModelYield = ModelYield.Par }).Has("F2033", SecurityType.Frb)
            .Has("I2033", SecurityType.Iib).Has("O2033", SecurityType.Option).Has("B2033")
                .Has("T", SecurityType.Bill, maturity: "2025-12-03")
            .Trades("F2033", 0, price: 101).Trades("I2033", 2).Trades("T", 9).Close();
        Assert.Equal((101, null), (day.Of("F2033").Value.Price, day.Of("F2033").Value.YieldPct));
        Assert.Equal((null, 2), (day.Of("I2033").Value.Price, day.Of("I2033").Value.YieldPct));
        Assert.Equal(PriceSource.Unvalued, day.Of("O2033").Source);
        Assert.Equal(100 * day.Fit.Curve.DiscountFactor(0.5), day.Of("T").Value.Price ?? 0, 1e-12);
        Assert.Equal(day.Fit.Curve.ParPct(8 + (42 / 360.0)), day.Yield("B2033"), 1e-12);
        Assert.Equal(day.Yield("B2033"),
            day.Of("B2033").Day.Listing.At(Quote.Price(day.Of("B2033").Value.Price ?? 0), "").YieldPct ?? 0, 1e-9);
    }

    private static Treasury BeforeNewIssue() =>
        new Treasury().Spreads("2025-05-20", ("B2033", 40)).Has("N2033", issued: Wednesday);

    private static Valuation NewIssue(Treasury desk) => desk.Trades("N2033", 6.9, 50, 500).Close();
}
