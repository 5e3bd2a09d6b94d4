using CurveEngine.Calibration;

namespace CurveEngine.Requests;

/// <summary>
/// Bounds on the work that one call may ask for. A server sets them all. By default only what grows with a product has one.
/// </summary>
internal sealed record CallLimits
{
    public static CallLimits Default { get; } = new();

    /// <summary>In one day of a quote table, and in all the curves of a config. A cold fit cannot be cancelled.</summary>
    public int MaxQuotes { get; init; } = int.MaxValue;

    /// <summary>A bootstrap may solve for all its instruments at once.</summary>
    public int MaxBootstrapQuotes { get; init; } = int.MaxValue;

    /// <summary>For <c>compare</c> and <c>arbitrage</c>, which solve many problems of that size.</summary>
    public int MaxComparedQuotes { get; init; } = int.MaxValue;

    /// <summary>Of one curve: its points, or its forwards.</summary>
    public int MaxPoints { get; init; } = 500_000;

    /// <summary>In the tables that a call reads, or in one that it builds.</summary>
    public int MaxRows { get; init; } = int.MaxValue;

    /// <summary>In a table with a row for each pair: of days and points, or of two quotes.</summary>
    public int MaxPairs => Math.Min(MaxRows, 2_000_000);

    /// <summary>In a range of G-Sec valuations.</summary>
    public int MaxDays { get; init; } = int.MaxValue;

    /// <summary>That one history of fits may use.</summary>
    public int MaxThreads { get; init; } = Math.Min(Environment.ProcessorCount, 512);

    public static void Require(long count, int max, string what)
    {
        if (count > max)
            throw new InputException($"{count} {what} are more than the limit of {max}");
    }

    public CurveDefinition Checked(CurveDefinition curve)
    {
        var max = curve.Instruments.Count > MaxBootstrapQuotes && curve.ChosenMethod == CurveMethod.Bootstrap
            ? MaxBootstrapQuotes
            : MaxQuotes;
        Require(curve.Instruments.Count, max, $"instruments in curve '{curve.Name}'");
        return curve;
    }
}
