using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>
/// Remembers the closest fit since the last cold solve. A wild quote can drag a curve into another local minimum, where it would
/// stay when the quote is put right; so when the errors fall again, and now and then, a descent from home is tried too.
/// </summary>
internal sealed class HomeBasin(CurveState state, FitObjective objective, ParameterBounds box, BoundedNewton newton)
{
    private const double AwayShare = 0.1;
    private const int MaxWait = 64;

    // Hopping between basins that are about as deep would only make the curve jump.
    private const double ClearlyLower = 0.95;

    private readonly double[] _home = new double[box.Count];
    private readonly double[] _away = new double[box.Count];
    private double _homeValue;

    // The highest minimum since home was last tried.
    private double _peakValue;

    // Descents made away from home. Home is tried ever more rarely, as the market may really have moved on.
    private int _absences;

    /// <summary>Makes the curve as it stands the home.</summary>
    public void Settle()
    {
        state.Parameters.CopyTo(_home);
        _homeValue = _peakValue = objective.Value;
    }

    /// <summary>Descends from where the curve stands, and from home if that may end lower.</summary>
    public bool TryDescend(int maxIterations)
    {
        var value = Descend(maxIterations);
        _absences = IsAway() ? _absences + 1 : 0;
        if (value <= _homeValue && _absences == 0)
            Settle();
        _peakValue = Math.Max(_peakValue, value);
        var isDue = _absences > 0 && (value < _peakValue / 2 || int.IsPow2(_absences) || _absences % MaxWait == 0);
        if (double.IsFinite(value) && !isDue)
            return true;

        state.Parameters.CopyTo(_away);
        for (var k = 0; k < _home.Length; k++)
            state.Write()[k] = box.Clamp(k, _home[k]);
        newton.Linear.TryDescend(toleranceBp: 1, maxIterations: 20);
        _peakValue = Descend(maxIterations);
        if (_peakValue > ClearlyLower * value)
        {
            _away.CopyTo(state.Write());
            _peakValue = Descend(maxIterations);
            if (_peakValue <= _homeValue)
                Settle();
        }

        return double.IsFinite(_peakValue);
    }

    private double Descend(int maxIterations) =>
        newton.TryDescend(newton.WarmToleranceBp, maxIterations) ? objective.Value : double.PositiveInfinity;

    private bool IsAway()
    {
        for (var k = 0; k < _home.Length; k++)
        {
            if (box.IsDecay[k] && Math.Abs(state.Parameters[k] - _home[k]) > AwayShare * _home[k])
                return true;
        }

        return false;
    }
}
