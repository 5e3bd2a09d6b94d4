using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace CurveEngine.Curves.Forms;

/// <summary>
/// Hagan and West (2006), with no collar on the forwards. Its shape scales with the parameters, so the value's derivatives in
/// them are also its weights.
/// </summary>
internal sealed class MonotoneConvexForm : NodeForm
{
    private readonly Segment[] _segments;

    public MonotoneConvexForm(double[] nodeYears)
        : base(Interpolation.MonotoneConvex, nodeYears) => _segments = [.. Enumerable.Range(0, LastNode).Select(SegmentFrom)];

    public override int Width => MaxWeights;

    public override bool IsLocal => false;

    public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
    {
        var point = PointAt(years);
        var (gaps, segment) = (GapsOf(parameters, point.Segment), _segments[point.Segment]);
        var height = Shape(gaps.Left, gaps.Right, point.Share).Height;
        ValueWeights(point, gaps).CopyTo(value);
        (segment.MeanSlope + (height.Left * segment.LeftGap) + (height.Right * segment.RightGap)).CopyTo(slope);
        return segment.First;
    }

    public override FormGrid Bind(double[] years)
    {
        var points = Array.ConvertAll(years, PointAt);
        return new BandedGrid(this, years, (parameters, rows) =>
        {
            var (segment, gaps) = (-1, default(Ends));
            for (var i = 0; i < points.Length; i++)
            {
                if (points[i].Segment != segment)
                    gaps = GapsOf(parameters, segment = points[i].Segment);
                var weights = ValueWeights(points[i], gaps);
                rows[i] = new(_segments[segment].First, weights[0], weights[1], weights[2], weights[3]);
            }
        });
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

    private static Four Unit(int place) => Four.Zero.WithElement(place, 1);

    private double Length(int segment) => Times[segment + 1] - Times[segment];

    private Segment SegmentFrom(int start)
    {
        var first = Math.Max(start - 1, 0);
        Four MeanSlope(int segment) => (Unit(segment + 1 - first) - Unit(segment - first)) / Length(segment);

        // An outer node's gap is minus half of its neighbour's.
        Four Gap(int node)
        {
            if (LastNode == 1)
                return default;
            var inner = Math.Clamp(node, 1, LastNode - 1);
            var other = inner == start ? start - 1 : start + 1;
            var scale = (inner == node ? 1 : -0.5) * Length(start) / (Length(start) + Length(other));
            return scale * (MeanSlope(other) - MeanSlope(start));
        }

        return new(first, Length(start), MeanSlope(start), Gap(start), Gap(start + 1));
    }

    private Point PointAt(double years)
    {
        var start = SegmentStart(years);
        var (segment, inside) = (_segments[start], Math.Clamp(years, 0, Times[^1]));
        var share = (inside - Times[start]) / segment.Length;
        var line = ((1 - share) * Unit(start - segment.First)) + (share * Unit(start + 1 - segment.First));

        // Outside the nodes, the forward at the nearer end is held.
        var endSlope = segment.MeanSlope + (years < 0 ? segment.LeftGap : segment.RightGap);
        return new(start, share, line + ((years - inside) * endSlope));
    }

    private Ends GapsOf(ReadOnlySpan<double> parameters, int start)
    {
        ref readonly var segment = ref _segments[start];
        var first = segment.First;
        var logs = Vector256.Create(
            Log(parameters, first), Log(parameters, first + 1), Log(parameters, first + 2), Log(parameters, first + 3));
        return new(Vector256.Dot(logs, segment.LeftGap), Vector256.Dot(logs, segment.RightGap));

        static double Log(ReadOnlySpan<double> nodes, int node) => node > 0 && node <= nodes.Length ? nodes[node - 1] : 0;
    }

    private Four ValueWeights(in Point point, Ends gaps)
    {
        ref readonly var segment = ref _segments[point.Segment];
        var area = Shape(gaps.Left, gaps.Right, point.Share).Area * segment.Length;
        return point.Line + (area.Left * segment.LeftGap) + (area.Right * segment.RightGap);
    }

    /// <summary>
    /// Weights of the four nodes from the first: its mean slope, and how far the slope at each end lies from that.
    /// </summary>
    private readonly record struct Segment(int First, double Length, Four MeanSlope, Four LeftGap, Four RightGap);

    /// <summary>A time's place in its segment, and the weights that do not depend on the curve's shape.</summary>
    private readonly record struct Point(int Segment, double Share, Four Line);

    private readonly record struct Ends(double Left, double Right)
    {
        public static Ends operator +(Ends a, Ends b) => new(a.Left + b.Left, a.Right + b.Right);

        public static Ends operator *(Ends a, double scale) => new(a.Left * scale, a.Right * scale);
    }
}
