using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.MoneyMarket;

public class TradeValuationTests
{
    private static DiscountCurve Libor1998 => QuoteSet.Of(
        Market.UsdLibor, "1998-05-28", "a,deposit,1M,5.65234", "b,deposit,3M,5.6875", "c,deposit,6M,5.75", "d,deposit,12M,5.875")
        .ExactFit().Curve;

    [Theory]
    [InlineData("1M", 30, 0.99531180)]
    [InlineData("3M", 92, 0.98567351)]
    [InlineData("6M", 183, 0.97160091)]
    [InlineData("12M", 365, 0.94378267)]
    public void A_deposit_at_the_quoted_rate_is_worth_its_principal(string tenor, int days, double factor)
    {
        var deposit = TradeValuation.Of(Trade(InstrumentType.Deposit, null, tenor), Libor1998);
        Assert.Equal((Date("1998-06-01"), days), (deposit.Start, deposit.Start.DaysUntil(deposit.Maturity)));
        Assert.Equal(factor, Libor1998.DiscountFactor(deposit.Maturity), 1e-8);
        Assert.Equal(1e6, deposit.Pv, 1e-6);
    }

    [Fact]
    public void A_fra_is_fair_at_the_forward_of_two_deposits()
    {
        var bought = TradeValuation.Of(Trade(InstrumentType.Fra, "3M", "6M", -1e6, 5.70), Libor1998);
        Assert.Equal(5.729904, bought.ParRatePct.GetValueOrDefault(), 1e-6);
        Assert.Equal(73.44, bought.Pv, 0.01);
        Assert.Equal(5.830273, TradeValuation.Of(Trade(InstrumentType.Fra, "6M", "12M"), Libor1998).FixedRatePct, 1e-6);
    }

    [Fact]
    public void A_fras_buyer_gains_when_the_rate_fixes_higher() =>
        Assert.Equal(672.47, TradeValuation.FraSettlement(-1e6, 5.63, 5.90, 91), 0.01);

    [Fact]
    public void Spot_counts_London_days()
    {
        var curve = QuoteSet.Of(Market.UsdLibor, "2019-10-11", "d,deposit,3M,2.00").ExactFit().Curve;
        Assert.Equal(Date("2019-10-15"), curve.Date);
        Assert.Equal(0.9949148795, curve.DiscountFactor(Date("2020-01-15")), 1e-9);
    }

    [Fact]
    public void A_fra_is_built_and_priced_by_one_rule()
    {
        var curve = QuoteSet.Of(Market.UsdLibor, "2023-02-23", "d,deposit,3M,4.95", "f,fra,3x6,5.35").ExactFit().Curve;
        var fra = TradeValuation.Of(Trade(InstrumentType.Fra, "3M", "6M"), curve);
        Assert.Equal((Date("2023-02-27"), Date("2023-05-30"), Date("2023-08-29")), (curve.Date, fra.Start, fra.Maturity));
        Assert.Equal(5.35, fra.FixedRatePct, 1e-8);
    }

    [Fact]
    public void Swaps_that_pay_late_reprice()
    {
        var curve = QuoteSet.Of(Market.UsdSofr, "2025-04-10", "a,ois,1Y,3.7755", "b,ois,2Y,3.4115", "c,ois,3Y,3.3417")
            .ExactFit().Curve;
        var swap = TradeValuation.Of(Trade(InstrumentType.Ois, null, "3Y"), curve);
        Assert.Equal(3.3417, swap.FixedRatePct, 1e-8);
        Assert.Equal(
            [Date("2026-04-16"), Date("2027-04-16"), Date("2028-04-19")], swap.CashFlows.Select(flow => flow.Paid).Distinct());
        Assert.Equal(0.9631319124, curve.DiscountFactor(Date("2026-04-14")) / curve.DiscountFactor(swap.Start), 1e-9);
        Assert.Equal(0.93436759, curve.DiscountFactor(Date("2027-04-14")) / curve.DiscountFactor(swap.Start), 5e-8);
    }

    [Fact]
    public void A_forward_swap_on_one_curve_has_the_textbook_value()
    {
        var curve = MadeUpMarkets.Strip.Fit().Curve;
        var swap = TradeValuation.Of(Trade(InstrumentType.Swap, "1Y", "2Y", 1e7, 4), curve);
        double Factor(string date) => curve.DiscountFactor(Date(date));
        var annuity = ((180 * Factor("2023-05-04")) + (182 * Factor("2023-11-06")) + (181 * Factor("2024-05-07"))
            + (177 * Factor("2024-11-04"))) / 360;
        var floating = Factor("2022-11-04") - Factor("2024-11-04");
        Assert.Equal(100 * floating / annuity, swap.ParRatePct.GetValueOrDefault(), 1e-10);
        Assert.Equal(1e7 * ((0.04 * annuity) - floating), swap.Pv, 1e-6);
        Assert.Equal(1e3 * annuity, swap.Pv01, 1e-9);
        Assert.Equal([4, 8], swap.CashFlows.CountBy(flow => flow.Leg).OrderBy(leg => leg.Key).Select(leg => leg.Value));
    }

    [Fact]
    public void One_curve_projects_and_another_discounts()
    {
        var curves = QuoteSet.Calibrator(MadeUpMarkets.Layout("discounted"));
        var (libor, sofr) = (curves.Fit("libor").Curve, curves.Fit("sofr").Curve);
        var swap = TradeValuation.Of(Trade(InstrumentType.Swap, null, "20Y"), libor);
        Assert.Equal(MadeUpMarkets.Strip.Quotes["L20Y"].Value.GetValueOrDefault(), swap.FixedRatePct, 1e-10);
        Assert.Equal(0, swap.Pv, 1e-6);
        var last = swap.CashFlows.Last(flow => flow.Leg == TradeLeg.Floating);
        Assert.Equal(sofr.DiscountFactor(last.Paid) / sofr.DiscountFactor(libor.Date), last.DiscountFactor, 1e-14);
        Assert.Equal(-1e6 * ((libor.DiscountFactor(last.Start) / libor.DiscountFactor(last.End)) - 1), last.Amount, 1e-7);
    }

    [Fact]
    public void A_running_swap_takes_its_first_rate_from_the_fixing()
    {
        var trade = Trade(InstrumentType.Swap, "2021-03-15", "5Y", 1e6, 3);
        var missing = Assert.Throws<InputException>(() => TradeValuation.Of(trade, MadeUpMarkets.Strip.Fit().Curve));
        Assert.Contains("2021-09-13", missing.Message);

        var curve = MadeUpMarkets.Strip.With(Fixings.None.With(Date("2021-09-13"), 2.5)).Fit().Curve;
        var first = TradeValuation.Of(trade, curve).CashFlows[0];
        Assert.Equal((TradeLeg.Floating, Date("2021-12-15")), (first.Leg, first.Paid));
        Assert.Equal(-1e6 * 0.025 * 91 / 360, first.Amount, 1e-8);
    }

    [Fact]
    public void A_running_overnight_swap_compounds_its_fixings_and_then_the_curve()
    {
        var curve = MadeUpMarkets.Sofr.With(Fixings.None.With(Date("2021-10-29"), 2.7).With(Date("2021-11-01"), 2.9)).Fit().Curve;
        var floating = TradeValuation.Of(Trade(InstrumentType.Ois, "2021-10-29", "6M", 1, 3), curve).CashFlows[1];
        var growth = (1 + (0.027 * 3 / 360)) * (1 + (0.029 / 360)) / curve.DiscountFactor(Date("2022-04-29"));
        Assert.Equal(1 - growth, floating.Amount, 1e-14);
    }

    [Fact]
    public void A_borrower_sells_98_contracts()
    {
        var trade = Trade(InstrumentType.Fra, "1998-09-16", "1998-12-16", 1e8);
        var hedges = FuturesHedge.Of(trade, QuoteSet.Strip1998.Fit());
        var hedge = Assert.Single(hedges, one => one.WholeContracts != 0);
        Assert.Equal(("EDU98", -98), (hedge.Id, hedge.WholeContracts));
        Assert.Equal(-98.01, hedge.Contracts, 0.05);
    }

    private static Position Trade(
        InstrumentType type, string? start, string end, double notional = 1e6, double? ratePct = null) =>
        new("trade", notional)
        {
            Terms =
                new("trade", type) { Start = start is null ? null : DateOrTenor.Parse(start), Maturity = DateOrTenor.Parse(end) },
            FixedRatePct = ratePct,
        };
}
