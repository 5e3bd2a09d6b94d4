namespace CurveEngine.Fitting;

/// <summary>An outlier is over a limit from the fit, and over ten robust standard deviations: 1.4826 times the median error.</summary>
internal sealed class OutlierRule(FitObjective objective, BoundedNewton newton, double limitBp)
{
    private const double MediansOut = 10 * 1.4826;

    public int Count { get; private set; }

    /// <summary>Judges a new quote against the standing curve, so that a wild one never drags the fit away.</summary>
    public void Screen(int row)
    {
        if (IsOutlying(row) != objective.IsOutlier[row])
            Mark(row, !objective.IsOutlier[row]);
    }

    /// <summary>Judges every quote after a solve. Returns whether any changed sides, so that another solve is due.</summary>
    public bool Review(bool readmits)
    {
        var errors = objective.ErrorsBp;
        if (Count == 0 && VectorMath.Largest(errors) <= limitBp)
            return false;

        var (worstBp, isChanged) = (0.0, false);
        for (var row = 0; row < errors.Length; row++)
            worstBp = objective.IsOutlier[row] ? worstBp : Math.Max(worstBp, Math.Abs(errors[row]));
        for (var row = 0; row < errors.Length; row++)
        {
            // The worst go first, as they may be what put the others off.
            var isOutlier = objective.IsOutlier[row];
            if (isOutlier ? readmits && !IsOutlying(row) : Math.Abs(errors[row]) > worstBp / 2 && IsOutlying(row))
            {
                Mark(row, !isOutlier);
                isChanged = true;
            }
        }

        return isChanged;
    }

    public void Mark(int row, bool isOutlier)
    {
        Count += (isOutlier ? 1 : 0) - (objective.IsOutlier[row] ? 1 : 0);
        objective.IsOutlier[row] = isOutlier;
        newton.Pull(row, objective.Load(row));
    }

    private bool IsOutlying(int row)
    {
        var (sizeBp, smaller) = (Math.Abs(objective.ErrorsBp[row]), 0);
        if (!(sizeBp > limitBp))
            return false;
        foreach (var error in objective.ErrorsBp)
            smaller += MediansOut * Math.Abs(error) < sizeBp ? 1 : 0;
        return 2 * smaller > objective.Count;
    }
}
