using System.Numerics;
using System.Numerics.Tensors;

namespace CurveEngine.Bootstrapping;

/// <summary>The inverse of a small square matrix, by Gauss-Jordan with row pivoting and with no allocation.</summary>
internal sealed class DenseInverse(int size)
{
    /// <summary>Filled by the caller, and used up by <see cref="TryInvert"/>.</summary>
    public double[][] Matrix { get; } = VectorMath.Matrix(size, size);

    public double[][] Inverse { get; } = VectorMath.Matrix(size, VectorMath.Padded(size));

    /// <summary>The weighted sum of the inverse's rows, which like the total are padded to whole vectors.</summary>
    public void Combine(double[] weights, double[] total)
    {
        Array.Clear(total);
        var sums = VectorMath.Blocks(total);
        var row = 0;

        // Four rows at a time, for a quarter of the stores.
        for (; row + 4 <= size; row += 4)
        {
            var four = weights.AsSpan(row, 4);
            if (four is [0, 0, 0, 0])
                continue;
            Vector<double> a = new(four[0]), b = new(four[1]), c = new(four[2]), d = new(four[3]);
            var first = VectorMath.Blocks(Inverse[row])[..sums.Length];
            var second = VectorMath.Blocks(Inverse[row + 1])[..sums.Length];
            var third = VectorMath.Blocks(Inverse[row + 2])[..sums.Length];
            var fourth = VectorMath.Blocks(Inverse[row + 3])[..sums.Length];
            for (var k = 0; k < sums.Length; k++)
                sums[k] += (a * first[k]) + (b * second[k]) + ((c * third[k]) + (d * fourth[k]));
        }

        for (; row < size; row++)
            VectorMath.AddScaled(Inverse[row], weights[row], total);
    }

    /// <summary>Fails on a column that depends on those before it, and says which.</summary>
    public bool TryInvert(out int column)
    {
        var (matrix, inverse) = (Matrix, Inverse);
        for (var row = 0; row < size; row++)
        {
            Array.Clear(inverse[row]);
            inverse[row][row] = 1;
        }

        for (column = 0; column < size; column++)
        {
            var best = column;
            for (var row = column + 1; row < size; row++)
                best = Math.Abs(matrix[row][column]) > Math.Abs(matrix[best][column]) ? row : best;
            (matrix[column], matrix[best]) = (matrix[best], matrix[column]);
            (inverse[column], inverse[best]) = (inverse[best], inverse[column]);
            var pivot = matrix[column][column];
            if (!(Math.Abs(pivot) > 1e-14 && double.IsFinite(pivot)))
                return false;

            TensorPrimitives.Divide(matrix[column], pivot, matrix[column]);
            TensorPrimitives.Divide(inverse[column], pivot, inverse[column]);
            for (var row = 0; row < size; row++)
            {
                if (row == column || matrix[row][column] is not (not 0 and var factor))
                    continue;
                VectorMath.AddScaled(matrix[column].AsSpan(column), -factor, matrix[row].AsSpan(column));
                VectorMath.AddScaled(inverse[column], -factor, inverse[row]);
            }
        }

        return true;
    }
}
