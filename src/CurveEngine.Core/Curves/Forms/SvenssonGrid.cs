using System.Numerics;
using System.Runtime.CompilerServices;
using static CurveEngine.VectorMath;

namespace CurveEngine.Curves.Forms;

/// <summary>
/// A <see cref="SvenssonForm"/> at fixed times, a whole vector of them at once. With a hump's fade f = exp(-t / decay), the log
/// discount factor and all its derivatives are sums of t, 1 - f, and f times powers of t.
/// </summary>
internal sealed class SvenssonGrid : FormGrid
{
    private const double PerPct = -0.01;

    // An anchor is a speed (1 / decay) rounded to this many bits, so it lies within 1/128 of it.
    private const int AnchorBits = 6;

    private readonly int _count;
    private readonly int _humps;
    private readonly double[] _years;
    private readonly double[] _parameters;
    private readonly double[] _values;
    private readonly double[] _weights;
    private readonly double[][] _fades;

    // A tick hardly moves a decay, so fades come from those at its anchor by a short series. They depend on no earlier call.
    private readonly double[] _anchors;
    private readonly double[][] _anchorFades;

    public SvenssonGrid(int humps, double[] years)
    {
        var padded = Padded(years.Length);
        (_count, _humps, _parameters) = (years.Length, humps, new double[2 + (2 * humps)]);
        (_years, _values, _weights) = ([.. years, .. new double[padded - years.Length]], new double[padded], new double[padded]);
        (_fades, _anchorFades) = (Matrix(humps, padded), Matrix(humps, padded));
        _anchors = [.. Enumerable.Repeat(double.NaN, humps)];
    }

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        parameters.CopyTo(_parameters);
        for (var hump = 0; hump < _humps; hump++)
        {
            var speed = 1 / Decay(hump);
            AddHump(hump, Anchor(hump, speed) - speed, hump == 0 ? _years : _values, hump == 0 ? PerPct * parameters[0] : 1);
        }

        _values.AsSpan(0, _count).CopyTo(logDiscounts);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        weights[.._count].CopyTo(_weights);
        gradient[0] += PerPct * Dot(_weights, _years);
        for (var hump = 0; hump < _humps; hump++)
        {
            var (slopeSum, humpSum, squareSum, _) = Sums(hump);
            gradient[1] += hump == 0 ? PerPct * slopeSum : 0;
            gradient[2 + hump] += PerPct * humpSum;
            gradient[2 + _humps + hump] +=
                PerPct * (((SlopeBeta(hump) + Beta(hump)) * humpSum / Decay(hump)) - (Beta(hump) * squareSum));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Slope(int parameter, Span<double> slopes)
    {
        var hump = parameter < 2 ? 0 : (parameter - 2) % _humps;
        var (decay, both) = (Decay(hump), SlopeBeta(hump) + Beta(hump));
        var (byTime, byRise, byFade, bySquare) = parameter switch
        {
            0 => (1, 0, 0, 0),
            1 => (0, decay, 0, 0),
            _ when parameter < 2 + _humps => (0, decay, -1, 0),
            _ => (0.0, both, -both / decay, -Beta(hump) / (decay * decay)),
        };
        Vector<double> a = new(PerPct * byTime), b = new(PerPct * byRise), c = new(PerPct * byFade), d = new(PerPct * bySquare);
        var times = Blocks(_years);
        var fades = Blocks(_fades[hump])[..times.Length];
        var values = Blocks(_values)[..times.Length];
        for (var block = 0; block < times.Length; block++)
        {
            var (time, fade) = (times[block], fades[block]);
            values[block] = Line(time, Line(fade, Line(time, d, c), a), (Vector<double>.One - fade) * b);
        }

        _values.AsSpan(0, _count).CopyTo(slopes);
    }

    public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
    {
        weights[.._count].CopyTo(_weights);
        for (var hump = 0; hump < _humps; hump++)
        {
            var (decay, row) = (Decay(hump), hessian[2 + _humps + hump]);
            var (_, humpSum, squareSum, cubeSum) = Sums(hump);
            row[1] += hump == 0 ? PerPct * humpSum / decay : 0;
            row[2 + hump] += PerPct * ((humpSum / decay) - squareSum);
            row[2 + _humps + hump] += PerPct * ((Beta(hump) * (squareSum - cubeSum)) - (SlopeBeta(hump) * squareSum)) / decay;
        }
    }

    private double Anchor(int hump, double speed)
    {
        const long Unit = 1L << (52 - AnchorBits);
        var anchor = BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(speed) + (Unit / 2)) & -Unit);
        if (anchor != _anchors[hump])
        {
            Array.Clear(_anchorFades[hump]);
            AddScaled(_years, -anchor, _anchorFades[hump]);
            Exp(_anchorFades[hump]);
        }

        return _anchors[hump] = anchor;
    }

    // The values become a multiple of others, plus the hump. Eight terms of exp(gap t) leave less than 1e-17 of a fade.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHump(int hump, double gap, double[] others, double scale)
    {
        var (gap2, gap4, one) = (gap * gap, gap * gap * (gap * gap), Vector<double>.One);
        Vector<double> c1 = new(gap), c2 = new(gap2 * 0.5), c3 = new(gap2 * gap * (1.0 / 6)), c4 = new(gap4 * (1.0 / 24));
        Vector<double> c5 = new(gap4 * gap * (1.0 / 120)), c6 = new(gap4 * gap2 * (1.0 / 720)), c7 = c6 * (gap * (1.0 / 7));
        Vector<double> byRise = new(PerPct * (SlopeBeta(hump) + Beta(hump)) * Decay(hump)), byFade = new(-PerPct * Beta(hump));
        var byOther = new Vector<double>(scale);
        var times = Blocks(_years);
        var anchored = Blocks(_anchorFades[hump])[..times.Length];
        var fades = Blocks(_fades[hump])[..times.Length];
        var before = Blocks(others)[..times.Length];
        var values = Blocks(_values)[..times.Length];
        for (var block = 0; block < times.Length; block++)
        {
            var t = times[block];
            var t2 = t * t;
            var series = Line(t2 * t2, Line(t2, Line(t, c7, c6), Line(t, c5, c4)), Line(t2, Line(t, c3, c2), Line(t, c1, one)));
            var fade = fades[block] = anchored[block] * series;
            values[block] = Line(one - fade, byRise, Line(fade, t * byFade, before[block] * byOther));
        }
    }

    // With x = t / decay, the weighted sums of: the integrals over t of exp(-x) and x exp(-x); x^2 exp(-x); and x^3 exp(-x).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Slope, double Hump, double Square, double Cube) Sums(int hump)
    {
        var times = Blocks(_years);
        var fades = Blocks(_fades[hump])[..times.Length];
        var weights = Blocks(_weights)[..times.Length];
        Vector<double> rises = default, firsts = default, squares = default, cubes = default;
        for (var block = 0; block < times.Length; block++)
        {
            var (time, fade, weight) = (times[block], fades[block], weights[block]);
            var first = weight * time * fade;
            var square = first * time;
            rises += weight * (Vector<double>.One - fade);
            firsts += first;
            squares += square;
            cubes += square * time;
        }

        var (speed, slope) = (1 / Decay(hump), Decay(hump) * Vector.Sum(rises));
        var speed2 = speed * speed;
        return (slope, slope - Vector.Sum(firsts), speed2 * Vector.Sum(squares), speed2 * speed * Vector.Sum(cubes));
    }

    private double SlopeBeta(int hump) => hump == 0 ? _parameters[1] : 0;

    private double Beta(int hump) => _parameters[2 + hump];

    private double Decay(int hump) => _parameters[2 + _humps + hump];
}
