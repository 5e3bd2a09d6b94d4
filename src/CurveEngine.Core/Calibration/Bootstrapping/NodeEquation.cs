using CurveEngine.Pricing;

namespace CurveEngine.Bootstrapping;

/// <summary>A term that grows as its node's discount factor to the given power.</summary>
internal readonly record struct MovingTerm(Term Term, double Power, bool IsDenominator);

/// <summary>
/// One node's equation, <c>numerator - level x denominator = 0</c>, split into what the earlier nodes settle and what moves with
/// this one. Its slots are the days since the node before.
/// </summary>
internal sealed class NodeEquation(
    bool isSelfContained, int firstSlot, int endSlot, Term[] numerator, Term[] denominator, MovingTerm[] moving)
{
    /// <summary>Whether its quote alone sets its flat forward, as a future's does, whatever the earlier nodes are.</summary>
    public bool IsSelfContained => isSelfContained;

    /// <summary>The level that it was last solved for, if it is self-contained.</summary>
    public double KeptLevel { get; set; } = double.NaN;

    /// <summary>Its log discount factor less the previous node's, at that level.</summary>
    public double KeptRise { get; set; }

    public int FirstSlot => firstSlot;

    public int EndSlot => endSlot;

    public double Settled(double[] discounts, double level)
    {
        var (above, below) = (0.0, 0.0);
        foreach (ref readonly var term in numerator.AsSpan())
            above += term.Value(discounts);
        foreach (ref readonly var term in denominator.AsSpan())
            below += term.Value(discounts);
        return above - (level * below);
    }

    /// <summary>The moving part, with its derivatives in the node's log discount factor.</summary>
    public (double Value, double Slope, double Curvature) Moving(double[] discounts, double level)
    {
        var (sum, slope, curvature) = (0.0, 0.0, 0.0);
        foreach (ref readonly var one in moving.AsSpan())
        {
            var value = one.Term.Value(discounts) * (one.IsDenominator ? -level : 1);
            (sum, slope, curvature) = (sum + value, slope + (value * one.Power), curvature + (value * one.Power * one.Power));
        }

        return (sum, slope, curvature);
    }
}
