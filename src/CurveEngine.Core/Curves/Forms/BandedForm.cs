namespace CurveEngine.Curves.Forms;

/// <summary>
/// A form whose log discount factor is a weighted sum of a few neighbouring coefficients. Coefficient 0 belongs to time zero and
/// is always 0; coefficient <c>k</c> is parameter <c>k - 1</c>.
/// </summary>
internal abstract class BandedForm : CurveForm
{
    public const int MaxWeights = 4;

    /// <summary>How many weights can differ from zero: 2 or 4.</summary>
    public abstract int Width { get; }

    /// <summary>Fills the cleared weights of the value and of its time derivative, and returns their first coefficient.</summary>
    public abstract int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope);

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        Span<double> value = stackalloc double[MaxWeights];
        Span<double> slope = stackalloc double[MaxWeights];
        var first = Weights(parameters, years, value, slope);
        return new CurveValue(Sum(parameters, first, value), -Sum(parameters, first, slope));
    }

    public override FormGrid Bind(double[] years) =>
        LongBandedGrid.Suits(this, years) ? new LongBandedGrid(this, years) : new BandedGrid(this, years);

    protected static double Sum(ReadOnlySpan<double> parameters, int first, ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var k = Math.Max(first, 1); k < first + weights.Length && k <= parameters.Length; k++)
            sum += weights[k - first] * parameters[k - 1];
        return sum;
    }
}
