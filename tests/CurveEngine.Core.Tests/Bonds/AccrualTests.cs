using CurveEngine.Analytics;
using CurveEngine.Bonds;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Bonds;

public sealed class AccrualTests
{
    /// <summary>The bond matures on Saturday 2025-06-07, 158 days on. The period has 182 days, of which 24 have run.</summary>
    [Theory]
    [InlineData(YieldConvention.Final365, 160 / 365.0)]
    [InlineData(YieldConvention.Final360, 160 / 360.0)]
    [InlineData(YieldConvention.Street, 158 / 364.0)]
    public void A_money_market_yield_runs_to_the_day_of_payment(YieldConvention convention, double years)
    {
        var bond = new SettledBond(Instrument.Bond("G", 2, Date("2025-06-07")), Market.UkGilt, Date("2024-12-31"), convention);
        Assert.Equal(100 * ((101 / (99 + (24 / 182.0))) - 1) / years, bond.Measure(Quote.Price(99)).YieldPct, 1e-10);
    }

    [Theory]
    [InlineData(null, null, 4 * 38 / 360.0, 4 * 89 / 360.0)]
    [InlineData(null, "2025-02-20", 4 * 18 / 360.0, 4 * 69 / 360.0)]
    [InlineData(4, null, 38 / 89.0, 1)]
    public void A_Treasury_floater_accrues_on_actual_360(int? frequency, string? dated, double accrued, double coupon)
    {
        var terms = new Instrument("F", InstrumentType.Frn)
        {
            CouponPct = 4,
            Maturity = Date("2026-07-31"),
            Frequency = frequency,
            Dated = dated is null ? null : Date(dated),
        };
        var curve = DiscountCurve.FromDiscountFactors(Market.UsTreasury, TradingDay.Settled(Date("2025-03-10")), [(10, 0.67)]);
        var note = new FloatingRateNote(terms, curve);
        Assert.Equal(accrued, note.Accrued, 1e-12);
        Assert.Equal(coupon, note.CashFlows[0].Amount, 1e-12);
    }

    [Fact]
    public void A_bond_on_another_day_count_is_not_priced_as_the_market_s()
    {
        SettledBond Settled(string dayCount) =>
            new(
                Instrument.Bond("B", 4, Date("2030-02-15")) with { DayCount = DayCounts.Parse(dayCount) },
                Market.UsTreasury,
                Date("2025-02-15"));
        Assert.Equal(0, Settled("act/act").Accrued);
        Assert.Contains("day_count", Assert.Throws<InputException>(() => Settled("30/360")).Message, StringComparison.Ordinal);
    }
}
