namespace CurveEngine.Curves.Forms;

/// <summary>A cubic B-spline of the log discount factor. Past its end the zero rate is flat.</summary>
internal sealed class LogSplineForm : BandedForm
{
    private const int Cubic = 3;

    private readonly double[] _breaks;

    /// <param name="knotYears">The inner knots, and then the far end.</param>
    /// <param name="smoothing">The weight of the penalty on the forward curve's roughness.</param>
    public LogSplineForm(double[] knotYears, double smoothing)
    {
        _breaks = [0, .. knotYears];
        KnotYears = _breaks[1..];
        Parameters = [.. Enumerable.Range(1, knotYears.Length + Cubic - 1).Select(k => FormParameter.Free($"c{k}"))];
        Penalties = smoothing > 0 ? Roughness(smoothing) : [];
    }

    public override string Name => "log-discount-b-spline";

    public override IReadOnlyList<FormParameter> Parameters { get; }

    public override IReadOnlyList<double> KnotYears { get; }

    public override int? Degree => Cubic;

    public override double[][] Penalties { get; }

    public override int Width => MaxWeights;

    public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
    {
        var end = _breaks[^1];
        var first = SplineBasis.At(_breaks, Cubic, Math.Min(years, end), value, slope);
        for (var k = 0; k < MaxWeights && years > end; k++)
            (value[k], slope[k]) = (value[k] * years / end, value[k] / end);
        return first;
    }

    public override double[] Flat(double rate) =>
        [.. Enumerable.Range(1, Parameters.Count).Select(k => -rate * SplineBasis.Place(_breaks, Cubic, k))];

    public override IEnumerable<KeyValuePair<string, double>> Describe(double[] parameters) =>
        Parameters.Select((parameter, k) => KeyValuePair.Create(parameter.Name, parameters[k]));

    // The integral of (1 + t)^3 f''(t)^2, with f in basis points: a wiggle costs the same at any place on a log time axis.
    private double[][] Roughness(double smoothing)
    {
        var penalties = VectorMath.Matrix(_breaks.Length - 1, Parameters.Count);
        var (value, slope) = (new double[MaxWeights], new double[MaxWeights]);
        for (var piece = 0; piece < _breaks.Length - 1; piece++)
        {
            // The forward is a parabola on each piece, so three samples give its second derivative exactly.
            var (start, end) = (_breaks[piece], _breaks[piece + 1]);
            var (gap, bendBp) = ((end - start) / 4, new double[Parameters.Count + 1]);
            for (var sample = 1; sample <= 3; sample++)
            {
                var first = SplineBasis.At(_breaks, Cubic, start + (sample * gap), value, slope);
                VectorMath.AddScaled(slope, (sample == 2 ? -2 : 1) * 10_000 / (gap * gap), bendBp.AsSpan(first));
            }

            var weight = smoothing * (Math.Pow(1 + end, 4) - Math.Pow(1 + start, 4)) / 4;
            VectorMath.AddScaled(bendBp.AsSpan(1), Math.Sqrt(weight), penalties[piece]);
        }

        return penalties;
    }
}
