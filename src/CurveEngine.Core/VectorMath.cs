using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace CurveEngine;

/// <summary>Short-vector kernels. Their sums run in one order whatever the alignment, so a replay gives the same bits.</summary>
internal static class VectorMath
{
    /// <summary>The sum of products over the length of <paramref name="left"/>.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right[..left.Length]);
        var (even, odd) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var block = 0; block < lefts.Length; block++)
            (even, odd) = (odd, Vector.MultiplyAddEstimate(lefts[block], rights[block], even));

        var sum = Vector.Sum(even + odd);
        for (var i = lefts.Length * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Adds a multiple of <paramref name="values"/> to <paramref name="total"/>.</summary>
    public static void AddScaled(ReadOnlySpan<double> values, double scale, Span<double> total)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        var totals = MemoryMarshal.Cast<double, Vector<double>>(total[..values.Length]);
        for (var block = 0; block < blocks.Length; block++)
            totals[block] = Vector.MultiplyAddEstimate(blocks[block], new Vector<double>(scale), totals[block]);
        for (var i = blocks.Length * Vector<double>.Count; i < values.Length; i++)
            total[i] += values[i] * scale;
    }

    /// <summary>Adds the weighted product of each pair of columns, on and below the diagonal.</summary>
    public static void AddWeightedProducts(double[][] columns, double[] weights, double[] scratch, double[][] total)
    {
        for (var row = 0; row < columns.Length; row++)
        {
            TensorPrimitives.Multiply(columns[row], weights, scratch);
            for (var column = 0; column <= row; column++)
                total[row][column] += Dot(scratch, columns[column]);
        }
    }

    /// <summary>The largest absolute value; NaN if any is.</summary>
    public static double Largest(ReadOnlySpan<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude(values));

    /// <summary>The length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    public static Span<Vector<double>> Blocks(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    public static double[][] Matrix(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];
}
