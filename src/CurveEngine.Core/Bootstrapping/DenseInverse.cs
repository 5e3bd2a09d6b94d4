using System.Numerics.Tensors;

namespace CurveEngine.Bootstrapping;

/// <summary>The inverse of a small square matrix, by Gauss-Jordan with row pivoting and with no allocation.</summary>
internal sealed class DenseInverse(int size)
{
    /// <summary>Filled by the caller, and used up by <see cref="TryInvert"/>.</summary>
    public double[][] Matrix { get; } = VectorMath.Matrix(size, size);

    public double[][] Inverse { get; } = VectorMath.Matrix(size, size);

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
            (matrix[column], matrix[best], inverse[column], inverse[best]) = (matrix[best], matrix[column], inverse[best], inverse[column]);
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
