using System.Runtime.CompilerServices;

namespace CurveEngine.Fitting;

/// <summary>
/// Running sums over many schedules of dates, which share the sums of the dates that they start with alike. An annuity is its
/// parent plus one more date, and annuity 0 is empty.
/// </summary>
internal sealed class AnnuityTree
{
    private readonly int[] _dates;

    // Within a run, each annuity's parent is the one before it.
    private readonly (int Parent, int First, int Count)[] _runs;

    /// <summary>Dates are given by their places in the arrays that it sums.</summary>
    public AnnuityTree(int[][] schedules)
    {
        var (annuityOf, dates) = (new Dictionary<(int Parent, int Date), int>(), new List<int> { 0 });
        List<(int Parent, int First, int Count)> runs = [];
        Ends = new int[schedules.Length];

        // The longest go first, so that each coupon cycle is one run.
        foreach (var (place, schedule) in schedules.Index().OrderByDescending(one => one.Item.Length))
        {
            var (end, shared) = (0, 0);
            for (; shared < schedule.Length && annuityOf.TryGetValue((end, schedule[shared]), out var known); shared++)
                end = known;
            if (shared < schedule.Length)
                runs.Add((end, dates.Count, schedule.Length - shared));
            foreach (var date in schedule.AsSpan(shared))
            {
                annuityOf.Add((end, date), dates.Count);
                end = dates.Count;
                dates.Add(date);
            }

            Ends[place] = end;
        }

        (_dates, _runs) = ([.. dates], [.. runs]);
    }

    public int Count => _dates.Length;

    /// <summary>The annuity of each whole schedule.</summary>
    public int[] Ends { get; }

    /// <summary>Fills in each annuity from the values of the dates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(double[] byDate, Annuity[] annuities)
    {
        annuities[0] = default;
        foreach (var (parent, first, count) in _runs)
        {
            var sum = annuities[parent].Sum;
            var dates = _dates.AsSpan(first, count);
            var run = annuities.AsSpan(first, count);
            for (var k = 0; k < dates.Length; k++)
            {
                var value = byDate[dates[k]];
                run[k] = new(sum += value, value);
            }
        }
    }

    /// <summary>The adjoint of <see cref="Sum"/>: adds the weights of the annuities to their dates, and uses them up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(Annuity[] weights, double[] byDate)
    {
        for (var place = _runs.Length - 1; place >= 0; place--)
        {
            var ((parent, first, count), carried) = (_runs[place], 0.0);
            var dates = _dates.AsSpan(first, count);
            var run = weights.AsSpan(first, count);
            for (var k = dates.Length - 1; k >= 0; k--)
            {
                carried += run[k].Sum;
                byDate[dates[k]] += carried + run[k].Last;
            }

            weights[parent].Sum += carried;
        }
    }
}

/// <summary>The sum over an annuity's dates and its last date's own value, or a weight for each of those.</summary>
internal record struct Annuity(double Sum, double Last);
