using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>
/// Minimises a fit's objective inside bounds, by damped Newton steps on the full Hessian. The valley of the decay parameters is
/// narrow and bent, so after a step along it the other parameters are solved again (variable projection). Step sizes are in
/// basis points: the root mean square of what they change in the fit.
/// </summary>
internal sealed partial class BoundedNewton
{
    private const double MinDamping = 1e-14;
    private const double MaxDamping = 1e8;
    private const double StalledBp = 1e-3;

    private readonly CurveState _state;
    private readonly FitObjective _objective;
    private readonly ParameterBounds _box;
    private readonly bool _holdsDecays;
    private readonly Cholesky _factors;
    private readonly double[][] _hessian;
    private readonly double[] _gradient;
    private readonly double[] _scales;
    private readonly double[] _start;
    private readonly bool[] _isFree;

    // The step is taken against this direction.
    private readonly double[] _uphill;
    private double _damping;

    public BoundedNewton(CurveState state, FitObjective objective, ParameterBounds box, bool holdsDecays = false)
    {
        var count = state.Parameters.Length;
        (_state, _objective, _box, _holdsDecays) = (state, objective, box, holdsDecays);
        (_factors, _hessian, _isFree) = (new Cholesky(count), VectorMath.Matrix(count, count), new bool[count]);
        (_gradient, _scales, _start, _uphill) = (new double[count], new double[count], new double[count], new double[count]);
        _beforeTick = new double[count];
        Linear = holdsDecays ? this : new BoundedNewton(state, objective, box, holdsDecays: true);
    }

    /// <summary>Gauss-Newton over all but the decay parameters.</summary>
    public BoundedNewton Linear { get; }

    public Cholesky Factors => _factors;

    private bool MovesDecays => !_holdsDecays && _box.IsDecay.AsSpan().Contains(true);

    /// <summary>Descends from where the curve stands, and leaves the objective evaluated where it ends.</summary>
    public bool TryDescend(double toleranceBp, int maxIterations)
    {
        var (value, damping, slowSteps) = (_objective.Evaluate(), 0.0, 0);
        _age = int.MaxValue;
        for (var iteration = 0; iteration < maxIterations && double.IsFinite(value); iteration++)
        {
            if (!TryLinearise())
                return false;

            var before = value;
            if (Direction() < toleranceBp || slowSteps >= 3)
            {
                var isConvex = _damping <= MinDamping;
                if (isConvex || !MovesDecays || !TryLeaveSaddle(ref value, toleranceBp))
                {
                    _age = isConvex && slowSteps < 3 ? 0 : int.MaxValue;
                    if (TryStep(ref value, projects: false))
                        AssumeStepWorked();
                    else
                        Return();
                    return true;
                }

                slowSteps = 0;
                continue;
            }

            for (damping /= 10; !(TryFactor(damping) && TryBoundedStep(ref value)); damping = Math.Max(10 * _damping, 1e-9))
            {
                if (_damping < MaxDamping)
                    continue;
                Return();
                return IsStationary();
            }

            slowSteps = SizeBp(2 * (before - value)) < toleranceBp ? slowSteps + 1 : 0;
        }

        return double.IsFinite(value) && !_holdsDecays && TryLinearise() && IsStationary();
    }

    /// <summary>Takes the derivatives where last evaluated, and factors them with the least damping that will do.</summary>
    public bool TryLinearise()
    {
        _coastedBp = 0;
        _objective.Linearise(_gradient, _hessian, _scales, isFull: !_holdsDecays);
        _state.Parameters.CopyTo(_start);
        var floor = 1e-16 * VectorMath.MaxAbs(_scales);
        for (var k = 0; k < _start.Length; k++)
        {
            _scales[k] = Math.Max(Math.Max(_scales[k], Math.Abs(_hessian[k][k])), floor);
            _isFree[k] = !(_holdsDecays && _box.IsDecay[k]) && !_box.Holds(k, _start[k], _gradient[k]);
        }

        _damping = double.NaN;
        return TryFactor(0);
    }

    private bool TryFactor(double damping)
    {
        if (_damping >= damping && damping < 1e-9)
            return true;
        for (_damping = Math.Max(damping, MinDamping); _damping <= MaxDamping; _damping *= 10)
        {
            if (_factors.TryFactor(_hessian, _scales, _damping, _isFree))
                return true;
        }

        return false;
    }

    private double Direction() => SizeBp(_factors.Solve(_gradient, _uphill));

    private double SizeBp(double twiceGain) => Math.Sqrt(Math.Max(twiceGain, 0) / _objective.TotalWeight);

    private bool IsStationary()
    {
        var twiceGain = 0.0;
        for (var k = 0; k < _start.Length; k++)
            twiceGain += _isFree[k] ? _gradient[k] * _gradient[k] / _scales[k] : 0;
        return SizeBp(twiceGain) < StalledBp;
    }

    // A parameter on its bound that the step would push outwards is held there, and the others are solved again.
    private bool TryBoundedStep(ref double value)
    {
        Direction();
        for (var k = 0; k < _start.Length; k++)
        {
            if (!_isFree[k] || !_box.Holds(k, _start[k], _uphill[k]))
                continue;
            _isFree[k] = false;
            var isFactored = _factors.TryFactor(_hessian, _scales, _damping, _isFree);
            var isTaken = isFactored && TryBoundedStep(ref value);
            _isFree[k] = true;
            return isTaken;
        }

        return TryStep(ref value, projects: MovesDecays);
    }

    private bool TryStep(ref double value, bool projects)
    {
        // The step stops at the first bound, and at most halves or doubles a decay.
        var (share, stopper) = (1.0, -1);
        for (var k = 0; k < _start.Length; k++)
        {
            var wanted = _start[k] - _uphill[k];
            var allowed = _box.Clamp(k, _box.IsDecay[k] ? Math.Clamp(wanted, _start[k] / 2, 2 * _start[k]) : wanted);
            if (allowed != wanted && (_start[k] - allowed) / _uphill[k] < share)
                (share, stopper) = ((_start[k] - allowed) / _uphill[k], k);
        }

        var parameters = _state.Write();
        for (var k = 0; k < _start.Length; k++)
            parameters[k] = _box.Clamp(k, _start[k] - (_uphill[k] * share * (k == stopper ? 1 + 1e-12 : 1)));

        var (trial, predicted) = (_objective.Evaluate(), share * VectorMath.Dot(_gradient, _uphill) / 2);
        if (projects && value - trial < predicted / 2 && double.IsFinite(trial))
            trial = Project(2);
        var noise = (1e-11 * Math.Sqrt(value * _objective.TotalWeight)) + (1e-14 * value);
        if (!(trial <= value + noise))
            return false;
        value = trial;
        return true;
    }

    private double Project(int iterations)
    {
        Linear.TryDescend(0, iterations);
        return _objective.Value;
    }

    // Where a hump's size is 0 its decay has no slope, so only a finite move shows whether the point is a minimum.
    private bool TryLeaveSaddle(ref double value, double toleranceBp)
    {
        for (var trial = 0; trial < 4 * _start.Length; trial++)
        {
            var (k, factor) = (trial / 4, (trial % 4) switch { 0 => 1.01, 1 => 1 / 1.01, 2 => 1.1, _ => 1 / 1.1 });
            if (!_box.IsDecay[k])
                continue;
            _start.CopyTo(_state.Write());
            _state.Write()[k] = _box.Clamp(k, _start[k] * factor);
            if (SizeBp(2 * (value - Project(3))) > toleranceBp)
            {
                value = _objective.Value;
                return true;
            }
        }

        return false;
    }

    private void Return()
    {
        _start.CopyTo(_state.Write());
        _objective.Evaluate();
    }
}
