using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace CurveEngine.Bootstrapping;

/// <summary>
/// The cash flows that portfolios of some rows can make. Rows are orthogonalised in order, which a library's pivoting QR does
/// not keep, so that a redundant row is always explained by earlier ones.
/// </summary>
internal sealed class RowSpace
{
    private const double RelativeZero = 1e-10;

    private readonly double[][] _rows;
    private readonly List<(int Row, double[] Direction, double[] Coordinates)> _basis = [];
    private readonly List<(int Row, double[] Coordinates)> _redundant = [];

    public RowSpace(double[][] rows)
    {
        _rows = rows;
        var singularValues = Matrix<double>.Build.DenseOfRowArrays(rows).Svd(computeVectors: false).S;
        var zero = RelativeZero * singularValues.Maximum();
        Rank = singularValues.Count(value => value > 0 && value >= zero);

        // Rows that are dependent only together can each leave a remainder above zero. The singular values decide.
        for (Orthogonalise(zero); _basis.Count > Rank; Orthogonalise(zero))
            zero *= 2;
    }

    public int Rank { get; }

    /// <summary>Each row that earlier rows can make, with the units of every row that make it.</summary>
    public IEnumerable<(int Row, double[] Units)> RedundantRows => _redundant.Select(row => (row.Row, UnitsOf(row.Coordinates)));

    /// <summary>The units of each row that pay exactly these amounts, using no redundant row; null if none do.</summary>
    public double[]? Combination(ReadOnlySpan<double> amounts)
    {
        var (coordinates, remainder) = Project(amounts);
        return TensorPrimitives.Norm(remainder) <= RelativeZero * TensorPrimitives.Norm(amounts) ? UnitsOf(coordinates) : null;
    }

    private void Orthogonalise(double zero)
    {
        _basis.Clear();
        _redundant.Clear();
        for (var row = 0; row < _rows.Length; row++)
        {
            var (coordinates, remainder) = Project(_rows[row]);
            var length = TensorPrimitives.Norm(remainder);
            if (length <= zero)
            {
                _redundant.Add((row, coordinates));
                continue;
            }

            TensorPrimitives.Divide(remainder, length, remainder);
            _basis.Add((row, remainder, [.. coordinates, length]));
        }
    }

    private (double[] Coordinates, double[] Remainder) Project(ReadOnlySpan<double> amounts)
    {
        var (coordinates, remainder) = (new double[_basis.Count], amounts.ToArray());

        // The second pass removes what rounding left in the first.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < _basis.Count; k++)
            {
                var along = TensorPrimitives.Dot(remainder, _basis[k].Direction);
                TensorPrimitives.MultiplyAdd(_basis[k].Direction, -along, remainder, remainder);
                coordinates[k] += along;
            }
        }

        return (coordinates, remainder);
    }

    private double[] UnitsOf(double[] coordinates)
    {
        var (left, units) = ((double[])coordinates.Clone(), new double[_rows.Length]);
        var rounding = 1e-13 * TensorPrimitives.Norm(coordinates);
        for (var k = left.Length - 1; k >= 0; k--)
        {
            if (Math.Abs(left[k]) <= rounding)
                continue;
            var (row, _, own) = _basis[k];
            units[row] = left[k] / own[k];
            TensorPrimitives.MultiplyAdd(own, -units[row], left.AsSpan(0, k + 1), left.AsSpan(0, k + 1));
        }

        return units;
    }
}
