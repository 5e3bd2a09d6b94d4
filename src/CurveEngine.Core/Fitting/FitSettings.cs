using CurveEngine.Calibration;

namespace CurveEngine.Fitting;

/// <summary>What a fit divides each price error by.</summary>
public enum FitWeights
{
    /// <summary>Price times modified duration, which comes close to fitting yields.</summary>
    Duration,

    /// <summary>Nothing: it fits prices.</summary>
    Equal,

    /// <summary>The gap between bid and ask, taken as at least 0.05 bp.</summary>
    Spread,
}

/// <summary>Settings of the least-squares methods.</summary>
public sealed record FitSettings
{
    /// <summary>How errors are weighed against each other.</summary>
    public FitWeights Weights { get; init; }

    /// <summary>A further factor on the error of single instruments.</summary>
    public IReadOnlyDictionary<string, double> WeightsById { get; init; } = new Dictionary<string, double>();

    /// <summary>Turns on a robust (pseudo-Huber) loss: beyond about this size an error counts in proportion, not squared.</summary>
    public double? RobustBp { get; init; }

    /// <summary>A quote is left out when it is over this and over ten robust standard deviations off. Null keeps all.</summary>
    public double? OutlierBp { get; init; } = 50;

    /// <summary>A spline's inner knots; empty for none. If absent they are placed by the maturities.</summary>
    public IReadOnlyList<double>? KnotYears { get; init; }

    /// <summary>How many inner knots to place, with about equally many maturities in each piece.</summary>
    public int? KnotCount { get; init; }

    /// <summary>The degree of a polynomial or exponential spline: 1, 2 or 3.</summary>
    public int Degree { get; init; } = 3;

    /// <summary>The weight of the smoothing spline's penalty, if not the usual one.</summary>
    public double? Smoothing { get; init; }

    /// <summary>Ties an exponential spline to 0 at infinity, so that its forward tends to <c>m</c>.</summary>
    public bool LongForward { get; init; }

    /// <summary>Other bounds, by parameter name. Equal ends fix a parameter.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Bounds { get; init; } = new Dictionary<string, (double, double)>();

    /// <summary>Values to start from, by parameter name. They replace the search of many starts.</summary>
    public IReadOnlyDictionary<string, double> Start { get; init; } = new Dictionary<string, double>();

    internal void Validate(CurveMethod method)
    {
        Require.Defined(Weights, "weights");
        foreach (var (id, weight) in WeightsById)
            Require.Within(Require.Positive(weight, $"the weight of {id}:"), 1e-6, 1e6, $"the weight of {id}:");
        Require.Within(RobustBp ?? 1, 0.01, 1e6, "the robust loss's scale in bp");
        Require.Positive(OutlierBp ?? 1, "the outlier limit in bp");
        Require.Within(KnotCount ?? 0, 0, FitPlanner.MostKnots, "the number of knots");
        Require.Within(KnotYears?.Count ?? 0, 0, FitPlanner.MostKnots, "the number of knots");
        Require.Within(Degree, 1, 3, "degree");
        Require.Within(Smoothing ?? 0, 0, 1e6, "smoothing");
        if (KnotYears is not null && KnotCount is not null)
            throw new InputException("give the knots or their number, not both");
        for (var k = 0; k < KnotYears?.Count; k++)
        {
            if (Require.Finite(KnotYears[k], "knot") <= (k == 0 ? 0 : KnotYears[k - 1]))
                throw new InputException($"knot {KnotYears[k]} is not positive and after the one before it");
        }

        var isRegression = method is CurveMethod.PolynomialSpline or CurveMethod.ExponentialSpline;
        var isSpline = isRegression || method is CurveMethod.BSpline or CurveMethod.SmoothingSpline;
        var misplaced = (KnotYears is not null || KnotCount is not null) && !isSpline ? "knots"
            : Degree != 3 && !isRegression ? "degree"
            : Smoothing is not null && method != CurveMethod.SmoothingSpline ? "smoothing"
            : LongForward && method != CurveMethod.ExponentialSpline ? "long forward"
            : null;
        if (misplaced is not null)
            throw new InputException($"method {Names.Of(method)} takes no {misplaced}");
        ValidateParameters(method);
    }

    private void ValidateParameters(CurveMethod method)
    {
        var named = FitPlanner.NamedParameters(method).ToDictionary(parameter => parameter.Name);
        var values = Bounds.SelectMany(pair => new[] { (pair.Key, pair.Value.Lower), (pair.Key, pair.Value.Upper) });
        foreach (var (name, value) in values.Concat(Start.Select(pair => (pair.Key, pair.Value))))
        {
            if (!named.TryGetValue(name, out var parameter))
                throw new InputException($"method {Names.Of(method)} has no parameter '{name}' to bound or start{(named.Count > 0 ? $"; it has {Names.Some(named.Keys)}" : "")}");
            _ = parameter.DecayTrials is null ? Require.Finite(value, name) : Require.Within(Require.Positive(value, name), 1e-3, 1e3, name);
        }

        if (Bounds.FirstOrDefault(pair => pair.Value.Lower > pair.Value.Upper).Key is { } reversed)
            throw new InputException($"the lower bound of {reversed} is above its upper bound");
        var fixedDecays = Bounds.Where(pair => named[pair.Key].DecayTrials is not null && pair.Value.Lower == pair.Value.Upper).ToArray();
        if (fixedDecays is [var first, var second] && first.Value == second.Value)
            throw new InputException($"{first.Key} and {second.Key} are both fixed at {first.Value.Lower}; they must differ");
    }
}
