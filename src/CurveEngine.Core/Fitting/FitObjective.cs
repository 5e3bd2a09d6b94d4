using System.Numerics;
using System.Runtime.CompilerServices;
using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>
/// What a fit minimises: the weighted sum of a loss of each error in basis points, plus the form's penalty. The loss is half the
/// square, or pseudo-Huber. Rows are the pricer's.
/// </summary>
internal sealed class FitObjective
{
    // Brings equal weights to the size of duration weights, so that tolerances and the penalty mean the same under both.
    public const double UsualPricePerBp = 0.05;

    private const double LeastSpreadBp = 0.05;

    private readonly CurveNode _node;
    private readonly FitSettings _settings;
    private readonly FitWeights _weighting;
    private readonly double[][] _penalties;
    private readonly int _linearCount;
    private readonly double _perRobustBp2;
    private readonly double[] _ownWeights;
    private readonly double[] _levels;
    private readonly double[] _bpPerLevel;
    private readonly double[] _weights;
    private readonly double[] _models;
    private readonly double[] _errorsBp;
    private readonly double[] _scratch;
    private readonly double[] _stiffness;

    public FitObjective(CurveNode node, CurvePlan plan)
    {
        (_node, _settings, _penalties) = (node, node.Source.Definition.Fit, plan.Form.Penalties);
        _weighting = _settings.Weights ?? (node.Source.Method == CurveMethod.GsecSpline ? FitWeights.Equal : FitWeights.Duration);
        Pricer = new FitPricer(node, plan.Used);
        _linearCount = plan.Form.Parameters.Count(parameter => parameter.DecayTrials is null);
        _perRobustBp2 = _settings.RobustBp is { } robustBp ? 1 / (robustBp * robustBp) : 0;
        _ownWeights = [.. Pricer.Members.Select(one => Math.Pow(_settings.WeightsById.GetValueOrDefault(one.Id, 1), 2))];
        double[] Row() => new double[VectorMath.Padded(Count)];
        (_levels, _bpPerLevel, _weights, _models, _errorsBp) = (Row(), Row(), Row(), Row(), Row());
        (_scratch, _stiffness, Pulls, IsOutlier) = (Row(), Row(), Row(), new bool[Count]);
        Slopes = [.. plan.Form.Parameters.Select(_ => Row())];
        for (var row = 0; row < Count; row++)
            Load(row);
    }

    public FitPricer Pricer { get; }

    public int Count => Pricer.Members.Length;

    public ReadOnlySpan<double> ErrorsBp => _errorsBp.AsSpan(0, Count);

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
        ref readonly var quote = ref _node.Quotes[Pricer.Members[row].Index];
        Value -= Loss(row);
        (_levels[row], _bpPerLevel[row], _weights[row]) = (quote.Level, 1 / quote.LevelPerBp, Weight(row, quote).Value);
        var (error, before) = (_errorsBp[row] = (quote.Level - _models[row]) * _bpPerLevel[row], Pulls[row]);
        Pulls[row] = -_weights[row] * error * _bpPerLevel[row] / Softening(error);
        Value += Loss(row);
        return Pulls[row] - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate()
    {
        Pricer.Evaluate(_models);
        var levels = VectorMath.Blocks(_levels);
        var models = VectorMath.Blocks(_models);
        var bpPerLevel = VectorMath.Blocks(_bpPerLevel);
        var weights = VectorMath.Blocks(_weights);
        var errors = VectorMath.Blocks(_errorsBp);
        var pulls = VectorMath.Blocks(Pulls);
        var sum = Vector<double>.Zero;
        for (var block = 0; block < levels.Length; block++)
        {
            var error = errors[block] = (levels[block] - models[block]) * bpPerLevel[block];
            var (weighted, loss) = (weights[block] * error, error * 0.5);
            if (_perRobustBp2 > 0)
            {
                var softening = Vector.SquareRoot(Vector<double>.One + (error * error * _perRobustBp2));
                (weighted, loss) = (weighted / softening, error * softening / (Vector<double>.One + softening));
            }

            pulls[block] = -weighted * bpPerLevel[block];
            sum += weighted * loss;
        }

        Value = Vector.Sum(sum);
        foreach (var penalty in _penalties)
            Value += Square(VectorMath.Dot(penalty, _node.State.Parameters)) / 2;
        return Value;
    }

    /// <summary>By one backward pass, at the point last evaluated.</summary>
    public void Gradient(Span<double> gradient)
    {
        Pricer.Gradient(Pulls, gradient);
        foreach (var penalty in _penalties)
            VectorMath.AddScaled(penalty, VectorMath.Dot(penalty, _node.State.Parameters), gradient);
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

        VectorMath.AddWeightedProducts(Slopes.AsSpan(0, count), _stiffness, _scratch, hessian);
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

    /// <summary>How a row's pull changes per basis point of its quote, through its error and through its weight.</summary>
    public double PullPerBp(int row)
    {
        ref readonly var quote = ref _node.Quotes[Pricer.Members[row].Index];
        var (error, softening) = (_errorsBp[row], Softening(_errorsBp[row]));
        var durationGrowth = quote.Curvature / quote.Slope / 10_000;
        var byError = (1 + (error * durationGrowth)) / (softening * softening * softening);
        var byWeight = (Weight(row, quote).IsOnPrice ? -1 : 1) * durationGrowth * error / softening;
        return _weights[row] * _bpPerLevel[row] * (byError + byWeight);
    }

    private static double Square(double value) => value * value;

    private static double Sum(double[] padded)
    {
        var sum = Vector<double>.Zero;
        foreach (var block in VectorMath.Blocks(padded))
            sum += block;
        return Vector.Sum(sum);
    }

    private double Loss(int row) => _weights[row] * Square(_errorsBp[row]) / (1 + Softening(_errorsBp[row]));

    private double Softening(double errorBp) => _perRobustBp2 > 0 ? Math.Sqrt(1 + (errorBp * errorBp * _perRobustBp2)) : 1;

    // A weight that is fixed in price terms moves with the duration in basis-point terms.
    private (double Value, bool IsOnPrice) Weight(int row, in QuoteState quote)
    {
        var own = IsOutlier[row] ? 0 : _ownWeights[row];
        if (Pricer.Members[row].Instrument is GSec.OvernightRate)
            return (own * GSec.OvernightRate.Weight, false);
        if (_weighting == FitWeights.Duration)
            return (own, false);

        var isBond = Pricer.Members[row].Instrument is ResolvedBond;
        if (_weighting == FitWeights.Equal)
            return isBond ? (own * Square(quote.LevelPerBp / UsualPricePerBp), true) : (own, false);

        var isOnPrice = isBond && quote.Kind == QuoteKind.Price;
        var spreadBp = isOnPrice ? quote.Spread / quote.LevelPerBp : 100.0 * quote.Spread;
        return (own / Square(Math.Max(spreadBp, LeastSpreadBp)), isOnPrice && spreadBp > LeastSpreadBp);
    }
}
