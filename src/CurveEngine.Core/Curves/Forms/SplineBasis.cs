namespace CurveEngine.Curves.Forms;

/// <summary>B-splines that are clamped at both ends, so the first and last coefficients are the end values.</summary>
internal static class SplineBasis
{
    /// <summary>The values and slopes of the <c>degree + 1</c> splines that live at x. Returns the first one's index.</summary>
    /// <param name="breaks">Both ends, with the inner knots between them.</param>
    /// <param name="degree">1 to 3.</param>
    /// <param name="x">The place; the outer pieces reach past the ends.</param>
    /// <param name="value">Receives the values.</param>
    /// <param name="slope">Receives the slopes.</param>
    public static int At(ReadOnlySpan<double> breaks, int degree, double x, Span<double> value, Span<double> slope)
    {
        var piece = Piece(breaks, x);
        InPiece(breaks, degree, piece, x, value, slope);
        return piece;
    }

    /// <summary>The piece that holds x, which is also the index of its first spline.</summary>
    public static int Piece(ReadOnlySpan<double> breaks, double x)
    {
        var found = breaks.BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, breaks.Length - 2);
    }

    /// <summary><see cref="At"/>, where the piece is known.</summary>
    public static void InPiece(
        ReadOnlySpan<double> breaks, int degree, int piece, double x, Span<double> value, Span<double> slope)
    {
        value[0] = 1;
        for (var order = 1; order <= degree; order++)
        {
            var (carried, carriedSlope) = (0.0, 0.0);
            for (var k = 0; k < order; k++)
            {
                var (left, right) = (Knot(breaks, piece + k + 1 - order), Knot(breaks, piece + k + 1));
                var share = value[k] / (right - left);
                (value[k], carried) = (carried + ((right - x) * share), (x - left) * share);
                (slope[k], carriedSlope) = (carriedSlope - (order * share), order * share);
            }

            (value[order], slope[order]) = (carried, carriedSlope);
        }
    }

    /// <summary>Where a coefficient sits: coefficients taken from a straight line at these places give that line.</summary>
    public static double Place(ReadOnlySpan<double> breaks, int degree, int coefficient)
    {
        var sum = 0.0;
        for (var k = 0; k < degree; k++)
            sum += Knot(breaks, coefficient - k);
        return sum / degree;
    }

    private static double Knot(ReadOnlySpan<double> breaks, int index) => breaks[Math.Clamp(index, 0, breaks.Length - 1)];
}
