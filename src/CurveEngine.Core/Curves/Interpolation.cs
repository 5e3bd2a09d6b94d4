namespace CurveEngine.Curves;

/// <summary>How a curve runs between its nodes. Past the last node, each holds the forward rate that it has there.</summary>
public enum Interpolation
{
    /// <summary>The log of the discount factor is linear: flat forwards.</summary>
    LogLinear,

    /// <summary>The continuous zero rate is linear, and flat before the first node.</summary>
    LinearZero,

    /// <summary>The continuous zero rate is a natural cubic spline that starts at the first node's rate.</summary>
    CubicZero,

    /// <summary>Hagan and West's continuous forwards, which are not forced to be positive.</summary>
    MonotoneConvex,
}
