using System.Numerics;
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

    /// <summary>The length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    public static Span<Vector<double>> Blocks(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    public static double[][] Matrix(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];
}
