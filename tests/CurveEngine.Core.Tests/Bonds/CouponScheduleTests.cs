using CurveEngine.Bonds;
using CurveEngine.Instruments;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bonds;

public class CouponScheduleTests
{
    [Theory]
    [InlineData(11.625, "2004-11-15", "1996-02-08", "130:00", 2.714629, 132.714629)]
    [InlineData(6.375, "1999-07-15", "1994-05-25", "105:28", 2.289365, 108.164365)]
    [InlineData(4.125, "2027-02-28", "2025-10-15", "100:00", 0.512776, 100.512776)]
    public void Interest_accrues_on_actual_days(
        double pct, string maturity, string settle, string clean, double accrued, double dirty)
    {
        var measures = Treasury(Terms(pct, maturity), settle).Measure(Quote.Price(ThirtySeconds.Parse(clean)));
        Assert.Equal(accrued, measures.Accrued, 1e-6);
        Assert.Equal(dirty, measures.Dirty, 1e-6);
    }

    [Fact]
    public void A_maturity_on_30_June_pays_on_month_ends()
    {
        var bond = Treasury(Terms(4.25, "2031-06-30", "2024-06-30"), "2024-08-29");
        Assert.Equal(new CashFlow(Date("2024-12-31"), 2.125), bond.CashFlows[0]);
        Assert.Equal(0.6929347826, bond.Accrued, 1e-8);
        Assert.Equal(101.4779769890, bond.Measure(Quote.Yield(4)).Clean, 1e-8);
    }

    [Fact]
    public void February_does_not_drag_the_earlier_dates() =>
        Assert.Equal(
            ["2025-08-30", "2026-02-28", "2026-08-30"],
            Treasury(Terms(4, "2026-08-30"), "2025-06-02").CashFlows.Select(flow => $"{flow.Date:O}"));

    [Fact]
    public void The_coupon_of_the_settlement_date_is_the_sellers()
    {
        var bond = Treasury(Terms(4, "2026-02-15"), "2025-08-15");
        Assert.Equal(0, bond.Accrued);
        Assert.Equal([new CashFlow(Date("2026-02-15"), 102)], bond.CashFlows);
    }

    [Theory]
    [InlineData("1992-03-31", "1990-04-02", null, 8.59, 4.203552, 99.838183)]
    [InlineData("1995-05-15", "1990-03-01", "1990-11-15", 8.53, 6.011050, 99.805118)]
    public void An_odd_first_coupon_gives_the_Treasurys_price(
        string maturity, string dated, string? first, double yieldPct, double firstCoupon, double price)
    {
        var bond = Treasury(Terms(8.5, maturity, dated, first), dated);
        Assert.Equal(firstCoupon, bond.CashFlows[0].Amount, 1e-6);
        Assert.Equal(price, bond.AuctionPrice(Quote.Yield(yieldPct)));
    }

    [Theory]
    [InlineData("2017-01-30", 0.1077348066, 98.0436552985)]
    [InlineData("2017-03-15", 0.4703489070, 98.0642581478)]
    public void A_long_first_coupon_spans_two_periods(string settle, double accrued, double clean)
    {
        var bond = Treasury(Terms(3, "2026-02-28", "2017-01-17", "2017-08-31"), settle);
        Assert.Equal(Date("2017-08-31"), bond.CashFlows[0].Date);
        Assert.Equal(1.8480662983, bond.CashFlows[0].Amount, 1e-8);
        Assert.Equal(accrued, bond.Accrued, 1e-8);
        Assert.Equal(clean, bond.Measure(Quote.Yield(3.25)).Clean, 1e-8);
    }

    [Fact]
    public void A_gilt_accrues_through_its_long_first_period() =>
        Assert.Equal(2.674275, Gilt(Terms(4.375, "2030-03-07", "2025-01-09", "2025-09-07"), "2025-08-21").Accrued, 1e-6);

    [Theory]
    [InlineData("2025-08-21", 2.042120, 4.558793)]
    [InlineData("2025-08-28", 2.127717, 4.559007)]
    [InlineData("2025-08-29", -0.110054, 4.559377)]
    public void A_gilt_goes_ex_dividend_after_the_seventh_business_day(string settle, double accrued, double yieldPct)
    {
        var measures = Gilt(Terms(4.5, "2034-09-07"), settle).Measure(Quote.Price(99.566));
        Assert.Equal(accrued, measures.Accrued, 1e-6);
        Assert.Equal(yieldPct, measures.YieldPct, 1e-6);
    }

    [Fact]
    public void An_ex_dividend_buyer_loses_the_coupon_and_keeps_the_principal()
    {
        var terms = Terms(6, "2030-02-15", "2020-02-15");
        var early = Gilt(terms, "2029-02-12").Measure(Quote.Yield(5));
        Assert.Equal(-0.0489130435, early.Accrued, 1e-8);
        Assert.Equal(100.9719856189, early.Clean, 1e-8);
        Assert.Equal(100.9230725754, early.Dirty, 1e-8);

        var last = Gilt(terms, "2030-02-11");
        Assert.Equal([new CashFlow(Date("2030-02-15"), 100)], last.CashFlows);
        Assert.Equal(-0.0652173913, last.Accrued, 1e-8);
        Assert.Equal(99.9463348123, last.Measure(Quote.Yield(5)).Dirty, 1e-8);
        Assert.Equal(99.9452354874, Gilt(terms, "2030-02-11", YieldConvention.Final365).Measure(Quote.Yield(5)).Dirty, 1e-8);
    }

    [Theory]
    [InlineData("2024-03-01", null, null, "matured on 2024-03-01")]
    [InlineData("2030-02-15", null, "2024-08-15", "without dated")]
    [InlineData("2030-02-15", "2030-02-15", null, "not before maturity")]
    [InlineData("2030-02-15", "2024-02-20", "2024-02-15", "not between")]
    [InlineData("2030-02-15", "2024-02-20", "2024-08-16", "not a coupon date")]
    public void Dates_that_make_no_schedule_are_refused(string maturity, string? dated, string? first, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Treasury(Terms(4, maturity, dated, first), "2024-03-01")).Message);
}
