namespace CurveEngine.Curves.Forms;

/// <summary>A natural cubic spline of the zero rate: the linear one, plus a bend from the nodes' second derivatives.</summary>
internal sealed class CubicZeroForm : LinearZeroForm
{
    private const int MaxOnStack = 512;

    private readonly Bend _bend;

    // By segment and by node, from time zero: the symmetric tridiagonal system of the inner nodes, factorised.
    private readonly double[] _perLength;
    private readonly double[] _perTime;
    private readonly double[] _perPivot;
    private readonly double[] _upper;

    public CubicZeroForm(double[] nodeYears)
        : base(nodeYears, Interpolation.CubicZero)
    {
        _bend = new Bend(nodeYears);
        _perLength = [.. Times.Zip(Times[1..], (start, end) => 1 / (end - start))];
        _perTime = [.. nodeYears.Select(years => 1 / years)];
        (_perPivot, _upper) = (new double[LastNode], new double[LastNode]);
        for (var node = 1; node < LastNode; node++)
        {
            var (before, after) = (Times[node] - Times[node - 1], Times[node + 1] - Times[node]);
            _perPivot[node] = 1 / ((2 * (before + after)) - (before * _upper[node - 1]));
            _upper[node] = after * _perPivot[node];
        }
    }

    public override bool IsLocal => false;

    public override CurveValue At(ReadOnlySpan<double> parameters, double years)
    {
        var bends = LastNode <= MaxOnStack ? stackalloc double[LastNode] : new double[LastNode];
        SecondDerivatives(parameters, bends);
        var (line, bend) = (base.At(parameters, years), _bend.At(bends, years));
        return new(line.LogDiscount + bend.LogDiscount, line.Forward + bend.Forward);
    }

    public override FormGrid Bind(double[] years) => new Grid(this, base.Bind(years), _bend.Bind(years), years.Length);

    private void SecondDerivatives(ReadOnlySpan<double> parameters, Span<double> bends)
    {
        // The rate is flat from time zero to the first node.
        var slope = 0.0;
        for (var node = 1; node < bends.Length; node++)
        {
            var next = ((parameters[node] * _perTime[node]) - (parameters[node - 1] * _perTime[node - 1])) * _perLength[node];
            (bends[node - 1], slope) = (6 * (next - slope), next);
        }

        Solve(bends);
    }

    /// <summary>Adds the gradient of the weighted sum of second derivatives, and uses the weights up.</summary>
    private void PullBack(Span<double> weights, Span<double> gradient)
    {
        Solve(weights);
        for (var node = 1; node < weights.Length; node++)
        {
            var perRate = 6 * (weights[node - 1] - weights[node]) * _perLength[node];
            gradient[node] += perRate * _perTime[node];
            gradient[node - 1] -= perRate * _perTime[node - 1];
        }
    }

    // The Thomas algorithm, in place. The last node's second derivative is 0.
    private void Solve(Span<double> values)
    {
        var carried = 0.0;
        for (var node = 1; node < values.Length; node++)
            values[node - 1] = carried = values[node - 1] - (_upper[node - 1] * carried);
        values[^1] = carried = 0;
        for (var node = values.Length - 1; node >= 1; node--)
            values[node - 1] = carried = (values[node - 1] * _perPivot[node]) - (_upper[node] * carried);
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

    private sealed class Grid(CubicZeroForm form, FormGrid linear, FormGrid bend, int count) : FormGrid
    {
        private readonly double[] _atNodes = new double[form.LastNode];
        private readonly double[] _unit = new double[form.LastNode];
        private readonly double[] _bends = new double[count];

        public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
        {
            form.SecondDerivatives(parameters, _atNodes);
            linear.Evaluate(parameters, logDiscounts);
            bend.Evaluate(_atNodes, _bends);
            VectorMath.AddScaled(_bends, 1, logDiscounts);
        }

        public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
        {
            linear.PullBack(weights, gradient);
            Array.Clear(_atNodes);
            bend.PullBack(weights, _atNodes);
            form.PullBack(_atNodes, gradient);
        }

        public override void Slope(int parameter, Span<double> slopes)
        {
            Array.Clear(_unit);
            _unit[parameter] = 1;
            Evaluate(_unit, slopes);
        }
    }
}
