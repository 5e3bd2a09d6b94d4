using System.Numerics;
using System.Runtime.CompilerServices;
using CurveEngine.Curves.Forms;
using CurveEngine.Dates;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.GSec;

/// <summary>
/// The G-Sec spline as a curve of the calibrator. Its parameters are semiannual zero rates. Their time is 30E/360 from its
/// date in a market that accrues so, and else ACT/365F.
/// </summary>
internal sealed class GsecSplineForm : CurveForm
{
    public const string FormName = "gsec-spline";

    private readonly Market _market;
    private readonly DateOnly _date;
    private readonly SplineSettings _settings;

    private GsecSplineForm(Market market, DateOnly date, double[] knotYears, double penaltyScale)
    {
        (_market, _date, KnotYears, _settings) = (market, date, knotYears, new() { PenaltyScale = penaltyScale });
        Spline = knotYears.Length >= 2
            ? new([.. knotYears.Select(TimeOf)])
            : throw new InputException($"form {FormName} needs at least two knots");
        Parameters = [.. knotYears.Select((_, knot) => FormParameter.Free($"zero_{knot}"))];
    }

    public ZeroSpline Spline { get; }

    public override string Name => FormName;

    public override IReadOnlyList<FormParameter> Parameters { get; }

    public override IReadOnlyList<double> KnotYears { get; }

    public override double[][] Penalties => field ??= [.. Spline.Roughness(_settings).Select(Spline.Gradient)];

    public static GsecSplineForm On(PricingDay day, double[] knotYears, double penaltyScale) =>
        new(day.Market, day.CurveDate, knotYears, penaltyScale);

    /// <summary>The actual days in a year of the spline's time, on average.</summary>
    public static double DaysPerYear(Market market) => market.Bonds.Accrues30E360 ? 365.25 : 365;

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        var c = parameters.Length <= 256 ? stackalloc double[parameters.Length] : new double[parameters.Length];
        Spline.Bend(parameters, c);
        var time = TimeOf(years);
        var growth = 1 + (Spline.Value(time).On(parameters, c) / 2);
        var rate = 2 * Math.Log(growth);
        return new(-time * rate, 365 / DaysPerYear(_market) * (rate + (time * Spline.Slope(time).On(parameters, c) / growth)));
    }

    public override FormGrid Bind(double[] years) => new Grid(Spline, [.. years.Select(TimeOf)]);

    public override double[] Flat(double rate) => [.. KnotYears.Select(_ => 2 * (Math.Exp(rate / 2) - 1))];

    public override IEnumerable<KeyValuePair<string, double>> Describe(double[] parameters) => KnotYears.Zip(
        parameters, (years, zero) =>
            KeyValuePair.Create($"zero_{_date.AddDays((int)Math.Round(365 * years)):O}_pct", 100 * zero));

    // Exact on every date. 30E/360 stands still on a 31st and leaps after February, so around each date time runs at its
    // average pace, which keeps forwards smooth, and catches up late in the day.
    private double TimeOf(double years)
    {
        if (!_market.Bonds.Accrues30E360)
            return years;
        var day = (int)Math.Floor((365 * years) + 0.25);
        return DayCount.ThirtyE360.YearFraction(_date, _date.AddDays(day)) + (((365 * years) - day) / DaysPerYear(_market));
    }

    private sealed class Grid(ZeroSpline spline, double[] times) : FormGrid
    {
        private readonly SplineRow[] _rows = [.. times.Select(spline.Value)];
        private readonly double[] _times = [.. times, .. new double[VectorMath.Padded(times.Length) - times.Length]];
        private readonly double[] _c = new double[spline.Count];
        private readonly double[] _unit = new double[spline.Count];
        private readonly double[] _perGrowth = new double[VectorMath.Padded(times.Length)];
        private readonly double[] _scratch = new double[VectorMath.Padded(times.Length)];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
        {
            Zeros(parameters);
            var (values, perGrowth) = (_scratch, _perGrowth);
            for (var at = 0; at < values.Length; at += Vector<double>.Count)
            {
                var growth = Vector<double>.One + (new Vector<double>(values, at) * 0.5);
                (Vector<double>.One / growth).CopyTo(perGrowth, at);
                (new Vector<double>(_times, at) * Vector.Log(growth) * -2).CopyTo(values, at);
            }

            values.AsSpan(0, _rows.Length).CopyTo(logDiscounts);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
        {
            var (rows, byC) = (_rows, _c);
            Array.Clear(byC);
            for (var k = 0; k < rows.Length; k++)
                rows[k].Spread(-weights[k] * _times[k] * _perGrowth[k], gradient, byC);
            spline.PullBack(byC, gradient);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Slope(int parameter, Span<double> slopes)
        {
            ZerosOfUnit(parameter);
            for (var k = 0; k < _rows.Length; k++)
                slopes[k] = -_times[k] * _perGrowth[k] * _scratch[k];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
        {
            for (var parameter = 0; parameter < hessian.Length; parameter++)
            {
                ZerosOfUnit(parameter);
                for (var k = 0; k < _rows.Length; k++)
                    _scratch[k] *= -weights[k] * _perGrowth[k] / 2;
                PullBack(_scratch, hessian[parameter]);
            }
        }

        private void ZerosOfUnit(int parameter)
        {
            _unit[parameter] = 1;
            Zeros(_unit);
            _unit[parameter] = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Zeros(ReadOnlySpan<double> a)
        {
            var (rows, zeros, c) = (_rows, _scratch, _c);
            spline.Bend(a, c);
            for (var k = 0; k < rows.Length; k++)
                zeros[k] = rows[k].On(a, c);
        }
    }
}
