namespace CurveEngine.Curves.Forms;

internal sealed class LogLinearForm(double[] nodeYears) : NodeForm(Interpolation.LogLinear, nodeYears)
{
    public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
    {
        var start = SegmentStart(years);
        var length = Times[start + 1] - Times[start];
        value[1] = (years - Times[start]) / length;
        value[0] = 1 - value[1];
        (slope[0], slope[1]) = (-1 / length, 1 / length);
        return start;
    }
}
