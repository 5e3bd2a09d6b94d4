namespace CurveEngine.Curves.Forms;

/// <summary>A sparse matrix from a <see cref="BandedForm"/>'s parameters to its values at fixed times.</summary>
internal sealed class BandedGrid : FormGrid
{
    private readonly BandedForm _form;
    private readonly Reweigh? _reweigh;
    private readonly Row[] _rows;
    private readonly bool _isWide;

    // The coefficients with room on the right, so that a row at the end needs no special case.
    private readonly double[] _padded;

    /// <summary>A form whose weights depend on its parameters gives the function that sets them.</summary>
    public BandedGrid(BandedForm form, double[] years, Reweigh? reweigh = null)
    {
        (_form, _reweigh, _rows, _isWide) = (form, reweigh, new Row[years.Length], form.Width > 2);
        _padded = new double[form.Parameters.Count + 1 + BandedForm.MaxWeights];
        if (reweigh is null)
            Weigh(years);
    }

    public delegate void Reweigh(ReadOnlySpan<double> parameters, Span<Row> rows);

    public ReadOnlySpan<Row> Rows => _rows;

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        _reweigh?.Invoke(parameters, _rows);
        Array.Clear(_padded);
        parameters.CopyTo(_padded.AsSpan(1));
        Multiply(logDiscounts);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var (rows, padded) = (_rows, _padded);
        Array.Clear(padded);

        // Times are sorted, so runs of rows share their coefficients and can be summed in registers.
        for (var i = 0; i < rows.Length;)
        {
            var first = rows[i].First;
            var (a, b, c, d) = (0.0, 0.0, 0.0, 0.0);
            for (; i < rows.Length && rows[i].First == first; i++)
            {
                ref readonly var row = ref rows[i];
                var weight = weights[i];
                (a, b) = (a + (weight * row.A), b + (weight * row.B));
                if (_isWide)
                    (c, d) = (c + (weight * row.C), d + (weight * row.D));
            }

            padded[first] += a;
            padded[first + 1] += b;
            padded[first + 2] += c;
            padded[first + 3] += d;
        }

        VectorMath.AddScaled(padded.AsSpan(1, _form.Parameters.Count), 1, gradient);
    }

    public override void Slope(int parameter, Span<double> slopes)
    {
        Array.Clear(_padded);
        _padded[parameter + 1] = 1;
        Multiply(slopes);
    }

    private void Multiply(Span<double> values)
    {
        var (rows, padded) = (_rows, _padded);
        values = values[..rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            var value = (row.A * padded[row.First]) + (row.B * padded[row.First + 1]);
            values[i] = _isWide ? value + (row.C * padded[row.First + 2]) + (row.D * padded[row.First + 3]) : value;
        }
    }

    private void Weigh(double[] years)
    {
        Span<double> value = stackalloc double[BandedForm.MaxWeights];
        Span<double> slope = stackalloc double[BandedForm.MaxWeights];
        for (var i = 0; i < _rows.Length; i++)
        {
            value.Clear();
            slope.Clear();
            var first = _form.Weights([], years[i], value, slope);
            _rows[i] = new Row(first, value[0], value[1], value[2], value[3]);
        }
    }

    /// <summary>The weights of four coefficients in a row.</summary>
    internal readonly record struct Row(int First, double A, double B, double C, double D);
}
