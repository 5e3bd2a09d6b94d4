namespace CurveEngine.Calibration;

/// <summary>Solves one plan of a curve, or of curves that depend on each other. Only a cold solve allocates.</summary>
internal abstract class CurveSolver
{
    /// <summary>Whether the last deltas rest on a truncated solve, as the fit's parameters were not all determined.</summary>
    public virtual bool IsRankDeficient => false;

    /// <summary>Takes note that a quote has a new value.</summary>
    public abstract void Requote(CalibratedCurve curve, int index);

    /// <summary>Solves with no earlier solution, or throws a <see cref="CalibrationException"/>.</summary>
    public abstract void SolveCold();

    /// <summary>Solves from the last solution. If it fails, a cold solve must follow.</summary>
    public abstract bool TrySolveWarm(bool upstreamMoved);

    /// <summary>Takes a warm solution to the accuracy of a cold one.</summary>
    public virtual void Polish()
    {
    }

    /// <summary>Turns its curves' exposure into deltas to their quotes, and into exposure to the curves that they read.</summary>
    public abstract void AddDeltas();

    public abstract FitSummary Summary(CalibratedCurve curve);
}

/// <summary>How a solve came out.</summary>
/// <param name="RmseBp">The unweighted root mean square of the errors.</param>
/// <param name="Objective">What was minimised.</param>
/// <param name="Outliers">The instruments that were dropped, by their place in the definition.</param>
/// <param name="OnBounds">The parameters that a bound holds.</param>
internal readonly record struct FitSummary(double RmseBp, double Objective, int[] Outliers, int[] OnBounds);
