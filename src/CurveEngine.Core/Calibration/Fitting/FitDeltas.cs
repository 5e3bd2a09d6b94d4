using CurveEngine.Calibration;

namespace CurveEngine.Fitting;

/// <summary>
/// A fit's deltas. At the minimum the gradient is 0 whatever the quotes, so one solve with the Hessian turns exposure to the
/// parameters into every delta.
/// </summary>
internal sealed class FitDeltas(CalibratedCurve curve, FitObjective objective, BoundedNewton newton)
{
    private readonly double[] _multipliers = new double[objective.Slopes.Length];
    private readonly double[] _solution = new double[objective.Slopes.Length];
    private readonly double[] _byRow = new double[objective.Pulls.Length];

    /// <summary>Adds to the curve's deltas, and to the exposure of the curves that it reads.</summary>
    public void Add()
    {
        var (quotes, deltas, byRow) = (objective.QuoteOfRow, curve.Deltas, _byRow);
        newton.TryRefresh();
        newton.Factors.Solve(curve.State.Exposure, _multipliers);
        Array.Clear(byRow);
        for (var k = 0; k < _multipliers.Length; k++)
            VectorMath.AddScaled(objective.Slopes[k], _multipliers[k], byRow);
        objective.MultiplyByPullPerBp(byRow);
        for (var row = 0; row < quotes.Length; row++)
            deltas[quotes[row]] -= byRow[row];
        if (curve.ReadsOthers)
            ExposeUpstream();
    }

    // The mixed second derivative in this curve and those that it reads, as a difference along the multipliers.
    private void ExposeUpstream()
    {
        var step = 1e-6 / Math.Max(VectorMath.MaxAbs(_multipliers), 1e-300);
        curve.State.Parameters.CopyTo(_solution);
        for (var side = -1; side <= 1; side += 2)
        {
            VectorMath.AddScaled(_multipliers, side * step, curve.State.Write());
            objective.Evaluate();
            Array.Clear(_byRow);
            VectorMath.AddScaled(objective.Pulls, -side / (2 * step), _byRow);
            objective.Pricer.Expose(_byRow);
            _solution.CopyTo(curve.State.Write());
        }

        objective.Evaluate();
    }
}
