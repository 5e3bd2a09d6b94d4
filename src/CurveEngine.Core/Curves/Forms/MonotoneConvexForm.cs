namespace CurveEngine.Curves.Forms;

/// <summary>
/// Hagan and West (2006), with no collar on the forwards. Its shape scales with the parameters, so the value's derivatives in them
/// are also its weights.
/// </summary>
internal sealed class MonotoneConvexForm(double[] nodeYears) : NodeForm(Interpolation.MonotoneConvex, nodeYears)
{
    public override int Width => MostWeights;

    public override bool WeightsMove => true;

    public override bool IsLocal => false;

    public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
    {
        var start = SegmentStart(years);
        var (first, length) = (Math.Max(start - 1, 0), Length(start));
        Span<double> left = stackalloc double[MostWeights];
        Span<double> right = stackalloc double[MostWeights];
        AddGap(start, start, first, left);
        AddGap(start + 1, start, first, right);

        var share = Math.Clamp((years - Times[start]) / length, 0, 1);
        var (area, height) = Shape(Sum(parameters, first, left), Sum(parameters, first, right), share);
        value[start - first] = 1 - share;
        value[start + 1 - first] = share;
        AddMeanSlope(start, 1, first, slope);
        for (var k = 0; k < MostWeights; k++)
        {
            slope[k] += (height.Left * left[k]) + (height.Right * right[k]);
            value[k] += (length * ((area.Left * left[k]) + (area.Right * right[k]))) + (Math.Min(years, 0) * slope[k]);
        }

        HoldForward(years, value, slope);
        return first;
    }

    // The gap from the segment's mean at x, and its integral from 0, each as weights of the gaps at the two ends.
    private static (Ends Area, Ends Height) Shape(double left, double right, double x)
    {
        if (x is 0 or 1)
            return (default, new(1 - x, x));

        var ratio = right / left;
        if (ratio is (>= -2 and <= -0.5) or double.NaN)
            return (new(x * (1 - x) * (1 - x), x * x * (x - 1)), new(1 - (4 * x) + (3 * x * x), x * ((3 * x) - 2)));
        if (Math.Abs(ratio) < 1)
        {
            var (area, height) = Shape(right, left, 1 - x);
            return (new(-area.Right, -area.Left), new(height.Right, height.Left));
        }

        if (ratio < 0 && left != 0)
        {
            // Flat, then a parabola over the last part.
            var span = 3 * left / (left - right);
            var past = Math.Max(0, 1 - ((1 - x) / span));
            var (square, cube) = (past * past, past * past * past);
            var shift = span * (square - cube);
            return (new(x - cube - (3 * (square - cube)) + shift, -shift), new(1 - square, square));
        }

        // Two parabolas that meet at their common extreme.
        var turn = right / (left + right);
        var (floor, floorWeights) = (-left * turn, new Ends(-turn * turn, -(1 - turn) * (1 - turn)));
        var isLeft = x < turn;
        var away = isLeft ? 1 - (x / turn) : (x - turn) / (1 - turn);
        var (away2, away3) = (away * away, away * away * away);
        var (byEnd, byFloor, byTurn) = isLeft
            ? (turn * (1 - away3) / 3, x, (left - floor) * (((1 - away3) / 3) - (away2 * (1 - away))))
            : ((1 - turn) * (away3 - 1) / 3, x - 1, (right - floor) * (((1 - away3) / 3) - (away2 * (1 - away))));
        var (own, turnWeights) = (isLeft ? new Ends(1, 0) : new Ends(0, 1), new Ends(-turn, 1 - turn) * (1 / (left + right)));
        return (
            (own * byEnd) + (floorWeights * (byFloor - byEnd)) + (turnWeights * byTurn),
            (own * away2) + (floorWeights * (1 - away2)));
    }

    private double Length(int segment) => Times[segment + 1] - Times[segment];

    private void AddMeanSlope(int segment, double scale, int first, Span<double> weights)
    {
        weights[segment - first] -= scale / Length(segment);
        weights[segment + 1 - first] += scale / Length(segment);
    }

    // The slope at a node less the segment's mean slope. An outer node's gap is minus half of its neighbour's.
    private void AddGap(int node, int segment, int first, Span<double> weights)
    {
        if (LastNode == 1)
            return;

        var inner = Math.Clamp(node, 1, LastNode - 1);
        var other = inner == segment ? segment - 1 : segment + 1;
        var scale = (inner == node ? 1 : -0.5) * Length(segment) / (Length(segment) + Length(other));
        AddMeanSlope(other, scale, first, weights);
        AddMeanSlope(segment, -scale, first, weights);
    }

    private readonly record struct Ends(double Left, double Right)
    {
        public static Ends operator +(Ends a, Ends b) => new(a.Left + b.Left, a.Right + b.Right);

        public static Ends operator *(Ends a, double scale) => new(a.Left * scale, a.Right * scale);
    }
}
