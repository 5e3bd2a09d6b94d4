using CurveEngine.Analytics;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Analytics;

public class FloatingRateNoteTests
{
    private static readonly Instrument Floater = new("F", InstrumentType.Frn) { Maturity = Date("2004-01-15") };

    [Fact]
    public void A_floater_is_at_par_on_issue_and_then_worth_its_next_payment()
    {
        var terms = Floater with { Maturity = Date("2002-01-15"), Frequency = 2, CouponPct = 5.25 };
        static DiscountCurve ToFirstReset(string settle, double growth) => DiscountCurve.FromDiscountFactors(
            Market.UsTreasury,
            TradingDay.Settled(Date(settle)),
            [((Date("2001-07-15").DayNumber - Date(settle).DayNumber) / 365.0, 1 / growth), (2, 0.85)]);

        Assert.Equal(100, new FloatingRateNote(terms, ToFirstReset("2001-01-15", 1 + (0.0525 / 2))).ModelDirty, 1e-10);
        var later = new FloatingRateNote(terms, ToFirstReset("2001-04-15", 1 + (0.054 / 4)));
        Assert.Equal(101.258017, later.ModelDirty, 1e-6);
        Assert.Equal(2.625 * 90 / 181, later.Accrued, 1e-12);
        Assert.Equal(later.ModelDirty * 91 / 365 / 10_000, later.Dv01, 1e-12);
    }

    [Fact]
    public void The_margin_adds_an_annuity_over_the_later_periods()
    {
        var curve = Curve("2001-03-01");
        var note = new FloatingRateNote(Floater with { CouponPct = 2.6, MarginBp = 40 }, curve);
        static DateOnly End(int quarter) => Date("2001-01-15").AddMonths(3 * quarter);
        double Annuity(int quarter) =>
            (End(quarter).DayNumber - End(quarter - 1).DayNumber) / 360.0 * curve.DiscountFactor(End(quarter));

        var expected = (100 * curve.DiscountFactor(End(1))) + (2.6 * Annuity(1)) + (0.4 * Enumerable.Range(2, 11).Sum(Annuity));
        Assert.Equal(expected, note.ModelDirty, 1e-10);
        Assert.Equal(note.ModelDirty, curve.PresentValue(note.CashFlows), 1e-10);
        Assert.Equal(0, note.DiscountMarginBp(note.ModelClean), 1e-7);
        Assert.Equal(98, note.CleanAt(note.DiscountMarginBp(98)), 1e-9);
    }

    [Fact]
    public void At_par_on_a_reset_date_the_discount_margin_is_the_quoted_one() =>
        Assert.Equal(40, new FloatingRateNote(Floater with { MarginBp = 40 }, Curve("2001-01-15")).DiscountMarginBp(100), 1e-7);

    [Fact]
    public void Dv01_matches_a_shift_of_the_curve()
    {
        double Dirty(double shiftBp) =>
            new FloatingRateNote(Floater with { CouponPct = 4, MarginBp = 200 }, Curve("2001-03-01", shiftBp)).ModelDirty;
        var note = new FloatingRateNote(Floater with { CouponPct = 4, MarginBp = 200 }, Curve("2001-03-01"));
        Assert.Equal((Dirty(-1) - Dirty(1)) / 2, note.Dv01, 1e-9);
    }

    [Fact]
    public void Between_resets_the_current_rate_is_needed() =>
        Assert.Contains(
            "coupon is missing", Assert.Throws<InputException>(() => new FloatingRateNote(Floater, Curve("2001-03-01"))).Message);

    private static DiscountCurve Curve(string settle, double shiftBp = 0) =>
        DiscountCurve.NelsonSiegel(Market.UsTreasury, TradingDay.Settled(Date(settle)), 5 + (shiftBp / 100), -3, 2, 2);
}
