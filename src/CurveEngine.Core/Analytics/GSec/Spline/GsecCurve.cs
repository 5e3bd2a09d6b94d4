using CurveEngine.Bonds;
using CurveEngine.Curves;
using CurveEngine.Dates;

namespace CurveEngine.GSec;

/// <summary>A G-Sec zero curve, read as the method publishes it. Times are 30E/360 years from settlement. Immutable.</summary>
internal sealed class GsecCurve
{
    private readonly ZeroSpline _spline;
    private readonly SplineSettings _settings;
    private readonly double[] _a;
    private readonly double[] _c;

    public GsecCurve(ZeroSpline spline, double[] zeros, SplineSettings settings)
    {
        (_spline, _settings, _a, _c) = (spline, settings, zeros, new double[zeros.Length]);
        spline.Bend(_a, _c);
        Penalty = spline.Roughness(settings).Sum(row => Math.Pow(row.On(_a, _c), 2));
    }

    /// <summary>The roughness term of the fit's objective.</summary>
    public double Penalty { get; }

    /// <summary>A calibrator's curve, if it is a plain G-Sec spline of Indian securities.</summary>
    public static GsecCurve? Of(DiscountCurve curve) =>
        curve is { Form: GsecSplineForm form, Market.Bonds.Accrues30E360: true, Base: null, Turns: [] }
            ? new(form.Spline, curve.Parameters, new())
            : null;

    public static double TimeOf(SettledBond bond) => DayCount.ThirtyE360.YearFraction(bond.Settle, bond.Maturity);

    public static double AnnualPct(double semiannualPct) => 100 * (Math.Pow(1 + (semiannualPct / 200), 2) - 1);

    /// <summary>The spline's own value, in the compounding of its settings.</summary>
    public double ZeroPct(double time) => 100 * _spline.Value(time).On(_a, _c);

    public double SemiannualZeroPct(double time) => 200 * (Math.Exp(ContinuousRate(time) / 2) - 1);

    public double DiscountFactor(double time) => Math.Exp(-time * ContinuousRate(time));

    /// <summary>Semiannual, with a short first coupon.</summary>
    public double ParPct(double time)
    {
        var annuity = 0.0;
        for (var paid = time; paid > 1e-12; paid -= 0.5)
            annuity += Math.Min(paid, 0.5) * DiscountFactor(paid);
        return annuity > 0 ? 100 * (1 - DiscountFactor(time)) / annuity : 100 * ContinuousRate(0);
    }

    public double SixMonthForwardPct(double time) => 200 * ((DiscountFactor(time) / DiscountFactor(time + 0.5)) - 1);

    /// <summary>The clean price of a bond that settles at time 0.</summary>
    public double Price(SettledBond bond) =>
        bond.CashFlows.Sum(flow => flow.Amount * DiscountFactor(DayCount.ThirtyE360.YearFraction(bond.Settle, flow.Date)))
        - bond.Accrued;

    private double ContinuousRate(double time) => _settings.ContinuousRate(ZeroPct(time) / 100);
}
