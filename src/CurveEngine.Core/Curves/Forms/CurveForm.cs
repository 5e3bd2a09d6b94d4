namespace CurveEngine.Curves.Forms;

/// <summary>The log of a discount factor, and the instantaneous forward rate (a decimal) just after that time.</summary>
internal readonly record struct CurveValue(double LogDiscount, double Forward);

/// <summary>A parameter that a user can bound or start. Prices are close to linear in all but the decay parameters.</summary>
internal sealed record FormParameter(string Name, double Lower, double Upper, double[]? DecayTrials = null)
{
    /// <summary>The lower bound once some quote has a negative rate.</summary>
    public double? LowerWithNegativeRates { get; init; }

    public static FormParameter Free(string name) => new(name, double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>
/// A family of curves: the log discount factor as a function of ACT/365F years and of parameters. It is immutable. Every form
/// reaches a few days below zero, for a valuation date before the curve's.
/// </summary>
internal abstract class CurveForm
{
    /// <summary>The name that a client evaluates it by.</summary>
    public abstract string Name { get; }

    /// <summary>Decay parameters come last.</summary>
    public abstract IReadOnlyList<FormParameter> Parameters { get; }

    /// <summary>The nodes of an interpolation, or a fitted form's knots with its far end.</summary>
    public virtual IReadOnlyList<double> KnotYears => [];

    public virtual int? Degree => null;

    /// <summary>Weighted sums of the parameters that a fit counts as errors in basis points, beside the quotes' own.</summary>
    public virtual double[][] Penalties => [];

    public abstract CurveValue At(ReadOnlySpan<double> parameters, double years);

    /// <summary>A workspace that evaluates this form at fixed times, again and again, with no allocation.</summary>
    public abstract FormGrid Bind(double[] years);

    /// <summary>Parameters of a curve near that flat continuous rate.</summary>
    public abstract double[] Flat(double rate);

    /// <summary>The parameters as users know them.</summary>
    public virtual IEnumerable<KeyValuePair<string, double>> Describe(double[] parameters) => [];

    /// <summary>Each piece's own coefficients by rising power, where the discount factor is a polynomial spline.</summary>
    public virtual IReadOnlyList<double[]> Pieces(double[] parameters) => [];

    /// <summary>A time at which these parameters give no positive discount factor, if there is one.</summary>
    public virtual double? FirstUnusableYears(ReadOnlySpan<double> parameters) => null;
}
