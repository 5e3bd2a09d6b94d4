using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace CurveEngine.Curves.Forms;

/// <summary>
/// A spline of the discount factor itself, in years or in <c>u = 1 - exp(-m t)</c>. It is held in B-splines, which stay well
/// conditioned where truncated powers do not; m is the last parameter. Past its end the zero rate is flat, unless the spline is
/// tied to 0 at <c>u = 1</c>.
/// </summary>
internal sealed class DiscountSplineForm : CurveForm
{
    private const int MaxYears = 200;

    private readonly double[] _knotYears;
    private readonly int _degree;
    private readonly bool _endsAtZero;

    public DiscountSplineForm(double[] knotYears, int degree, bool isExponential, bool endsAtZero)
    {
        (_knotYears, _degree, IsExponential, _endsAtZero) = (knotYears, degree, isExponential, endsAtZero);
        CoefficientCount = knotYears.Length + degree - (endsAtZero ? 2 : 1);
        FormParameter[] decay = isExponential ? [new("m", 0.01, 0.5, [0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.32, 0.5])] : [];
        Parameters = [.. Enumerable.Range(1, CoefficientCount).Select(k => FormParameter.Free($"c{k}")), .. decay];
    }

    public override string Name =>
        !IsExponential ? "discount-b-spline" : _endsAtZero ? "exponential-b-spline-to-zero" : "exponential-b-spline";

    public override IReadOnlyList<FormParameter> Parameters { get; }

    public override IReadOnlyList<double> KnotYears => _knotYears;

    public override int? Degree => _degree;

    public bool IsExponential { get; }

    public int CoefficientCount { get; }

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        Span<double> breaks = stackalloc double[_knotYears.Length + 1];
        var decay = Breaks(parameters, breaks);
        var stretch = Stretch(years);
        var (discount, slope) = Discount(parameters, breaks, Variable(decay, years / stretch));
        var logDiscount = Math.Log(discount) * stretch;
        return new(logDiscount, stretch > 1 ? -logDiscount / years : -slope * Math.Exp(-decay * years) / discount);
    }

    public override FormGrid Bind(double[] years) => new DiscountSplineGrid(this, years);

    public override double[] Flat(double rate)
    {
        double[] breaks = [0, .. _knotYears];
        double[] decay = IsExponential ? [0.05] : [];
        var places = Enumerable.Range(1, CoefficientCount).Select(k => SplineBasis.Place(breaks, _degree, k));
        return [.. places.Select(years => Math.Exp(-rate * years)), .. decay];
    }

    public override double? FirstUnusableYears(ReadOnlySpan<double> parameters)
    {
        // A spline lies within the range of its coefficients.
        if (TensorPrimitives.Min(parameters) > 0)
            return null;

        for (var years = 0.0; years <= (_endsAtZero ? MaxYears : _knotYears[^1]); years += 1 / 52.0)
        {
            if (!double.IsFinite(At(parameters, years).LogDiscount))
                return years;
        }

        return null;
    }

    /// <summary>Truncated powers: <c>b</c> for each power of the first piece, and <c>e</c> for the step at each knot.</summary>
    public override IEnumerable<KeyValuePair<string, double>> Describe(double[] parameters)
    {
        var pieces = Pieces(parameters);
        for (var power = 1; power <= _degree; power++)
            yield return new($"b{power}", pieces[0][power]);
        for (var knot = 1; knot < pieces.Count; knot++)
            yield return new($"e{knot}", pieces[knot][_degree] - pieces[knot - 1][_degree]);
        if (IsExponential)
            yield return new("m", parameters[^1]);
    }

    public override IReadOnlyList<double[]> Pieces(double[] parameters)
    {
        var breaks = new double[_knotYears.Length + 1];
        var decay = Breaks(parameters, breaks);
        return [.. breaks.Zip(breaks[1..], (start, end) =>
        {
            double[] places = [.. Generate.LinearSpaced(_degree + 1, start, end)];
            var powers = Fit.Polynomial(places, [.. places.Select(x => Discount(parameters, breaks, x).Value)], _degree,
                DirectRegressionMethod.QR);
            return powers.Select((coefficient, power) => coefficient / (IsExponential ? Math.Pow(decay, power) : 1)).ToArray();
        })];
    }

    /// <summary>The factor that carries the log discount factor at the spline's end to a later time.</summary>
    public double Stretch(double years) => _endsAtZero ? 1 : Math.Max(1, years / _knotYears[^1]);

    /// <summary>Fills the ends and knots in the spline's own variable, and returns m.</summary>
    public double Breaks(ReadOnlySpan<double> parameters, Span<double> breaks)
    {
        var decay = IsExponential ? parameters[^1] : 0;
        for (var k = 0; k < _knotYears.Length; k++)
            breaks[k + 1] = Variable(decay, _knotYears[k]);
        if (_endsAtZero)
            breaks[^1] = 1 / decay;
        return decay;
    }

    /// <summary><c>u / m</c>, which tends to the time as m tends to 0.</summary>
    public static double Variable(double decay, double years) => decay == 0 ? years : (1 - Math.Exp(-decay * years)) / decay;

    private double Coefficient(ReadOnlySpan<double> parameters, int index) =>
        index == 0 ? 1 : index <= CoefficientCount ? parameters[index - 1] : 0;

    private (double Value, double Slope) Discount(ReadOnlySpan<double> parameters, ReadOnlySpan<double> breaks, double x)
    {
        Span<double> values = stackalloc double[BandedForm.MaxWeights];
        Span<double> slopes = stackalloc double[BandedForm.MaxWeights];
        var (first, value, slope) = (SplineBasis.At(breaks, _degree, x, values, slopes), 0.0, 0.0);
        for (var k = 0; k <= _degree; k++)
        {
            value += values[k] * Coefficient(parameters, first + k);
            slope += slopes[k] * Coefficient(parameters, first + k);
        }

        return (value, slope);
    }
}
