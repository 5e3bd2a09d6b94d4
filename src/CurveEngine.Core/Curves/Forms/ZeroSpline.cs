using System.Runtime.CompilerServices;

namespace CurveEngine.GSec;

/// <summary>A number that is linear in one piece's end values, a, and in half their second derivatives, c.</summary>
internal readonly record struct SplineRow(int Piece, double A0, double A1, double C0, double C1)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double On(ReadOnlySpan<double> a, ReadOnlySpan<double> c) =>
        (A0 * a[Piece]) + (A1 * a[Piece + 1]) + ((C0 * c[Piece]) + (C1 * c[Piece + 1]));

    /// <summary>Adds a multiple of its gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(double weight, Span<double> byA, Span<double> byC)
    {
        byA[Piece] += weight * A0;
        byA[Piece + 1] += weight * A1;
        byC[Piece] += weight * C0;
        byC[Piece + 1] += weight * C1;
    }
}

/// <summary>
/// The natural cubic splines on a set of knots: a straight line before the first, and flat after the last. Immutable.
/// </summary>
internal sealed class ZeroSpline
{
    private readonly double[] _perLength;

    // The tridiagonal system of the inner knots, factorised.
    private readonly double[] _perPivot;
    private readonly double[] _upper;

    /// <param name="knots">At least two rising times.</param>
    public ZeroSpline(double[] knots)
    {
        Knots = knots;
        _perLength = [.. knots.Zip(knots[1..], (start, end) => 1 / (end - start))];
        (_perPivot, _upper) = (new double[knots.Length], new double[knots.Length]);
        for (var knot = 1; knot < knots.Length - 1; knot++)
        {
            var (before, after) = (knots[knot] - knots[knot - 1], knots[knot + 1] - knots[knot]);
            _perPivot[knot] = 1 / ((2 * (before + after)) - (before * _upper[knot - 1]));
            _upper[knot] = after * _perPivot[knot];
        }
    }

    public double[] Knots { get; }

    public int Count => Knots.Length;

    public SplineRow Value(double time)
    {
        var (piece, length, x) = Locate(time);
        var (inside, share) = (Math.Max(0, x), x / length);
        var cubic = inside * inside * share / 3;
        return new(piece, 1 - share, share, (inside * inside) - (2 * length * x / 3) - cubic, cubic - (length * x / 3));
    }

    /// <summary>The first derivative just after that time.</summary>
    public SplineRow Slope(double time)
    {
        var (piece, length, x) = Locate(Math.Max(time, Knots[0]));
        var square = x * x / length;
        return time >= Knots[^1]
            ? default
            : new(piece, -1 / length, 1 / length, (2 * x) - (2 * length / 3) - square, square - (length / 3));
    }

    /// <summary>Rows whose squares add up to the integral of the weighted square of the second derivative, exactly.</summary>
    public IEnumerable<SplineRow> Roughness(SplineSettings settings)
    {
        double[] cuts = [.. Knots.Union(settings.PenaltyBreakYears.Where(time => time > Knots[0] && time < Knots[^1])).Order()];
        foreach (var (start, end) in cuts.Zip(cuts[1..]))
        {
            var (piece, length, x) = Locate(start);
            var (middle, width) = ((x + ((end - start) / 2)) / length, (end - start) / length);
            var root = 2 * Math.Sqrt(settings.PenaltyAt(start) * (end - start));
            yield return new(piece, 0, 0, root * (1 - middle), root * middle);
            yield return new(piece, 0, 0, -root * width / Math.Sqrt(12), root * width / Math.Sqrt(12));
        }
    }

    /// <summary>A row as weights on the knot values alone.</summary>
    public double[] Gradient(SplineRow row)
    {
        var (byA, byC) = (new double[Count], new double[Count]);
        row.Spread(1, byA, byC);
        PullBack(byC, byA);
        return byA;
    }

    /// <summary>Finds half the second derivative at each knot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bend(ReadOnlySpan<double> a, Span<double> c)
    {
        for (var knot = 1; knot < Count - 1; knot++)
            c[knot] = 3 * (((a[knot + 1] - a[knot]) * _perLength[knot]) - ((a[knot] - a[knot - 1]) * _perLength[knot - 1]));
        Solve(c);
    }

    /// <summary>Moves a gradient in the second derivatives onto the knot values, and clears it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(Span<double> byC, Span<double> byA)
    {
        Solve(byC);
        for (var piece = 0; piece < Count - 1; piece++)
        {
            var perRise = 3 * (byC[piece] - byC[piece + 1]) * _perLength[piece];
            byA[piece + 1] += perRise;
            byA[piece] -= perRise;
        }

        byC.Clear();
    }

    // The Thomas algorithm, in place. Both ends are 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Span<double> values)
    {
        var carried = values[0] = values[Count - 1] = 0;
        for (var knot = 1; knot < Count - 1; knot++)
            values[knot] = carried = values[knot] - (_upper[knot - 1] * carried);
        carried = 0;
        for (var knot = Count - 2; knot >= 1; knot--)
            values[knot] = carried = (values[knot] * _perPivot[knot]) - (_upper[knot] * carried);
    }

    private (int Piece, double Length, double X) Locate(double time)
    {
        var found = Knots.AsSpan().BinarySearch(time);
        var piece = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 2);
        return (piece, Knots[piece + 1] - Knots[piece], Math.Min(time, Knots[^1]) - Knots[piece]);
    }
}
