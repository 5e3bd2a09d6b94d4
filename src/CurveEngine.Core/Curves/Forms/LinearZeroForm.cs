namespace CurveEngine.Curves.Forms;

internal class LinearZeroForm(double[] nodeYears, Interpolation interpolation = Interpolation.LinearZero)
    : NodeForm(interpolation, nodeYears)
{
    public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
    {
        var (start, time) = (SegmentStart(years), Math.Min(years, Times[^1]));
        var (left, right) = (Times[start], Times[start + 1]);
        if (start == 0)
        {
            (value[1], slope[1]) = (time / right, 1 / right);
        }
        else
        {
            var share = (time - left) / (right - left);
            (value[0], value[1]) = (time * (1 - share) / left, time * share / right);
            (slope[0], slope[1]) = ((1 - share - (time / (right - left))) / left, (share + (time / (right - left))) / right);
        }

        HoldForward(years, value, slope);
        return start;
    }
}
