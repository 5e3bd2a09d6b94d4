using CurveEngine.Calibration;
using CurveEngine.Curves.Forms;
using CurveEngine.GSec;

namespace CurveEngine.Fitting;

/// <summary>The one place where each least-squares method is registered: its form, and where its knots go.</summary>
internal static class FitPlanner
{
    public const int MaxKnots = 100;

    private const double DefaultSmoothing = 1e-5;
    private const int MinMaturitiesPerPiece = 3;

    private static readonly double[] BenchmarkKnots = [1, 2, 3, 5, 7, 10, 15, 20, 30];
    private static readonly double[] DenseKnots =
        [0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8.5, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30, 35, 40, 50];

    public static CurvePlan Plan(ResolvedCurve curve, List<Candidate> candidates)
    {
        var (method, settings) = (curve.Method, curve.Definition.Fit);
        if (method == CurveMethod.GsecSpline)
            return GsecPlanner.Plan(curve, candidates);
        var plainest = FormOf(method, settings with { KnotYears = [] }, [1]);
        curve.RequireQuotes(candidates, Math.Max(1, Unknowns(plainest, settings)), Purpose(method));
        double[] years = [.. candidates.Select(one => curve.YearsTo(one.LastDay))];
        if (settings.KnotYears?.FirstOrDefault(knot => knot >= years[^1]) is > 0 and var outside)
        {
            throw new CalibrationException(
                FormattableString.Invariant($"knot {outside} is not before the last maturity, {years[^1]:0.###} years"));
        }

        var form = FormOf(method, settings, years);
        curve.RequireQuotes(candidates, Unknowns(form, settings), Purpose(method));
        return new CurvePlan(form, [.. candidates.Select(one => one.Equation)], candidates);
    }

    /// <summary>The parameters that a user can bound or start, which do not depend on the knots.</summary>
    public static IEnumerable<FormParameter> NamedParameters(CurveMethod method) =>
        method is CurveMethod.Bootstrap or CurveMethod.GsecSpline
            ? []
            : FormOf(method, new FitSettings { KnotYears = [] }, [1]).Parameters.Where(one => double.IsFinite(one.Lower));

    /// <summary>How many parameters the quotes alone must settle.</summary>
    public static int Unknowns(CurveForm form, FitSettings settings) =>
        form.Parameters.Count - form.Penalties.Length - settings.Bounds.Values.Count(bounds => bounds.Lower == bounds.Upper);

    private static string Purpose(CurveMethod method) => $"the parameters of {Names.Of(method)} need";

    private static CurveForm FormOf(CurveMethod method, FitSettings settings, double[] years)
    {
        double[] Knots(Func<IEnumerable<double>> own) =>
            [.. settings.KnotYears ?? (settings.KnotCount is { } count ? Quantiles(years, count) : own()), FarEnd(years[^1])];
        var defaultCount = Math.Min((int)Math.Round(Math.Sqrt(years.Length)) - 1, years.Distinct().Count() - settings.Degree - 1);
        return method switch
        {
            CurveMethod.Svensson => SvenssonForm.Svensson(FarEnd(years[^1])),
            CurveMethod.NelsonSiegel => SvenssonForm.NelsonSiegel(FarEnd(years[^1])),
            CurveMethod.BSpline => new LogSplineForm(Knots(() => Thinned(years)), smoothing: 0),
            CurveMethod.SmoothingSpline => new LogSplineForm(
                Knots(() => DenseKnots.Where(knot => knot < 0.95 * years[^1])), settings.Smoothing ?? DefaultSmoothing),
            _ => new DiscountSplineForm(
                Knots(() => Quantiles(years, Math.Clamp(defaultCount, 0, MaxKnots))),
                settings.Degree,
                isExponential: method == CurveMethod.ExponentialSpline,
                endsAtZero: settings.LongForward),
        };
    }

    // A form runs on a little, so that a curve whose longest bond is a 30-year issue still covers 30Y.
    private static double FarEnd(double lastYears) => lastYears + Math.Min(1.0 / 3, lastYears / 20);

    // Each knot lies between two maturities, with about equally many in each piece.
    private static IEnumerable<double> Quantiles(double[] years, int count) =>
        Enumerable.Range(1, count)
            .Select(knot => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(years, (double)knot / (count + 1)))
            .Where(knot => knot < years[^1])
            .Distinct();

    // The benchmark terms that have enough maturities on each side.
    private static List<double> Thinned(double[] years)
    {
        var (maturities, knots) = (years.Distinct().ToArray(), new List<double>());
        foreach (var knot in BenchmarkKnots)
        {
            var since = maturities.Count(maturity => maturity > knots.LastOrDefault() && maturity <= knot);
            if (Math.Min(since, maturities.Count(maturity => maturity > 1.05 * knot)) >= MinMaturitiesPerPiece)
                knots.Add(knot);
        }

        return knots;
    }
}
