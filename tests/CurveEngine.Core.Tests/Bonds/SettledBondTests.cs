using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Rates;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bonds;

public class SettledBondTests
{
    [Theory]
    [InlineData(7, 1, 24, 104.52, 4.58346, Compounding.Continuous, 4.48152)]
    [InlineData(7, 2, 24, 103.79, 4.98545, Compounding.Annual, 5.04759)]
    [InlineData(6.25, 1, 48, 104.33, 5.02809, Compounding.Continuous, 4.90577)]
    [InlineData(5.5, 2, 36, 100.05, 5.48170, Compounding.Annual, 5.55682)]
    [InlineData(5.5, 2, 36, 100.05, 5.48170, Compounding.Continuous, 5.40792)]
    public void A_price_gives_the_yield_in_any_compounding(
        double couponPct, int frequency, int months, double price, double yieldPct, Compounding other, double otherPct)
    {
        var found = Undated(couponPct, frequency, months).Measure(Quote.Price(price)).YieldPct;
        Assert.Equal(yieldPct, found, 1e-5);
        var rate = new InterestRate(found, frequency == 1 ? Compounding.Annual : Compounding.Semiannual);
        Assert.Equal(otherPct, rate.To(other).Pct, 1e-5);
    }

    [Fact]
    public void The_holding_period_return_includes_reinvested_coupons()
    {
        var bond = Undated(6, 2, 12);
        Assert.Equal(6.09, bond.HoldingPeriodReturnPct(100, bond.Maturity, 0, reinvestmentPct: 6), 1e-10);
        Assert.Equal(6, bond.HoldingPeriodReturnPct(100, bond.Maturity, 0, reinvestmentPct: 0), 1e-10);
        Assert.Equal(4, bond.HoldingPeriodReturnPct(100, Date("2001-07-15"), saleClean: 101, reinvestmentPct: 6), 1e-10);
    }

    [Fact]
    public void The_street_yield_is_simple_in_the_last_period()
    {
        var (terms, price) = (Terms(4.375, "2024-10-31"), Quote.Price(99.765625));
        Assert.Equal(0.998641, Treasury(terms, "2024-07-23").Accrued, 1e-6);
        Assert.Equal(5.19778, Treasury(terms, "2024-07-23").Measure(price).YieldPct, 1e-5);
        Assert.Equal(5.22859, Treasury(terms, "2024-07-23", YieldConvention.Compounded).Measure(price).YieldPct, 1e-5);
    }

    [Fact]
    public void The_auction_price_differs_from_the_street_price()
    {
        var bond = Treasury(Terms(4.625, "2044-11-15"), "2025-01-31");
        Assert.Equal(0.983771, bond.Accrued, 1e-6);
        Assert.Equal(96.527371, bond.AuctionPrice(Quote.Yield(4.9)));
        Assert.Equal(96.534345, bond.Measure(Quote.Yield(4.9)).Clean, 1e-6);
    }

    [Theory]
    [InlineData(2.2, "2034-02-15", "2025-08-22", 97.036, 1.133151, 2.592714)]
    [InlineData(1.75, "2024-02-15", "2021-03-01", 107.25, 0.0671232877, -0.665685)]
    public void A_Bund_pays_yearly(
        double couponPct, string maturity, string settle, double clean, double accrued, double yieldPct)
    {
        var measures = new SettledBond(Terms(couponPct, maturity), Market.DeBund, Date(settle)).Measure(Quote.Price(clean));
        Assert.Equal(accrued, measures.Accrued, 1e-6);
        Assert.Equal(yieldPct, measures.YieldPct, 1e-6);
    }

    [Fact]
    public void A_strip_is_one_payment_with_a_semiannual_yield()
    {
        var strip = Treasury(new("S", InstrumentType.Strip) { Maturity = Date("2008-02-15") }, "1998-06-01");
        var measures = strip.Measure(Quote.Price(ThirtySeconds.Parse("57:20")));
        Assert.Equal(0.57625, measures.Dirty / Assert.Single(strip.CashFlows).Amount, 1e-12);
        Assert.Equal(5.75979, measures.YieldPct, 1e-5);
        Assert.Equal((19 + (75 / 181.0)) / 2, measures.MacaulayDuration, 1e-10);
    }

    [Theory]
    [InlineData(1, 24, 99.78636, 1.92585, 1.78122, 4.87890, -0.67192, -0.67190)]
    [InlineData(2, 30, 99.73334, 2.31466, 2.22435, 6.24491, -0.83852, -0.83850)]
    public void Duration_and_convexity_predict_a_move(
        int frequency, int months, double price, double macaulay, double modified, double convexity,
        double change, double estimate)
    {
        var bond = Undated(8, frequency, months);
        var at = bond.Measure(Quote.Yield(8.12));
        Assert.Equal(price, at.Clean, 1e-5);
        Assert.Equal(macaulay, at.MacaulayDuration, 1e-5);
        Assert.Equal(modified, at.ModifiedDuration, 1e-5);
        Assert.Equal(convexity, at.Convexity, 1e-5);
        Assert.Equal(change, bond.Measure(Quote.Yield(8.5)).Clean - at.Clean, 1e-5);
        Assert.Equal(estimate, (-38 * at.Dv01) + (at.Dirty * at.Convexity * 0.0038 * 0.0038 / 2), 1e-5);
    }

    [Fact]
    public void Duration_alone_overstates_a_fall() =>
        Assert.Equal(-0.67542, -38 * Undated(8, 1, 24).Measure(Quote.Yield(8.12)).Dv01, 1e-5);

    [Fact]
    public void A_long_bond_between_coupons_has_its_published_measures()
    {
        var measures = Treasury(Terms(6.125, "2027-11-15"), "1998-05-29").Measure(Quote.Price(ThirtySeconds.Parse("104:05")));
        Assert.Equal(0.233016, measures.Accrued, 1e-6);
        Assert.Equal(5.82792, measures.YieldPct, 1e-5);
        Assert.Equal(13.83868, measures.ModifiedDuration, 1e-5);
        Assert.Equal(294.175, measures.Convexity, 1e-3);
        Assert.Equal(0.144461, measures.Dv01, 1e-6);
    }

    [Theory]
    [InlineData(2.375, "2006-08-15", "2003-08-28", 99.4375, 0.083899, 2.573105)]
    [InlineData(5.75, "2010-08-15", "2003-08-28", 109.96875, 0.203125, 4.090319)]
    [InlineData(7.5, "2016-11-15", "2003-08-28", 123.84375, 2.139946, 5.010041)]
    [InlineData(10, "2010-01-01", "2008-04-01", 90, 2.5, 16.795824)] // A coupon is in percent whatever its size.
    [InlineData(0.10, "2010-01-01", "2008-04-01", 90, 0.025, 6.219066)]
    public void A_Treasury_price_gives_its_yield(
        double pct, string maturity, string settle, double clean, double accrued, double yieldPct)
    {
        var measures = Treasury(Terms(pct, maturity), settle).Measure(Quote.Price(clean));
        Assert.Equal(accrued, measures.Accrued, 1e-6);
        Assert.Equal(yieldPct, measures.YieldPct, 1e-6);
    }

    [Fact]
    public void The_last_period_runs_to_the_unadjusted_date()
    {
        var measures = Treasury(Terms(7.25, "2021-01-17", "2019-01-17"), "2020-12-30").Measure(Quote.Yield(7.95));
        Assert.Equal(3.2703804348, measures.Accrued, 1e-8);
        Assert.Equal(99.9532255972, measures.Clean, 1e-8);
    }

    [Theory]
    [InlineData(16.25, 10838.613389, 1e-4)]
    [InlineData(105, -111.239989, 1e-6)]
    public void A_wild_price_close_to_maturity_has_a_yield(double clean, double yieldPct, double tolerance)
    {
        var bond = Treasury(Terms(8.25, "2021-05-24", "2011-05-24"), "2021-05-10");
        var found = bond.Measure(Quote.Price(clean)).YieldPct;
        Assert.Equal(3.8059392265, bond.Accrued, 1e-8);
        Assert.Equal(yieldPct, found, tolerance);
        Assert.Equal(clean, bond.Measure(Quote.Yield(found)).Clean, 1e-8);
    }

    [Fact]
    public void What_is_not_a_plain_bond_is_refused()
    {
        static string Refusal(Instrument terms) => Assert.Throws<InputException>(() => Treasury(terms, "2024-02-08")).Message;
        var plain = Terms(4, "2030-02-15");
        Assert.Contains("inflation-linked", Refusal(plain with { IsInflationLinked = true }));
        Assert.Contains("callable", Refusal(plain with { IsCallable = true }));
        Assert.Contains("callable", Refusal(plain with { CallDate = Date("2025-02-15") }));
        Assert.Contains("frn", Refusal(plain with { Type = InstrumentType.Frn }));
        Assert.Contains("coupon is missing", Refusal(plain with { CouponPct = null }));
    }

    [Theory]
    [InlineData(QuoteKind.Price, 0, "price 0 is not positive")]
    [InlineData(QuoteKind.Price, double.NaN, "not a finite number")]
    [InlineData(QuoteKind.Yield, -200, "out of range")]
    [InlineData(QuoteKind.Rate, 4, "not by rate")]
    public void A_quote_that_has_no_price_is_refused(QuoteKind kind, double value, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Undated(4, 2, 60).Measure(new(kind, value))).Message);
}
