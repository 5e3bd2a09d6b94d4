namespace CurveEngine.Benchmarks.Work;

/// <summary>The most by which one tick's results may differ, and how that is measured from ours and then the peer's.</summary>
internal sealed record Agreement(string Unit, double Limit, Func<double[], double[], double> Gap)
{
    public static double MaxGap(double[] ours, double[] theirs) => Largest(ours.Zip(theirs, (our, their) => our - their));

    /// <summary>The largest size; NaN if any is.</summary>
    public static double Largest(IEnumerable<double> values) => values.Select(Math.Abs).Aggregate(0.0, Math.Max);
}
