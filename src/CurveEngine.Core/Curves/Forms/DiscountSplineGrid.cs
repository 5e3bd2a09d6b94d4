namespace CurveEngine.Curves.Forms;

/// <summary>A <see cref="DiscountSplineForm"/> at fixed times. The basis moves with m, and is differenced in it.</summary>
internal sealed class DiscountSplineGrid(DiscountSplineForm form, double[] years) : FormGrid
{
    private const int Width = BandedForm.MostWeights;
    private const double DecayStep = 2e-5;

    private readonly int[] _first = new int[years.Length];
    private readonly double[] _stretch = [.. years.Select(form.Stretch)];
    private readonly double[] _parameters = new double[form.Parameters.Count];
    private readonly double[] _breaks = new double[form.KnotYears.Count + 1];
    private readonly double[] _discounts = new double[years.Length];

    // The basis at m, one step below and one step above.
    private readonly double[][] _bases = VectorMath.Matrix(form.IsExponential ? 3 : 1, years.Length * Width);
    private double _decay = double.NaN;

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        parameters.CopyTo(_parameters);
        var decay = form.IsExponential ? parameters[^1] : 0;
        if (decay != _decay)
            Rebase(decay);
        for (var i = 0; i < years.Length; i++)
        {
            _discounts[i] = Discount(0, i);
            logDiscounts[i] = _stretch[i] * Math.Log(_discounts[i]);
        }
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        for (var i = 0; i < years.Length; i++)
        {
            var scale = weights[i] * _stretch[i] / _discounts[i];
            for (var parameter = FirstParameter(i); parameter < EndParameter(i); parameter++)
                gradient[parameter] += scale * Basis(0, i, parameter);
            if (form.IsExponential)
                gradient[form.CoefficientCount] += scale * DecaySlope(i);
        }
    }

    public override void Slope(int parameter, Span<double> slopes)
    {
        for (var i = 0; i < years.Length; i++)
        {
            var slope = parameter == form.CoefficientCount ? DecaySlope(i)
                : parameter >= FirstParameter(i) && parameter < EndParameter(i) ? Basis(0, i, parameter) : 0;
            slopes[i] = slope * _stretch[i] / _discounts[i];
        }
    }

    public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
    {
        for (var i = 0; i < years.Length; i++)
        {
            var (discount, scale) = (_discounts[i], weights[i] * _stretch[i] / _discounts[i]);
            for (var row = FirstParameter(i); row < EndParameter(i); row++)
            {
                for (var column = FirstParameter(i); column <= row; column++)
                    hessian[row][column] -= scale * Basis(0, i, row) * Basis(0, i, column) / discount;
            }

            if (!form.IsExponential)
                continue;

            var (decayRow, relativeSlope) = (hessian[form.CoefficientCount], DecaySlope(i) / discount);
            for (var column = FirstParameter(i); column < EndParameter(i); column++)
            {
                var basisSlope = (Basis(2, i, column) - Basis(1, i, column)) / (2 * DecayStep);
                decayRow[column] += scale * (basisSlope - (Basis(0, i, column) * relativeSlope));
            }

            var bend = (Discount(1, i) + Discount(2, i) - (2 * discount)) / (DecayStep * DecayStep);
            decayRow[form.CoefficientCount] += scale * (bend - (discount * relativeSlope * relativeSlope));
        }
    }

    private int FirstParameter(int i) => Math.Max(_first[i] - 1, 0);

    private int EndParameter(int i) => Math.Min(_first[i] + Width - 1, form.CoefficientCount);

    private double Basis(int which, int i, int parameter) => _bases[which][(i * Width) + parameter + 1 - _first[i]];

    private double DecaySlope(int i) => (Discount(2, i) - Discount(1, i)) / (2 * DecayStep);

    private double Discount(int which, int i)
    {
        var sum = 0.0;
        for (var k = 0; k < Width; k++)
            sum += _bases[which][(i * Width) + k] * form.Coefficient(_parameters, _first[i] + k);
        return sum;
    }

    private void Rebase(double decay)
    {
        Span<double> slopes = stackalloc double[Width];
        for (var which = 0; which < _bases.Length; which++)
        {
            var stepped = form.Breaks([decay + (which == 0 ? 0 : which == 1 ? -DecayStep : DecayStep)], _breaks);
            for (var i = 0; i < years.Length; i++)
            {
                var x = DiscountSplineForm.Variable(stepped, years[i] / _stretch[i]);
                _first[i] = SplineBasis.At(_breaks, form.Degree.GetValueOrDefault(), x, _bases[which].AsSpan(i * Width, Width), slopes);
            }
        }

        _decay = decay;
    }
}
