using System.Runtime.CompilerServices;

namespace CurveEngine.Fitting;

/// <summary>The factors of a small symmetric matrix over its free rows, with no allocation.</summary>
internal sealed class Cholesky(int size)
{
    // The diagonal holds reciprocals, which are 0 in a row that is not free.
    private readonly double[][] _lower = VectorMath.Matrix(size, size);

    /// <summary>The free row that is closest to a blend of those before it.</summary>
    public int WeakestRow { get; private set; }

    /// <summary>That row's pivot as a share of its scale: near 0 where the matrix is singular.</summary>
    public double WeakestShare { get; private set; }

    /// <summary>Factors the lower half plus <paramref name="damping"/> times the scales, if that is positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(double[][] matrix, double[] scales, double damping, bool[] isFree)
    {
        WeakestShare = 1;
        for (var row = 0; row < size; row++)
        {
            var own = _lower[row];
            Array.Clear(own);
            if (!isFree[row])
                continue;

            for (var column = 0; column < row; column++)
                own[column] = (matrix[row][column] - Dot(own, _lower[column], column)) * _lower[column][column];
            var pivot = matrix[row][row] + (damping * scales[row]) - Dot(own, own, row);
            if (!(pivot >= WeakestShare * scales[row]))
                (WeakestRow, WeakestShare) = (row, pivot / scales[row]);
            if (!(pivot > 0))
                return false;
            own[row] = 1 / Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Solves for the free rows, leaves 0 in the others, and returns the product of both vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(ReadOnlySpan<double> right, double[] solution)
    {
        var (lower, product) = (_lower, 0.0);
        for (var row = 0; row < size; row++)
        {
            solution[row] = (right[row] - Dot(lower[row], solution, row)) * lower[row][row];
            product += solution[row] * solution[row];
        }

        for (var row = size - 1; row >= 0; row--)
        {
            var own = lower[row];
            var value = solution[row] *= own[row];
            for (var column = 0; column < row; column++)
                solution[column] -= value * own[column];
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double[] left, double[] right, int count)
    {
        var sum = 0.0;
        for (var k = 0; k < count; k++)
            sum += left[k] * right[k];
        return sum;
    }
}
