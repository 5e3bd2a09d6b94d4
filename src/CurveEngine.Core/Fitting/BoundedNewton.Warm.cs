namespace CurveEngine.Fitting;

// Following the minimum from tick to tick, on the factors that the last descent left.
internal sealed partial class BoundedNewton
{
    public const double WarmToleranceBp = 3e-4;

    private const int MostAge = 512;
    private const int AgePerExtraStep = 64;
    private const int MostKeptSteps = 5;

    // Ticks since the last descent, with slow ones counted many times; the largest value if the factors must not be used.
    private int _age = int.MaxValue;

    /// <summary>Whether the last factors needed damping, or came close to it.</summary>
    public bool IsRankDeficient => _damping > LeastDamping || _factors.WeakestShare < 1e-11;

    /// <summary>Moves the gradient as a row's pull has moved, so that the first step needs no evaluation.</summary>
    public void Pull(int row, double change)
    {
        var slopes = _objective.Slopes;
        for (var k = 0; k < _gradient.Length; k++)
            _gradient[k] += change * slopes[k][row];
    }

    /// <summary>Linearises where the curve stands, as risk needs, and keeps the factors for the ticks to come.</summary>
    public bool TryRefresh()
    {
        _objective.Evaluate();
        var isFactored = TryLinearise();
        _age = !isFactored || _damping > LeastDamping ? int.MaxValue : _age == int.MaxValue ? 0 : _age;
        return isFactored;
    }

    /// <summary>Steps on the kept factors while they converge quickly. Otherwise it puts the curve back, and fails.</summary>
    public bool TryTrack(bool upstreamMoved)
    {
        if (_age >= MostAge)
            return false;

        _age++;
        _state.Parameters.CopyTo(_start);
        if (upstreamMoved)
            Measure();
        var size = Direction();
        for (var kept = 0; kept < MostKeptSteps && TryMove(mostDecayShare: 0.2); kept++)
        {
            Measure();
            var (before, next) = (size, size = Direction());
            if (next < WarmToleranceBp && BoundsStillHold())
            {
                // The last step goes unchecked, so it must be short enough for the model to be linear over it.
                var isTaken = TryMove(mostDecayShare: 1e-4);
                if (isTaken)
                    ForgetFreeGradient();
                if (isTaken || next < WarmToleranceBp / 5)
                    return true;
            }

            if (!(next < before / 3))
                break;
            _age += AgePerExtraStep;
        }

        _start.CopyTo(_state.Write());
        return false;
    }

    private void Measure()
    {
        _objective.Evaluate();
        _objective.Gradient(_gradient);
    }

    private bool TryMove(double mostDecayShare)
    {
        var parameters = _state.Parameters;
        for (var k = 0; k < parameters.Length; k++)
        {
            var moved = parameters[k] - _uphill[k];
            if (_box.Clamp(k, moved) != moved || (_box.IsDecay[k] && Math.Abs(_uphill[k]) > mostDecayShare * parameters[k]))
                return false;
        }

        VectorMath.AddScaled(_uphill, -1, _state.Write());
        return true;
    }

    private bool BoundsStillHold()
    {
        for (var k = 0; k < _isFree.Length; k++)
        {
            if (!_isFree[k] && !_box.Holds(k, _state.Parameters[k], _gradient[k]))
                return false;
        }

        return true;
    }

    private void ForgetFreeGradient()
    {
        for (var k = 0; k < _isFree.Length; k++)
            _gradient[k] = _isFree[k] ? 0 : _gradient[k];
    }
}
