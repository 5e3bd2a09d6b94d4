namespace CurveEngine.Bootstrapping;

/// <summary>When one column of a <see cref="PayoffMatrix"/> is paid.</summary>
/// <param name="Years">The time from today; ACT/365F where there is a date.</param>
/// <param name="Date">The day, if the matrix was built from dated bonds.</param>
public readonly record struct PaymentTime(double Years, DateOnly? Date = null)
{
    /// <summary>The ISO date, or else the years.</summary>
    public override string ToString() => Date is { } date ? $"{date:O}" : $"{Years} years";
}
