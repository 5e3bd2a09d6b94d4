using MathNet.Numerics.RootFinding;

namespace CurveEngine.Core.Tests.BondFutures;

/// <summary>Textbook arithmetic for a bond that pays on the 15th, sharing no code with the engine.</summary>
internal sealed class PlainBond
{
    private readonly double _coupon;
    private readonly double _elapsed;
    private readonly int _couponsLeft;
    private readonly double _yield;

    /// <summary>The bond on the delivery day, bought at a clean price and financed until then.</summary>
    public PlainBond(double couponPct, DateOnly maturity, double clean, DateOnly settle, DateOnly delivery, double repoPct)
    {
        (int Left, double Elapsed) Period(DateOnly date)
        {
            var left = Enumerable.Range(0, 200).First(periods => maturity.AddMonths(-6 * periods) <= date);
            var (start, end) = (maturity.AddMonths(-6 * left).DayNumber, maturity.AddMonths(6 - (6 * left)).DayNumber);
            return (left, (double)(date.DayNumber - start) / (end - start));
        }

        double Growth(DateOnly from) => 1 + (repoPct / 100 * (delivery.DayNumber - from.DayNumber) / 360);

        _coupon = couponPct / 2;
        (_couponsLeft, _elapsed) = Period(delivery);
        var coupons = Enumerable.Range(_couponsLeft, Period(settle).Left - _couponsLeft)
            .Sum(periods => _coupon * Growth(maturity.AddMonths(-6 * periods)));
        Forward = ((clean + (_coupon * Period(settle).Elapsed)) * Growth(settle)) - coupons - (_coupon * _elapsed);
        _yield = Brent.FindRoot(yield => CleanAt(yield) - Forward, 0.001, 0.5, 1e-11);
    }

    public double Forward { get; }

    /// <summary>The price lost per unit rise in yield.</summary>
    public double DollarDuration => (Shifted(-1e-6) - Shifted(1e-6)) / 2e-6;

    public double Shifted(double shift) => CleanAt(_yield + shift);

    private double CleanAt(double yield)
    {
        var principal = Math.Pow(1 + (yield / 2), -_couponsLeft);
        var atLastCoupon = (100 * principal) + (_coupon * (1 - principal) / (yield / 2));
        return (atLastCoupon * Math.Pow(1 + (yield / 2), _elapsed)) - (_coupon * _elapsed);
    }
}
