using CurveEngine.Bonds;
using CurveEngine.Dates;

namespace CurveEngine.BondFutures;

/// <summary>A bond bought on one date and financed in repo until it is delivered. Prices are clean, per 100.</summary>
internal sealed class CashAndCarry
{
    private readonly double _accruedAtPurchase;
    private readonly double _repoYears;
    private readonly double _coupons;
    private readonly double _couponYears;

    private CashAndCarry(SettledBond bought, SettledBond delivered)
    {
        Delivered = delivered;
        _accruedAtPurchase = bought.Accrued;
        _repoYears = DayCount.Actual360.YearFraction(bought.Settle, delivered.Settle);
        foreach (var coupon in bought.CashFlows.TakeWhile(flow => flow.Date <= delivered.Settle))
        {
            _coupons += coupon.Amount;
            _couponYears += coupon.Amount * DayCount.Actual360.YearFraction(coupon.Date, delivered.Settle);
        }
    }

    /// <summary>The bond as the long receives it.</summary>
    public SettledBond Delivered { get; }

    /// <summary>Null where the purchase settles after that day, too late to deliver.</summary>
    public static CashAndCarry? Until(SettledBond bought, DateOnly delivery) =>
        bought.Settle <= delivery ? new(bought, bought.SettledOn(delivery)) : null;

    public double Forward(double clean, double repoPct) => BreakEvenAtZeroRepo(clean) + (repoPct / 100 * BorrowedYears(clean));

    /// <summary>The repo rate at which the forward is that price; null when nothing is financed for any time.</summary>
    public double? ImpliedRepoPct(double clean, double forward) =>
        BorrowedYears(clean) > 0 ? 100 * (forward - BreakEvenAtZeroRepo(clean)) / BorrowedYears(clean) : null;

    /// <summary>The street yield and risk as of the delivery day.</summary>
    public PriceAtYield AtForward(double forward) => Delivered.Formula.AtDirty(forward + Delivered.Accrued);

    private double BreakEvenAtZeroRepo(double clean) => clean + _accruedAtPurchase - _coupons - Delivered.Accrued;

    // The loan's balance summed over time: each coupon pays part of it off.
    private double BorrowedYears(double clean) => ((clean + _accruedAtPurchase) * _repoYears) - _couponYears;
}
