namespace CurveEngine.Calibration;

/// <summary>How a curve is made from quotes.</summary>
public enum CurveMethod
{
    /// <summary>One node for each instrument, so that every quote is given back exactly.</summary>
    Bootstrap,

    /// <summary>A least-squares fit of a level, a slope and two humps.</summary>
    Svensson,

    /// <summary>A least-squares fit of a level, a slope and one hump.</summary>
    NelsonSiegel,

    /// <summary>A regression spline of the discount factor in time.</summary>
    PolynomialSpline,

    /// <summary>A regression spline of the discount factor in <c>1 - exp(-m t)</c>.</summary>
    ExponentialSpline,

    /// <summary>A cubic spline of the log discount factor, with few knots.</summary>
    BSpline,

    /// <summary>The same with many knots, and a penalty on rough forwards.</summary>
    SmoothingSpline,

    /// <summary>A cubic spline of the zero rate, fitted to prices with a penalty on roughness, as Indian banks mark to.</summary>
    GsecSpline,
}
