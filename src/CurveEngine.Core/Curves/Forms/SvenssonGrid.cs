using System.Numerics;
using System.Runtime.CompilerServices;

namespace CurveEngine.Curves.Forms;

/// <summary>A <see cref="SvenssonForm"/> at fixed times, a whole vector of them at once.</summary>
internal sealed class SvenssonGrid : FormGrid
{
    private const double PerPct = -0.01;

    private readonly int _count;
    private readonly int _humps;
    private readonly double[] _years;
    private readonly double[] _parameters;
    private readonly double[] _logDiscounts;

    // With x = t / decay, for each hump: the integrals of exp(-x) and of x exp(-x), and x^2 exp(-x).
    private readonly double[][] _slopeLoads;
    private readonly double[][] _humpLoads;
    private readonly double[][] _squares;

    public SvenssonGrid(int humps, double[] years)
    {
        var padded = VectorMath.Padded(years.Length);
        (_count, _humps, _parameters) = (years.Length, humps, new double[2 + (2 * humps)]);
        (_years, _logDiscounts) = ([.. years, .. new double[padded - years.Length]], new double[padded]);
        (_slopeLoads, _humpLoads, _squares) =
            (VectorMath.Matrix(humps, padded), VectorMath.Matrix(humps, padded), VectorMath.Matrix(humps, padded));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        parameters.CopyTo(_parameters);
        Array.Clear(_logDiscounts);
        var times = VectorMath.Blocks(_years);
        var logs = VectorMath.Blocks(_logDiscounts);
        for (var hump = 0; hump < _humps; hump++)
        {
            var (level, slope, beta) = (hump == 0 ? PerPct * parameters[0] : 0, PerPct * SlopeBeta(hump), PerPct * Beta(hump));
            var (decay, speed) = (Decay(hump), 1 / Decay(hump));
            var slopeLoads = VectorMath.Blocks(_slopeLoads[hump]);
            var humpLoads = VectorMath.Blocks(_humpLoads[hump]);
            var squares = VectorMath.Blocks(_squares[hump]);
            for (var block = 0; block < times.Length; block++)
            {
                var (time, x) = (times[block], times[block] * speed);
                var fade = VectorMath.Exp(-x);
                var slopeLoad = (Vector<double>.One - fade) * decay;
                var humpLoad = slopeLoad - (time * fade);
                (slopeLoads[block], humpLoads[block], squares[block]) = (slopeLoad, humpLoad, x * x * fade);
                logs[block] += (time * level) + (slopeLoad * slope) + (humpLoad * beta);
            }
        }

        _logDiscounts.AsSpan(0, _count).CopyTo(logDiscounts);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        weights = weights[.._count];
        gradient[0] += PerPct * VectorMath.Dot(weights, _years);
        gradient[1] += PerPct * VectorMath.Dot(weights, _slopeLoads[0]);
        for (var hump = 0; hump < _humps; hump++)
        {
            var (humpSum, squareSum) = (VectorMath.Dot(weights, _humpLoads[hump]), VectorMath.Dot(weights, _squares[hump]));
            gradient[2 + hump] += PerPct * humpSum;
            gradient[2 + _humps + hump] +=
                PerPct * (((SlopeBeta(hump) + Beta(hump)) * humpSum / Decay(hump)) - (Beta(hump) * squareSum));
        }
    }

    public override void Slope(int parameter, Span<double> slopes)
    {
        slopes[.._count].Clear();
        var hump = parameter - 2 - _humps;
        if (hump < 0)
        {
            var load = parameter == 0 ? _years : parameter == 1 ? _slopeLoads[0] : _humpLoads[parameter - 2];
            VectorMath.AddScaled(load.AsSpan(0, _count), PerPct, slopes);
            return;
        }

        VectorMath.AddScaled(_humpLoads[hump].AsSpan(0, _count), PerPct * (SlopeBeta(hump) + Beta(hump)) / Decay(hump), slopes);
        VectorMath.AddScaled(_squares[hump].AsSpan(0, _count), -PerPct * Beta(hump), slopes);
    }

    public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
    {
        weights = weights[.._count];
        for (var hump = 0; hump < _humps; hump++)
        {
            var (decay, row) = (Decay(hump), hessian[2 + _humps + hump]);
            var (humpSum, squareSum) = (VectorMath.Dot(weights, _humpLoads[hump]), VectorMath.Dot(weights, _squares[hump]));
            VectorMath.Multiply(_squares[hump], _years, _logDiscounts);
            var cubeSum = VectorMath.Dot(weights, _logDiscounts) / decay;
            row[1] += hump == 0 ? PerPct * humpSum / decay : 0;
            row[2 + hump] += PerPct * ((humpSum / decay) - squareSum);
            row[2 + _humps + hump] += PerPct * ((Beta(hump) * (squareSum - cubeSum)) - (SlopeBeta(hump) * squareSum)) / decay;
        }
    }

    private double SlopeBeta(int hump) => hump == 0 ? _parameters[1] : 0;

    private double Beta(int hump) => _parameters[2 + hump];

    private double Decay(int hump) => _parameters[2 + _humps + hump];
}
