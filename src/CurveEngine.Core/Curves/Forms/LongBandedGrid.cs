using System.Numerics;
using System.Runtime.InteropServices;

namespace CurveEngine.Curves.Forms;

/// <summary>
/// A <see cref="BandedGrid"/> for far more times than nodes, such as a portfolio's payment days. The times between two nodes
/// share their coefficients, so each such run is taken a vector at a time.
/// </summary>
internal sealed class LongBandedGrid : FormGrid
{
    private const int MinMeanRun = 24;

    private readonly (int Start, int Length, int First)[] _runs;

    // One array for each of the weights that can differ from zero.
    private readonly double[][] _weights;
    private readonly double[] _padded;

    public LongBandedGrid(BandedForm form, double[] years)
    {
        var rows = new BandedGrid(form, years).Rows.ToArray();
        int[] starts =
            [.. Enumerable.Range(0, rows.Length).Where(i => i == 0 || rows[i].First != rows[i - 1].First), rows.Length];
        _runs = [.. starts.Zip(starts[1..], (start, end) => (start, end - start, rows[start].First))];
        Func<BandedGrid.Row, double>[] columns = [row => row.A, row => row.B, row => row.C, row => row.D];
        _weights = [.. columns.Take(form.Width).Select(column => rows.Select(column).ToArray())];
        _padded = new double[form.Parameters.Count + 1 + BandedForm.MaxWeights];
    }

    public static bool Suits(BandedForm form, double[] years) => years.Length >= MinMeanRun * form.Parameters.Count;

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        Array.Clear(_padded);
        parameters.CopyTo(_padded.AsSpan(1));
        Multiply(logDiscounts);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        Array.Clear(_padded);
        foreach (var (start, length, first) in _runs)
        {
            for (var k = 0; k < _weights.Length; k++)
                _padded[first + k] += VectorMath.Dot(weights.Slice(start, length), _weights[k].AsSpan(start));
        }

        VectorMath.AddScaled(_padded.AsSpan(1..^BandedForm.MaxWeights), 1, gradient);
    }

    public override void Slope(int parameter, Span<double> slopes)
    {
        Array.Clear(_padded);
        _padded[parameter + 1] = 1;
        Multiply(slopes);
    }

    private static void Combine(ReadOnlySpan<double> left, double a, ReadOnlySpan<double> right, double b, Span<double> values)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left)[..blocks.Length];
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right)[..blocks.Length];
        for (var block = 0; block < blocks.Length; block++)
            blocks[block] = (lefts[block] * a) + (rights[block] * b);
        for (var i = blocks.Length * Vector<double>.Count; i < values.Length; i++)
            values[i] = (left[i] * a) + (right[i] * b);
    }

    private void Multiply(Span<double> values)
    {
        foreach (var (start, length, first) in _runs)
        {
            var run = values.Slice(start, length);
            Combine(_weights[0].AsSpan(start), _padded[first], _weights[1].AsSpan(start), _padded[first + 1], run);
            for (var k = 2; k < _weights.Length; k++)
                VectorMath.AddScaled(_weights[k].AsSpan(start, length), _padded[first + k], run);
        }
    }
}
