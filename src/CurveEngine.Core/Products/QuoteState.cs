using CurveEngine.Instruments;

namespace CurveEngine.Pricing;

/// <summary>A quote in the terms that solvers use. The default value is no quote.</summary>
/// <param name="Level">What the instrument's model must equal: a dirty price, or a rate as a decimal.</param>
/// <param name="Rate">The yield or rate that errors and deltas are measured in, as a decimal.</param>
/// <param name="Slope">The level's derivative in that rate.</param>
/// <param name="Curvature">Its second derivative.</param>
internal readonly record struct QuoteState(double Level, double Rate, double Slope, double Curvature)
{
    /// <summary>The quoted number, in the unit of <see cref="Kind"/>.</summary>
    public double Quoted { get; init; }

    /// <summary>The gap between bid and ask, in the same unit; 0 if the quote lacks a side.</summary>
    public float Spread { get; init; }

    public QuoteKind Kind { get; init; }

    public bool IsQuoted => Slope != 0;

    /// <summary>The change in level that makes the instrument 1 bp richer.</summary>
    public double LevelPerBp => -Slope / 10_000;

    public static QuoteState OfRate(double rate) => new(rate, rate, 1, 0);
}
