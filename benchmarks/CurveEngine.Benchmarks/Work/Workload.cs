namespace CurveEngine.Benchmarks.Work;

/// <summary>The one definition of a piece of work: Curve Engine runs it, and QuantLib is told it.</summary>
internal abstract class Workload
{
    public abstract Tick[] Ticks { get; }

    /// <summary>How close QuantLib's results must be to ours.</summary>
    public abstract Agreement Agreement { get; }

    /// <summary>Our error on the opening quotes, where the curve is a fit.</summary>
    public virtual double? FitErrorBp => null;

    /// <summary>The loosest tolerance to offer QuantLib's solver, in digits.</summary>
    public virtual int FewestDigits => 1;

    /// <summary>Builds our side on the opening quotes.</summary>
    public abstract TickHandler Start();

    /// <summary>Builds what QuantLib's results are checked against.</summary>
    public virtual TickHandler StartReference() => Start();

    /// <summary>Writes the job that quantlib/main.cpp reads, from the evaluation date on.</summary>
    public abstract void Describe(JobWriter job);

    /// <summary>A quote in QuantLib's units, with its weight in a fit.</summary>
    public abstract (double Quote, double Weight) ForQuantLib(Tick tick);
}

/// <summary>The most by which one tick's results may differ, and how that is measured from ours and then QuantLib's.</summary>
internal sealed record Agreement(string Unit, double Limit, Func<double[], double[], double> Gap)
{
    public static Agreement OfDiscountFactors { get; } = new("DF", 1e-9, LargestGap);

    public static double LargestGap(double[] ours, double[] theirs) => Largest(ours.Zip(theirs, (our, their) => our - their));

    /// <summary>The largest size; NaN if any is.</summary>
    public static double Largest(IEnumerable<double> values) => values.Select(Math.Abs).Aggregate(0.0, Math.Max);
}
