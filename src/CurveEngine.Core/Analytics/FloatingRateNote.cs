using CurveEngine.Bonds;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Analytics;

/// <summary>
/// A floater on the curve that both fixes and discounts it. Each coupon is fixed at the start of its period and paid at the
/// end, quarterly unless the terms say otherwise. Prices are per 100 of face.
/// </summary>
public sealed class FloatingRateNote
{
    private readonly Period[] _periods;

    /// <summary>Projects the coupons, or throws an <see cref="InputException"/>.</summary>
    /// <param name="terms">Its coupon is the current period's whole rate, which on a reset date the curve can give.</param>
    /// <param name="curve">The curve, whose market sets the conventions.</param>
    /// <param name="settle">The settlement date, if not the terms' own or the curve's.</param>
    public FloatingRateNote(Instrument terms, DiscountCurve curve, DateOnly? settle = null)
    {
        if (terms.Validated().Type != InstrumentType.Frn)
            throw new InputException($"type {Names.Of(terms.Type)} is not a floating-rate note");
        if (!terms.IsPlain)
            throw new InputException("inflation-linked or callable, so it is not priced as a plain floater");

        (Terms, Settle) = (terms, settle ?? SettledBond.SettlementOf(terms, curve.Market, curve.Day.Spot));
        var frequency = terms.Frequency ?? Floater.DefaultFrequency;
        var schedule = CouponSchedule.OfFloater(terms, terms.RequireMaturity().From(Settle), frequency, curve.Market, Settle);
        if (terms.CouponPct is null && schedule.AccruedShare != 0)
            throw new InputException("coupon is missing: between resets a floater needs the current period's rate");

        // A long first coupon skips a regular date, and an ex-dividend period leaves the current coupon with the seller.
        var current = schedule.AccruedShare < 0 ? 0 : Array.FindIndex(schedule.CouponShares, share => share > 0);
        _periods = new Period[schedule.Dates.Length - current];
        for (var k = 0; k < _periods.Length; k++)
        {
            var (from, to) = (k == 0 ? Settle : _periods[k - 1].End, schedule.Dates[current + k]);
            var growth = curve.DiscountFactor(from) / curve.DiscountFactor(to);
            var paidYears = schedule.CouponShares[current + k] / frequency;
            var coupon = k == 0 && terms.CouponPct is { } fixedPct
                ? fixedPct * paidYears
                : (100 * (growth - 1)) + ((terms.MarginBp ?? 0) / 100 * paidYears);
            var years = k == 0 ? (current + schedule.FirstPeriodFraction) / frequency : paidYears;
            _periods[k] = new Period(to, years, growth, coupon);
        }

        Accrued = (terms.CouponPct ?? 0) * schedule.AccruedShare / frequency;
        ModelDirty = DirtyAt(marginBp: 0);
        CashFlows = [.. _periods.Select(period => new CashFlow(period.End, period.Coupon + (period == _periods[^1] ? 100 : 0)))];

        // The index's part of the later coupons and the principal are together worth 100 on the next reset.
        var known = _periods.Select((period, k) => new CashFlow(
            period.End, k == 0 ? 100 + period.Coupon : period.Coupon - (100 * (period.Growth - 1))));
        Dv01 = known.Sum(flow => flow.Amount * Settle.YearsUntil(flow.Date) * curve.DiscountFactor(flow.Date))
            / curve.DiscountFactor(Settle) / 10_000;
    }

    /// <summary>The terms that were resolved.</summary>
    public Instrument Terms { get; }

    /// <summary>The settlement date.</summary>
    public DateOnly Settle { get; }

    /// <summary>The current coupon, and then those that the curve projects.</summary>
    public IReadOnlyList<CashFlow> CashFlows { get; }

    /// <summary>Accrued interest at the current period's rate.</summary>
    public double Accrued { get; }

    /// <summary>What the buyer would pay at the curve's price.</summary>
    public double ModelDirty { get; }

    /// <summary>The same without accrued interest.</summary>
    public double ModelClean => ModelDirty - Accrued;

    /// <summary>The model price gained per 1 bp fall in every continuous zero rate, with the current coupon held.</summary>
    public double Dv01 { get; }

    /// <summary>The clean price with that margin added to each period's discount rate.</summary>
    public double CleanAt(double discountMarginBp) => DirtyAt(Require.Finite(discountMarginBp, "discount margin")) - Accrued;

    /// <summary>The margin over the curve's rates at which the projected coupons are worth that clean price.</summary>
    public double DiscountMarginBp(double clean) => SpreadSolver.SolveBp(DirtyAt, Require.Positive(clean, "price") + Accrued);

    private double DirtyAt(double marginBp) => _periods.Reverse().Aggregate(100.0, (later, period) =>
        (later + period.Coupon) / Require.Positive(period.Growth + (marginBp / 10_000 * period.Years), "growth at that margin"));

    private readonly record struct Period(DateOnly End, double Years, double Growth, double Coupon);
}
