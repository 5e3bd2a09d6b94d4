namespace CurveEngine.Rates;

/// <summary>How often a rate compounds.</summary>
public enum Compounding
{
    /// <summary>One grows to <c>exp(r t)</c>.</summary>
    Continuous,

    /// <summary>One grows to <c>1 + r t</c>.</summary>
    Simple,

    /// <summary>Once a year.</summary>
    Annual,

    /// <summary>Twice a year.</summary>
    Semiannual,

    /// <summary>Three times a year.</summary>
    FourMonthly,

    /// <summary>Four times a year.</summary>
    Quarterly,

    /// <summary>Twelve times a year.</summary>
    Monthly,
}
