namespace CurveEngine.Curves.Forms;

/// <summary>A natural cubic spline of the zero rate: the linear one, plus a bend from the second derivatives at the nodes.</summary>
internal sealed class CubicZeroForm : LinearZeroForm
{
    private readonly Bend _bend;

    // Row k gives node k's second derivative from the parameters; the last row stays 0.
    private readonly double[][] _secondDerivatives;

    public CubicZeroForm(double[] nodeYears)
        : base(nodeYears, Interpolation.CubicZero)
    {
        _bend = new Bend(nodeYears);
        _secondDerivatives = VectorMath.Matrix(LastNode, LastNode);
        SolveTridiagonal();
    }

    public override bool IsLocal => false;

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        Span<double> value = stackalloc double[MostWeights];
        Span<double> slope = stackalloc double[MostWeights];
        var start = _bend.Weights([], years, value, slope);
        var left = start == 0 ? 0 : VectorMath.Dot(_secondDerivatives[start - 1], parameters);
        var right = VectorMath.Dot(_secondDerivatives[start], parameters);
        var (logDiscount, forward) = base.At(parameters, years);
        return new(logDiscount + (value[0] * left) + (value[1] * right), forward - (slope[0] * left) - (slope[1] * right));
    }

    public override FormGrid Bind(double[] years) => new Grid(base.Bind(years), _bend.Bind(years), _secondDerivatives, years.Length);

    // The Thomas algorithm, with a whole row of the matrix as each right-hand side.
    private void SolveTridiagonal()
    {
        var upper = new double[LastNode];
        for (var node = 1; node < LastNode; node++)
        {
            var (before, after) = (Times[node] - Times[node - 1], Times[node + 1] - Times[node]);
            var row = _secondDerivatives[node - 1];
            void AddRate(int of, double weight) => row[Math.Max(of, 1) - 1] += 6 * weight / Times[Math.Max(of, 1)];
            AddRate(node - 1, 1 / before);
            AddRate(node, (-1 / before) - (1 / after));
            AddRate(node + 1, 1 / after);
            if (node > 1)
                VectorMath.AddScaled(_secondDerivatives[node - 2], -before, row);

            var pivot = (2 * (before + after)) - (before * upper[node - 1]);
            upper[node] = after / pivot;
            for (var k = 0; k < row.Length; k++)
                row[k] /= pivot;
        }

        for (var node = LastNode - 1; node >= 1; node--)
            VectorMath.AddScaled(_secondDerivatives[node], -upper[node], _secondDerivatives[node - 1]);
    }

    /// <summary>What the second derivatives add to the log discount factor.</summary>
    private sealed class Bend(double[] nodeYears) : NodeForm(Interpolation.CubicZero, nodeYears)
    {
        public override int Weights(ReadOnlySpan<double> parameters, double years, Span<double> value, Span<double> slope)
        {
            var (start, time) = (SegmentStart(years), Math.Clamp(years, 0, Times[^1]));
            var length = Times[start + 1] - Times[start];
            for (var side = 0; side < 2; side++)
            {
                var share = Math.Abs(time - Times[start + 1 - side]) / length;
                var rate = share * ((share * share) - 1) * length * length / 6;
                var rateSlope = ((2 * side) - 1) * ((3 * share * share) - 1) * length / 6;
                (value[side], slope[side]) = (time * rate, rate + (time * rateSlope));
            }

            HoldForward(years, value, slope);
            return start;
        }
    }

    private sealed class Grid(FormGrid linear, FormGrid bend, double[][] secondDerivatives, int count) : FormGrid
    {
        private readonly double[] _atNodes = new double[secondDerivatives.Length];
        private readonly double[] _bends = new double[count];

        public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
        {
            for (var node = 0; node < _atNodes.Length; node++)
                _atNodes[node] = VectorMath.Dot(secondDerivatives[node], parameters);
            linear.Evaluate(parameters, logDiscounts);
            AddBends(logDiscounts);
        }

        public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
        {
            linear.PullBack(weights, gradient);
            Array.Clear(_atNodes);
            bend.PullBack(weights, _atNodes);
            for (var node = 0; node < _atNodes.Length; node++)
                VectorMath.AddScaled(secondDerivatives[node], _atNodes[node], gradient);
        }

        public override void Slope(int parameter, Span<double> slopes)
        {
            for (var node = 0; node < _atNodes.Length; node++)
                _atNodes[node] = secondDerivatives[node][parameter];
            linear.Slope(parameter, slopes);
            AddBends(slopes);
        }

        private void AddBends(Span<double> values)
        {
            bend.Evaluate(_atNodes, _bends);
            VectorMath.AddScaled(_bends, 1, values);
        }
    }
}
