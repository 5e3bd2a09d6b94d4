using CurveEngine.Bonds;
using CurveEngine.Dates;
using CurveEngine.Fitting;

namespace CurveEngine.GSec;

/// <summary>
/// The valuation's own solver: Levenberg-Marquardt on squared price errors and roughness, over the knots' rates.
/// </summary>
internal sealed class SplineFit
{
    private const double MinDamping = 1e-9;

    private readonly ZeroSpline _spline;
    private readonly SplineSettings _settings;
    private readonly (double DirtyPrice, Flow[] Flows)[] _inputs;
    private readonly double[][] _roughness;

    /// <param name="spline">The knots. One at time 0 keeps the rate that it starts with.</param>
    /// <param name="start">The knots' rates to start from, as decimals.</param>
    /// <param name="inputs">Bonds that settle at time 0, with their clean prices.</param>
    /// <param name="settings">The penalty, the compounding and the limits.</param>
    public SplineFit(
        ZeroSpline spline, double[] start, IEnumerable<(SettledBond Bond, double Price)> inputs, SplineSettings settings)
    {
        Flow[] FlowsOf(SettledBond bond) =>
        [
            .. from flow in bond.CashFlows
               let time = DayCount.ThirtyE360.YearFraction(bond.Settle, flow.Date)
               select new Flow(time, flow.Amount, spline.Value(time)),
        ];
        (_spline, Zeros, _settings) = (spline, start, settings);
        _inputs = [.. inputs.Select(input => (input.Price + input.Bond.Accrued, FlowsOf(input.Bond)))];
        _roughness = [.. spline.Roughness(settings).Select(spline.Gradient)];
    }

    public double[] Zeros { get; private set; }

    /// <summary>Each input's model price less its own.</summary>
    public IEnumerable<double> PriceErrors => Residuals(Zeros, isPenalised: false).Select(residual => residual.Value);

    /// <summary>One pass from <see cref="Zeros"/>. Returns its iterations, or null if it did not converge.</summary>
    public int? Descend(bool isPenalised)
    {
        var (residuals, damping) = (Residuals(Zeros, isPenalised), 0.0);
        for (var iteration = 1; iteration <= _settings.MaxIterations; iteration++)
        {
            var step = Step(residuals, damping);
            double[] trial = [.. Zeros.Zip(step, (zero, change) => zero - change)];
            var next = Residuals(trial, isPenalised);
            var isLast = VectorMath.MaxAbs(step) <= _settings.Tolerance && double.IsFinite(Squares(next));

            // Close to the minimum, a good step gains less than the sum's rounding.
            if (isLast || Squares(next) <= Squares(residuals) * (1 + 1e-10))
                (Zeros, residuals, damping) = (trial, next, damping > MinDamping ? damping / 10 : 0);
            else
                damping = Math.Max(10 * damping, MinDamping);
            if (isLast)
                return iteration;
        }

        return null;
    }

    private static double Squares(Residual[] residuals) => residuals.Sum(residual => residual.Value * residual.Value);

    // NaN where the damped equations are singular.
    private double[] Step(Residual[] residuals, double damping)
    {
        var count = Zeros.Length;
        var (normal, gradient, step) = (VectorMath.Matrix(count, count), new double[count], new double[count]);
        foreach (var (value, slopes) in residuals)
        {
            VectorMath.AddScaled(slopes, value, gradient);
            for (var knot = 0; knot < count; knot++)
                VectorMath.AddScaled(slopes, slopes[knot], normal[knot]);
        }

        var factors = new Cholesky(count);
        if (factors.TryFactor(
            normal, [.. normal.Select((row, knot) => row[knot])], damping, [.. _spline.Knots.Select(time => time > 0)]))
            factors.Solve(gradient, step);
        else
            Array.Fill(step, double.NaN);
        return step;
    }

    private Residual[] Residuals(double[] a, bool isPenalised)
    {
        var (c, byC, period) = (new double[a.Length], new double[a.Length], _settings.PeriodYears);
        _spline.Bend(a, c);
        Residual PriceError((double DirtyPrice, Flow[] Flows) input)
        {
            var (price, slopes) = (0.0, new double[a.Length]);
            foreach (var (time, amount, row) in input.Flows)
            {
                var zero = row.On(a, c);
                var value = amount * Math.Exp(-time * _settings.ContinuousRate(zero));
                price += value;
                row.Spread(-value * time / (1 + (period * zero)), slopes, byC);
            }

            _spline.PullBack(byC, slopes);
            return new(price - input.DirtyPrice, slopes);
        }

        var roughness = isPenalised ? _roughness : [];
        return [.. _inputs.Select(PriceError), .. roughness.Select(row => new Residual(VectorMath.Dot(row, a), row))];
    }

    private readonly record struct Flow(double Time, double Amount, SplineRow Zero);

    private readonly record struct Residual(double Value, double[] Slopes);
}
