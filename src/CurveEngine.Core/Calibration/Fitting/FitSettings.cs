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
    private const int Cubic = 3;

    /// <summary>How errors are weighed against each other. If absent: by duration, but equally in the G-Sec spline.</summary>
    public FitWeights? Weights { get; init; }

    /// <summary>A further factor on the error of single instruments.</summary>
    public IReadOnlyDictionary<string, double> WeightsById { get; init; } = new Dictionary<string, double>();

    /// <summary>Turns on a robust (pseudo-Huber) loss: an error beyond about this counts in proportion, not squared.</summary>
    public double? RobustBp { get; init; }

    /// <summary>A quote is left out when it is over this and over ten robust standard deviations off. Null keeps all.</summary>
    public double? OutlierBp { get; init; } = 50;

    /// <summary>A spline's inner knots; empty for none. If absent they are placed by the maturities.</summary>
    public IReadOnlyList<double>? KnotYears { get; init; }

    /// <summary>How many inner knots to place, with about equally many maturities in each piece.</summary>
    public int? KnotCount { get; init; }

    /// <summary>The degree of a polynomial or exponential spline: 1, 2 or 3.</summary>
    public int Degree { get; init; } = Cubic;

    /// <summary>The weight of the smoothing spline's or the G-Sec spline's penalty, if not the usual one.</summary>
    public double? Smoothing { get; init; }

    /// <summary>Ties an exponential spline to 0 at infinity, so that its forward tends to <c>m</c>.</summary>
    public bool LongForward { get; init; }

    /// <summary>Other bounds, by parameter name. Equal ends fix a parameter.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Bounds { get; init; } =
        new Dictionary<string, (double, double)>();

    /// <summary>Values to start from, by parameter name. They replace the search of many starts.</summary>
    public IReadOnlyDictionary<string, double> Start { get; init; } = new Dictionary<string, double>();

    internal void Validate(CurveMethod method)
    {
        Require.Defined(Weights.GetValueOrDefault(), "weights");
        foreach (var (id, weight) in WeightsById)
            Require.Within(Require.Positive(weight, $"the weight of {id}:"), 1e-6, 1e6, $"the weight of {id}:");
        Require.Within(RobustBp ?? 1, 0.01, 1e6, "the robust loss's scale in bp");
        Require.Positive(OutlierBp ?? 1, "the outlier limit in bp");
        Require.Within(KnotCount ?? 0, 0, FitPlanner.MaxKnots, "the number of knots");
        Require.Within(KnotYears?.Count ?? 0, 0, FitPlanner.MaxKnots, "the number of knots");
        Require.Within(Degree, 1, 3, "degree");
        Require.Within(Smoothing ?? 0, 0, 1e6, "smoothing");
        if (KnotYears is not null && KnotCount is not null)
            throw new InputException("give the knots or their number, not both");
        for (var k = 0; k < KnotYears?.Count; k++)
        {
            if (Require.Finite(KnotYears[k], "knot") <= (k == 0 ? 0 : KnotYears[k - 1]))
                throw new InputException($"knot {KnotYears[k]} is not positive and after the one before it");
        }

        var taken = TakenBy(method);
        var misplaced = taken.KnotYears != KnotYears || taken.KnotCount != KnotCount ? "knots"
            : taken.Degree != Degree ? "degree"
            : taken.Smoothing != Smoothing ? "smoothing"
            : taken.LongForward != LongForward ? "long forward"
            : null;
        if (misplaced is not null)
            throw new InputException($"method {Names.Of(method)} takes no {misplaced}");
        ValidateParameters(method);
    }

    /// <summary>These settings, less those that the method has no use for.</summary>
    internal FitSettings TakenBy(CurveMethod method)
    {
        var isRegression = method is CurveMethod.PolynomialSpline or CurveMethod.ExponentialSpline;
        var isSpline = isRegression || method is CurveMethod.BSpline or CurveMethod.SmoothingSpline;
        var names = FitPlanner.NamedParameters(method).Select(parameter => parameter.Name).ToHashSet();
        return this with
        {
            KnotYears = isSpline ? KnotYears : null,
            KnotCount = isSpline ? KnotCount : null,
            Degree = isRegression ? Degree : Cubic,
            Smoothing = method is CurveMethod.SmoothingSpline or CurveMethod.GsecSpline ? Smoothing : null,
            LongForward = LongForward && method == CurveMethod.ExponentialSpline,
            Bounds = Bounds.Where(pair => names.Contains(pair.Key)).ToDictionary(),
            Start = Start.Where(pair => names.Contains(pair.Key)).ToDictionary(),
        };
    }

    internal void RequireKnownParameters(CurveMethod[] methods)
    {
        string[] names = [.. methods.SelectMany(FitPlanner.NamedParameters).Select(parameter => parameter.Name).Distinct()];
        if (Bounds.Keys.Concat(Start.Keys).Except(names).FirstOrDefault() is not { } unknown)
            return;
        var subject = methods is [var method] ? $"method {Names.Of(method)} has no" : "no method has a";
        throw new InputException(
            $"{subject} parameter '{unknown}' to bound or start{(names.Length > 0 ? $"; there are {Names.Some(names)}" : "")}");
    }

    private void ValidateParameters(CurveMethod method)
    {
        RequireKnownParameters([method]);
        var isDecay = FitPlanner.NamedParameters(method).ToDictionary(one => one.Name, one => one.DecayTrials is not null);
        var values = Bounds.SelectMany(pair => new[] { (pair.Key, pair.Value.Lower), (pair.Key, pair.Value.Upper) });
        foreach (var (name, value) in values.Concat(Start.Select(pair => (pair.Key, pair.Value))))
            _ = isDecay[name] ? Require.Within(value, 1e-3, 1e3, name) : Require.Finite(value, name);

        if (Bounds.FirstOrDefault(pair => pair.Value.Lower > pair.Value.Upper).Key is { } reversed)
            throw new InputException($"the lower bound of {reversed} is above its upper bound");
        var fixedDecays = Bounds.Where(pair => isDecay[pair.Key] && pair.Value.Lower == pair.Value.Upper).ToArray();
        if (fixedDecays is [var first, var second] && first.Value == second.Value)
            throw new InputException($"{first.Key} and {second.Key} are both fixed at {first.Value.Lower}; they must differ");
    }
}
