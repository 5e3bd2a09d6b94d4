using System.Numerics;
using System.Runtime.CompilerServices;
using CurveEngine.Bonds;
using CurveEngine.Calibration;

namespace CurveEngine.Fitting;

/// <summary>
/// What a fit minimises: the weighted sum of a loss of each error in basis points, plus the form's penalty. The loss is half the
/// square, or pseudo-Huber. Rows are the pricer's.
/// </summary>
internal sealed class FitObjective
{
    // Brings equal weights to the size of duration weights, so that tolerances and the penalty mean the same under both.
    public const double TypicalPricePerBp = 0.05;

    private readonly CalibratedCurve _curve;
    private readonly QuoteWeights _weighting;
    private readonly double[][] _penalties;
    private readonly int _linearCount;
    private readonly double _perRobustBp2;
    private readonly double[] _levels;
    private readonly double[] _bpPerLevel;
    private readonly double[] _weights;
    private readonly double[] _models;
    private readonly double[] _errorsBp;
    private readonly double[] _stiffness;

    // The share by which a level's slope grows with 1 bp of its rate; and the same, negated if its weight is on price.
    private readonly double[] _slopeGrowths;
    private readonly double[] _weightGrowths;
    private double _penalty;

    public FitObjective(CalibratedCurve curve, CurvePlan plan)
    {
        (_curve, _penalties, Pricer) = (curve, plan.Form.Penalties, new FitPricer(curve, plan.Used));
        (_weighting, QuoteOfRow) = (new(curve.Source, Pricer.Members), Array.ConvertAll(Pricer.Members, one => one.Index));
        _linearCount = plan.Form.Parameters.Count(parameter => parameter.DecayTrials is null);
        _perRobustBp2 = curve.Source.Definition.Fit.RobustBp is { } robustBp ? 1 / (robustBp * robustBp) : 0;
        double[] Row() => new double[VectorMath.Padded(Count)];
        (_levels, _bpPerLevel, _weights, _models, _errorsBp) = (Row(), Row(), Row(), Row(), Row());
        (_slopeGrowths, _weightGrowths, _stiffness, Pulls, IsOutlier) = (Row(), Row(), Row(), Row(), new bool[Count]);
        Slopes = [.. plan.Form.Parameters.Select(_ => Row())];
        for (var row = 0; row < Count; row++)
            Load(row);
    }

    public FitPricer Pricer { get; }

    /// <summary>Each row's place in the definition.</summary>
    public int[] QuoteOfRow { get; }

    public int Count => QuoteOfRow.Length;

    public ReadOnlySpan<double> ErrorsBp => _errorsBp.AsSpan(0, Count);

    /// <summary>Rises whenever an error changes.</summary>
    public long ErrorsVersion { get; private set; }

    /// <summary>No error is larger in size than this.</summary>
    public double ErrorBoundBp { get; private set; }

    /// <summary>The objective's derivative in each model level.</summary>
    public double[] Pulls { get; }

    /// <summary>For each parameter, the derivative of each model level where it was last linearised.</summary>
    public double[][] Slopes { get; }

    /// <summary>Rows with no weight. <see cref="Load"/> a row after changing it.</summary>
    public bool[] IsOutlier { get; }

    /// <summary>The sum of the weights where it was last linearised, which turns the objective into a mean.</summary>
    public double TotalWeight { get; private set; } = 1;

    /// <summary>The result of the last <see cref="Evaluate"/>, with the quotes that were loaded since.</summary>
    public double Value { get; private set; }

    /// <summary>Reads a row's quote again, against the model as last evaluated. Returns how its pull changed.</summary>
    public double Load(int row)
    {
        var (weightBefore, errorBefore, pullBefore) = (_weights[row], _errorsBp[row], Pulls[row]);
        Read(row, row + 1);
        var error = _errorsBp[row] = (_levels[row] - _models[row]) * _bpPerLevel[row];
        Pulls[row] = -_weights[row] * _bpPerLevel[row] * (_perRobustBp2 > 0 ? error / Softening(error) : error);
        Value = Value - (weightBefore * Loss(errorBefore)) + (_weights[row] * Loss(error));
        ErrorsVersion += error == errorBefore ? 0 : 1;
        ErrorBoundBp = double.MaxNative(ErrorBoundBp, Math.Abs(error));
        return Pulls[row] - pullBefore;
    }

    /// <summary>The same for every row. The penalty stays as last evaluated too.</summary>
    public void LoadAll(double[] pullChanges)
    {
        Array.Clear(pullChanges);
        VectorMath.AddScaled(Pulls, -1, pullChanges);
        Read(0, Count);
        Score();
        VectorMath.AddScaled(Pulls, 1, pullChanges);
    }

    public double Evaluate()
    {
        Pricer.Evaluate(_models);
        _penalty = 0;
        foreach (var penalty in _penalties)
            _penalty += Square(VectorMath.Dot(penalty, _curve.State.Parameters)) / 2;
        Score();
        return Value;
    }

    /// <summary>By one backward pass, at the point last evaluated.</summary>
    public void Gradient(Span<double> gradient)
    {
        Pricer.Gradient(Pulls, gradient);
        foreach (var penalty in _penalties)
            VectorMath.AddScaled(penalty, VectorMath.Dot(penalty, _curve.State.Parameters), gradient);
    }

    /// <summary>
    /// The gradient and the lower half of the Hessian: the full one, or else Gauss-Newton's, which is never indefinite, over the
    /// parameters before the decays.
    /// </summary>
    public void Linearise(Span<double> gradient, double[][] hessian, Span<double> scales, bool isFull)
    {
        Gradient(gradient);
        TotalWeight = Sum(_weights);
        VectorMath.Multiply(_bpPerLevel, _bpPerLevel, _stiffness);
        VectorMath.Multiply(_stiffness, _weights, _stiffness);
        for (var row = 0; row < Count && _perRobustBp2 > 0; row++)
        {
            var softening = Softening(_errorsBp[row]);
            _stiffness[row] /= isFull ? softening * Square(softening) : softening;
        }

        var count = isFull ? hessian.Length : _linearCount;
        for (var parameter = 0; parameter < count; parameter++)
        {
            Array.Clear(hessian[parameter]);
            Pricer.Slope(parameter, Slopes[parameter]);
        }

        VectorMath.AddWeightedProducts(Slopes.AsSpan(0, count), _stiffness, hessian);
        for (var parameter = 0; parameter < count; parameter++)
        {
            foreach (var penalty in _penalties)
                VectorMath.AddScaled(penalty, penalty[parameter], hessian[parameter]);
            scales[parameter] = hessian[parameter][parameter];
        }

        if (isFull)
            Pricer.AddCurvature(Pulls, hessian);
    }

    /// <summary>At such a price a bond's duration runs away, so its error in basis points can look small.</summary>
    public bool IsPricedOverTwiceModel(int row) =>
        _levels[row] > 2 * _models[row] && Pricer.Members[row].Instrument is ResolvedBond;

    /// <summary>
    /// Multiplies each row's value by how its pull changes per basis point of its quote, through its error and its weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyByPullPerBp(double[] byRow)
    {
        var values = VectorMath.Blocks(byRow);
        var errors = VectorMath.Blocks(_errorsBp);
        var weights = VectorMath.Blocks(_weights);
        var bpPerLevel = VectorMath.Blocks(_bpPerLevel);
        var slopeGrowths = VectorMath.Blocks(_slopeGrowths);
        var weightGrowths = VectorMath.Blocks(_weightGrowths);
        for (var block = 0; block < values.Length; block++)
        {
            var error = errors[block];
            var (byError, byWeight) = (Vector<double>.One + (error * slopeGrowths[block]), error * weightGrowths[block]);
            if (_perRobustBp2 > 0)
            {
                var softening = Softening(error);
                (byError, byWeight) = (byError / (softening * softening * softening), byWeight / softening);
            }

            values[block] *= weights[block] * bpPerLevel[block] * (byError + byWeight);
        }
    }

    private static double Square(double value) => value * value;

    private static double Sum(double[] padded)
    {
        var sum = Vector<double>.Zero;
        foreach (var block in VectorMath.Blocks(padded))
            sum += block;
        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int firstRow, int endRow)
    {
        var (quotes, quoteOfRow, isOutlier) = (_curve.Quotes, QuoteOfRow, IsOutlier);
        for (var row = firstRow; row < endRow; row++)
        {
            ref readonly var quote = ref quotes[quoteOfRow[row]];
            var (weight, isOnPrice) = _weighting.Of(row, quote);
            var bpPerLevel = _bpPerLevel[row] = -10_000 / quote.Slope;
            var growth = _slopeGrowths[row] = -1e-8 * quote.Curvature * bpPerLevel;
            (_levels[row], _weights[row]) = (quote.Level, isOutlier[row] ? 0 : weight);
            _weightGrowths[row] = isOnPrice ? -growth : growth;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score()
    {
        var levels = VectorMath.Blocks(_levels);
        var models = VectorMath.Blocks(_models)[..levels.Length];
        var bpPerLevel = VectorMath.Blocks(_bpPerLevel)[..levels.Length];
        var weights = VectorMath.Blocks(_weights)[..levels.Length];
        var errors = VectorMath.Blocks(_errorsBp)[..levels.Length];
        var pulls = VectorMath.Blocks(Pulls)[..levels.Length];
        var (sum, largest, isRobust) = (Vector<double>.Zero, Vector<double>.Zero, _perRobustBp2 > 0);
        for (var block = 0; block < levels.Length; block++)
        {
            var error = errors[block] = (levels[block] - models[block]) * bpPerLevel[block];
            var (weighted, loss) = (weights[block] * error, error * 0.5);
            if (isRobust)
            {
                var softening = Softening(error);
                (weighted, loss) = (weighted / softening, error * softening / (Vector<double>.One + softening));
            }

            pulls[block] = -weighted * bpPerLevel[block];
            sum += weighted * loss;
            largest = Vector.MaxNative(largest, Vector.Abs(error));
        }

        (Value, ErrorsVersion, ErrorBoundBp) = (Vector.Sum(sum) + _penalty, ErrorsVersion + 1, 0);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            ErrorBoundBp = Math.Max(ErrorBoundBp, largest[lane]);
    }

    private double Loss(double errorBp) => _perRobustBp2 > 0 ? Square(errorBp) / (1 + Softening(errorBp)) : Square(errorBp) / 2;

    private double Softening(double errorBp) => Math.Sqrt(1 + (errorBp * errorBp * _perRobustBp2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Softening(Vector<double> errorBp) =>
        Vector.SquareRoot(Vector<double>.One + (errorBp * errorBp * _perRobustBp2));
}
