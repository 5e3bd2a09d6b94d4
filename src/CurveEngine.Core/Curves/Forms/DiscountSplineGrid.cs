using System.Numerics.Tensors;

namespace CurveEngine.Curves.Forms;

/// <summary>A <see cref="DiscountSplineForm"/> at fixed times. The basis moves with m, and is differenced in it.</summary>
internal sealed class DiscountSplineGrid(DiscountSplineForm form, double[] years) : FormGrid
{
    private const int Width = BandedForm.MaxWeights;
    private const double DecayStep = 2e-5;

    private readonly int[] _first = PiecesOf([0, .. form.KnotYears], years);
    private readonly double[] _stretch = [.. years.Select(form.Stretch)];
    private readonly double[] _coefficients = new double[form.CoefficientCount + 1 + Width];
    private readonly double[] _breaks = new double[form.KnotYears.Count + 1];
    private readonly double[] _logSlopes = new double[years.Length];
    private readonly double[] _byCoefficient = new double[form.CoefficientCount + 1 + Width];

    // The discount factors and the basis at m, one step below and one step above.
    private readonly double[][] _discounts = VectorMath.Matrix(form.IsExponential ? 3 : 1, years.Length);
    private readonly double[][] _bases = VectorMath.Matrix(form.IsExponential ? 3 : 1, years.Length * Width);
    private double _decay = double.NaN;

    public override void Evaluate(ReadOnlySpan<double> parameters, Span<double> logDiscounts)
    {
        _coefficients[0] = 1;
        parameters[..form.CoefficientCount].CopyTo(_coefficients.AsSpan(1));
        var decay = form.IsExponential ? parameters[^1] : 0;
        if (decay != _decay)
            Rebase(decay);
        for (var which = 0; which < _bases.Length; which++)
            Combine(_bases[which], _discounts[which]);

        TensorPrimitives.Log(_discounts[0], logDiscounts);
        VectorMath.Multiply(_stretch, logDiscounts, logDiscounts);
        TensorPrimitives.Divide(_stretch, _discounts[0], _logSlopes);
    }

    public override void PullBack(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        Array.Clear(_byCoefficient);
        var basis = _bases[0];
        for (var i = 0; i < years.Length;)
        {
            var (first, a, b, c, d) = (_first[i], 0.0, 0.0, 0.0, 0.0);
            for (; i < years.Length && _first[i] == first; i++)
            {
                var (scale, at) = (weights[i] * _logSlopes[i], i * Width);
                (a, b) = (a + (scale * basis[at]), b + (scale * basis[at + 1]));
                (c, d) = (c + (scale * basis[at + 2]), d + (scale * basis[at + 3]));
            }

            VectorMath.AddScaled([a, b, c, d], 1, _byCoefficient.AsSpan(first));
        }

        VectorMath.AddScaled(_byCoefficient.AsSpan(1, form.CoefficientCount), 1, gradient);
        if (!form.IsExponential)
            return;

        var byDecay = 0.0;
        for (var i = 0; i < years.Length; i++)
            byDecay += weights[i] * _logSlopes[i] * DecaySlope(i);
        gradient[form.CoefficientCount] += byDecay;
    }

    public override void Slope(int parameter, Span<double> slopes)
    {
        for (var i = 0; i < years.Length; i++)
        {
            var slope = parameter == form.CoefficientCount ? DecaySlope(i)
                : (uint)(parameter + 1 - _first[i]) < Width ? Basis(0, i, parameter) : 0;
            slopes[i] = slope * _logSlopes[i];
        }
    }

    public override void AddCurvature(ReadOnlySpan<double> weights, double[][] hessian)
    {
        for (var i = 0; i < years.Length; i++)
        {
            var (discount, scale) = (_discounts[0][i], weights[i] * _logSlopes[i]);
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

            var bend = (_discounts[1][i] + _discounts[2][i] - (2 * discount)) / (DecayStep * DecayStep);
            decayRow[form.CoefficientCount] += scale * (bend - (discount * relativeSlope * relativeSlope));
        }
    }

    // The spline's variable rises with time, so a time's piece does not depend on m.
    private static int[] PiecesOf(double[] breaks, double[] years) => [.. years.Select(time => SplineBasis.Piece(breaks, time))];

    private int FirstParameter(int i) => Math.Max(_first[i] - 1, 0);

    private int EndParameter(int i) => Math.Min(_first[i] + Width - 1, form.CoefficientCount);

    private double Basis(int which, int i, int parameter) => _bases[which][(i * Width) + parameter + 1 - _first[i]];

    private double DecaySlope(int i) => (_discounts[2][i] - _discounts[1][i]) * (0.5 / DecayStep);

    private void Combine(double[] basis, double[] discounts)
    {
        var coefficients = _coefficients;
        for (var i = 0; i < discounts.Length; i++)
        {
            var (first, at) = (_first[i], i * Width);
            discounts[i] = (basis[at] * coefficients[first]) + (basis[at + 1] * coefficients[first + 1])
                + (basis[at + 2] * coefficients[first + 2]) + (basis[at + 3] * coefficients[first + 3]);
        }
    }

    private void Rebase(double decay)
    {
        Span<double> slopes = stackalloc double[Width];
        var degree = form.Degree.GetValueOrDefault();
        for (var which = 0; which < _bases.Length; which++)
        {
            var stepped = form.Breaks([decay + (which == 0 ? 0 : which == 1 ? -DecayStep : DecayStep)], _breaks);
            for (var i = 0; i < years.Length; i++)
            {
                var x = DiscountSplineForm.Variable(stepped, years[i] / _stretch[i]);
                SplineBasis.InPiece(_breaks, degree, _first[i], x, _bases[which].AsSpan(i * Width, Width), slopes);
            }
        }

        _decay = decay;
    }
}
