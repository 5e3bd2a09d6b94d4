namespace CurveEngine.Fitting;

// Following the minimum from tick to tick, on the factors that the last descent left.
internal sealed partial class BoundedNewton
{
    private const int MaxAge = 512;
    private const int MaxKeptSteps = 9;
    private const int MaxRenewals = 3;
    private const double MaxCoastingShare = 0.01;

    private readonly double[] _beforeTick;

    // Ticks since the last descent; the largest value if the factors must not be used.
    private int _age = int.MaxValue;

    // Whether risk took fresh factors after the last tick. It will after this one too, so a near miss need not.
    private bool _isRefreshed;

    // The sizes of the steps taken since the bonds were last priced, and the share of such steps that lately proved wrong.
    private double _coastedBp;
    private double _wrongShare = 1;

    /// <summary>
    /// Tighter with decay times: in their flat valleys a zero rate moves up to 30 times as far as the bonds' errors.
    /// </summary>
    public double WarmToleranceBp => field > 0 ? field : field = _box.IsDecay.Contains(true) ? 5e-5 : 3e-4;

    private double NearMissBp => 10 * WarmToleranceBp;

    private double CoastingErrorBp => WarmToleranceBp / 2;

    /// <summary>Whether the last factors needed damping, or came close to it.</summary>
    public bool IsRankDeficient => _damping > MinDamping || _factors.WeakestShare < 1e-11;

    /// <summary>Moves the gradient as a row's pull has moved, so that the first step needs no evaluation.</summary>
    public void Pull(int row, double change)
    {
        var slopes = _objective.Slopes;
        for (var k = 0; k < _gradient.Length; k++)
            _gradient[k] += change * slopes[k][row];
    }

    /// <summary>The same for a change in every row.</summary>
    public void Pull(double[] changes)
    {
        for (var k = 0; k < _gradient.Length; k++)
            _gradient[k] += VectorMath.Dot(changes, _objective.Slopes[k]);
    }

    /// <summary>Makes the next step a checked one.</summary>
    public void StopCoasting() => _wrongShare = double.PositiveInfinity;

    /// <summary>Linearises where the curve stands, as risk needs, and keeps the factors for the ticks to come.</summary>
    public bool TryRefresh()
    {
        _objective.Evaluate();
        var isFactored = _isRefreshed = TryLinearise();
        _age = !isFactored || _damping > MinDamping ? int.MaxValue : _age == int.MaxValue ? 0 : _age;
        return isFactored;
    }

    /// <summary>Steps on the kept factors while they converge quickly. Otherwise it puts the curve back, and fails.</summary>
    public bool TryTrack(bool upstreamMoved)
    {
        if (_age >= MaxAge)
            return false;

        _age++;
        (var isRefreshed, _isRefreshed) = (_isRefreshed, false);
        _state.Parameters.CopyTo(_beforeTick);
        if (upstreamMoved)
            Measure();
        var size = Direction();
        if (!upstreamMoved && TryCoast(size))
            return true;

        var (startValue, renewals) = (_objective.Value, 0);
        for (var kept = 0; kept < MaxKeptSteps && TryMove(maxDecayShare: 0.2); kept++)
        {
            var steppedBp = _coastedBp + size;
            Measure();
            var (before, next) = (steppedBp, size = Direction());
            if (kept == 0)
                _wrongShare = Math.Max(next < before ? next / before : 1, 0.8 * Math.Min(_wrongShare, 1));
            if (next < WarmToleranceBp && BoundsStillHold())
            {
                // The last step goes unchecked, so it must be short enough for the model to be linear over it.
                var isTaken = TryMove(maxDecayShare: 1e-4);
                if (isTaken)
                    AssumeStepWorked();
                if (isTaken || next < WarmToleranceBp / 5)
                    return true;
            }

            // Slow progress downhill means that the valley has bent away from the factors.
            var isSlow = !(next < before / 3);
            if (isSlow && (++renewals > MaxRenewals || !(_objective.Value < startValue)))
                break;

            // A near miss means stale factors too. Fresh ones cost about two more steps, and serve later ticks.
            if (isSlow || (next < NearMissBp && !isRefreshed))
            {
                if (!TryLinearise() || _damping > MinDamping)
                    break;
                if (TryCoast(size = Direction()))
                    return true;
            }
        }

        _beforeTick.CopyTo(_state.Write());
        return false;
    }

    // One small tick among many bonds moves the curve so little that its step needs no check, until several have added up.
    // Steps are also kept far below the fit's error, which goes stale meanwhile.
    private bool TryCoast(double sizeBp)
    {
        var coastedBp = _coastedBp + sizeBp;
        var isSmall = _wrongShare * coastedBp < CoastingErrorBp && coastedBp < MaxCoastingShare * SizeBp(2 * _objective.Value);
        if (!isSmall || !BoundsStillHold() || !TryMove(maxDecayShare: 2e-3))
            return false;

        _coastedBp = coastedBp;
        AssumeStepWorked();
        return true;
    }

    private void Measure()
    {
        _coastedBp = 0;
        _objective.Evaluate();
        _objective.Gradient(_gradient);
    }

    private bool TryMove(double maxDecayShare)
    {
        var parameters = _state.Parameters;
        for (var k = 0; k < parameters.Length; k++)
        {
            var moved = parameters[k] - _uphill[k];
            if (_box.Clamp(k, moved) != moved || (_box.IsDecay[k] && Math.Abs(_uphill[k]) > maxDecayShare * parameters[k]))
                return false;
        }

        VectorMath.AddScaled(_uphill, -1, _state.Write());
        return true;
    }

    private bool BoundsStillHold()
    {
        for (var k = 0; k < _isFree.Length; k++)
        {
            if (!_isFree[k] && !_box.Holds(k, _state.Parameters[k], GradientAfterStep(k)))
                return false;
        }

        return true;
    }

    private double GradientAfterStep(int held)
    {
        var gradient = _gradient[held];
        for (var k = 0; k < _uphill.Length; k++)
            gradient -= _hessian[Math.Max(held, k)][Math.Min(held, k)] * _uphill[k];
        return gradient;
    }

    // The gradient that an unchecked step is taken to leave.
    private void AssumeStepWorked()
    {
        for (var k = 0; k < _isFree.Length; k++)
            _gradient[k] = _isFree[k] ? 0 : GradientAfterStep(k);
    }
}
