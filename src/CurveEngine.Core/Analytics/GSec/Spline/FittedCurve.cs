using CurveEngine.Bonds;
using CurveEngine.Instruments;

namespace CurveEngine.GSec;

/// <summary>A bond or a bill that the curve is fitted to, at a clean price and the yield that goes with it.</summary>
internal sealed record CurveInput(SettledBond Bond, PriceSource Source, double Price, double YieldPct)
{
    public string Id => Bond.Terms.Id;

    public bool IsBill => Bond.Terms.Type == InstrumentType.Bill;

    public static CurveInput Of(SettledBond bond, PriceSource source, Quote quote) =>
        new(bond, source, bond.Measure(quote).Clean, bond.Measure(quote).YieldPct);
}

/// <summary>The curve of a day's inputs, and how well it fits them.</summary>
/// <param name="Curve">The curve.</param>
/// <param name="Inputs">By maturity.</param>
/// <param name="OvernightPct">The rate that held the knot at time 0, if any did.</param>
/// <param name="Iterations">Of both passes.</param>
internal sealed record FittedCurve(GsecCurve Curve, IReadOnlyList<CurveInput> Inputs, double? OvernightPct, int Iterations)
{
    public double SquaredPriceErrors => Inputs.Sum(input => Math.Pow(Curve.Price(input.Bond) - input.Price, 2));

    public double RmseBp => Math.Sqrt(Inputs.Average(input => Math.Pow(ErrorBp(input), 2)));

    /// <summary>Fits the inputs, or throws a <see cref="CalibrationException"/>.</summary>
    public static FittedCurve Of(IEnumerable<CurveInput> given, double? overnightPct, SplineSettings settings)
    {
        CurveInput[] inputs = [.. given.OrderBy(input => input.Bond.Maturity).ThenBy(input => input.Id, StringComparer.Ordinal)];
        CurveInput[] knotted =
            [.. inputs.Where(input => GsecCurve.TimeOf(input.Bond) > 0).DistinctBy(input => GsecCurve.TimeOf(input.Bond))];
        if (knotted.Length < GsecPlanner.MinInputs)
        {
            throw new CalibrationException($"the curve needs {GsecPlanner.MinInputs} inputs of different maturities, "
                + $"and there are {knotted.Length}: {Names.Some(knotted.Select(input => input.Id))}");
        }

        (double Time, double Zero)[] knots =
        [
            .. overnightPct is { } pct ? [(0.0, SplineSettings.ZeroOfOvernight(pct / 100))] : Array.Empty<(double, double)>(),
            .. knotted.Select(input => (GsecCurve.TimeOf(input.Bond), input.YieldPct / 100)),
        ];
        var spline = new ZeroSpline([.. knots.Select(knot => knot.Time)]);
        var fit = new SplineFit(
            spline, [.. knots.Select(knot => knot.Zero)], inputs.Select(input => (input.Bond, input.Price)), settings);
        int Pass(bool isPenalised) => fit.Descend(isPenalised) ?? throw new CalibrationException(
            $"the fit's {(isPenalised ? "second" : "first")} pass did not converge in {settings.MaxIterations} iterations; "
            + $"{inputs.Zip(fit.PriceErrors).MaxBy(pair => Math.Abs(pair.Second)).First.Id} is furthest off");
        var iterations = Pass(isPenalised: false) + Pass(isPenalised: true);
        return new(new GsecCurve(spline, fit.Zeros, settings), inputs, overnightPct, iterations);
    }

    /// <summary>The model's yield less the input's, so positive where the input is rich.</summary>
    public double ErrorBp(CurveInput input) =>
        100 * (input.Bond.Measure(Quote.Price(Curve.Price(input.Bond))).YieldPct - input.YieldPct);
}
