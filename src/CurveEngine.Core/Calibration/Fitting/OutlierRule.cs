using MathNet.Numerics.Statistics;

namespace CurveEngine.Fitting;

/// <summary>An outlier is over a limit from the fit, and over ten robust standard deviations (1.4826 median errors).</summary>
internal sealed class OutlierRule(FitObjective objective, BoundedNewton newton, double limitBp)
{
    private const double MediansOut = 10 * 1.4826;
    private const double SuspectBp = 200;
    private const int Neighbours = 7;
    private const int MaxUnmasked = 3;
    private const double NearLimit = 0.9;

    private readonly MedianError _spread = new(objective);

    public int Count { get; private set; }

    private bool IsCalm => Count == 0 && objective.ErrorBoundBp <= limitBp;

    /// <summary>
    /// Sets aside the quotes whose rates are far from their neighbours', before there is a curve. A slipped decimal point would
    /// otherwise drag the first fit so far that it no longer stood out. A review lets back in those that fit after all.
    /// </summary>
    public void Suspect(double[] rates)
    {
        var width = Math.Min(Neighbours, rates.Length);
        double LocalMedian(int row) => rates.Skip(Math.Clamp(row - (width / 2), 0, rates.Length - width)).Take(width).Median();
        double[] gapsBp = [.. rates.Select((rate, row) => 10_000 * Math.Abs(rate - LocalMedian(row)))];
        var minBp = Math.Max(Math.Max(limitBp, SuspectBp), MediansOut * gapsBp.Median());
        for (var row = 0; row < rates.Length; row++)
            Mark(row, gapsBp[row] > minBp);
    }

    /// <summary>Takes note of a new quote, whose error may be too small to show how wrong it is.</summary>
    public void Note(int row)
    {
        if (IsAbsurd(row))
            Mark(row, isOutlier: true);
    }

    /// <summary>
    /// Judges a new quote against the standing curve, so that a wild one never drags the fit away. Returns the last row that was
    /// judged with it.
    /// </summary>
    public int Screen(int row)
    {
        if (IsOutlying(row) == objective.IsOutlier[row])
            return row;

        // Where its neighbours are off the same way the market may have moved, so the fit gets to hear them all first.
        var (first, last) = (row, row);
        while (!objective.IsOutlier[row] && AreOffAlike(first - 1, row))
            first--;
        while (!objective.IsOutlier[row] && AreOffAlike(last + 1, row))
            last++;
        var isOutlier = first == last && !objective.IsOutlier[row];
        for (var other = first; other <= last; other++)
        {
            if (objective.IsOutlier[other] != isOutlier)
                Mark(other, isOutlier);
        }

        return last;
    }

    /// <summary>The same after several quotes have changed.</summary>
    public void ScreenAll()
    {
        if (IsCalm)
            return;
        for (var row = 0; row < objective.Count;)
            row = Screen(row) + 1;
    }

    /// <summary>Judges every quote after a solve. Returns whether any changed sides, so that another solve is due.</summary>
    public bool Review(bool readmits)
    {
        var errors = objective.ErrorsBp;
        if (IsCalm)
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

    /// <summary>
    /// A bad quote pulls the fit towards itself, maybe to just inside the limit. So those that near it are judged from a fit
    /// without them, as a new tick is. Further in, that would drop sound bonds that stand alone at the long end. Returns whether
    /// any was tried, so that another solve is due.
    /// </summary>
    public bool Unmask(Func<bool> tryDescend)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, objective.Count).Where(row => !objective.IsOutlier[row] && IsOver(row, NearLimit * limitBp))
                .OrderByDescending(row => Math.Abs(objective.ErrorsBp[row])).Take(MaxUnmasked),
        ];
        foreach (var row in rows)
        {
            Mark(row, isOutlier: true);
            if (!tryDescend() || !IsOutlying(row))
                Mark(row, isOutlier: false);
        }

        return rows.Length > 0;
    }

    public void Mark(int row, bool isOutlier)
    {
        Count += (isOutlier ? 1 : 0) - (objective.IsOutlier[row] ? 1 : 0);
        objective.IsOutlier[row] = isOutlier;
        newton.Pull(row, objective.Load(row));
    }

    private bool AreOffAlike(int other, int row) =>
        other >= 0 && other < objective.Count && objective.ErrorsBp[other] * Math.Sign(objective.ErrorsBp[row]) > limitBp;

    private bool IsAbsurd(int row) => double.IsFinite(limitBp) && objective.IsPricedOverTwiceModel(row);

    private bool IsOutlying(int row) => IsAbsurd(row) || IsOver(row, limitBp);

    private bool IsOver(int row, double minBp) =>
        Math.Abs(objective.ErrorsBp[row]) is var sizeBp && sizeBp > minBp && _spread.HasMedianBelow(sizeBp / MediansOut);
}
