using CurveEngine.Calibration;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A tick of one bond, a refit of them all, and 120 discount factors.</summary>
internal sealed class WarmFit : BondWorkload
{
    private const int GridDates = 120;

    private readonly CurveDefinition _definition;
    private readonly CurveFit _opening;
    private readonly DateOnly[] _dates;

    public WarmFit(BondMarket market, CurveMethod method)
        : base(market)
    {
        _definition = market.Definition with { Method = method };
        _opening = FitOpening(_definition);
        var days = market.Bonds[^1].Maturity.DayNumber - market.Settle.DayNumber;
        _dates = [.. Enumerable.Range(1, GridDates).Select(k => market.Settle.AddDays(k * days / GridDates))];
    }

    public override Agreement Agreement => new(
        "bp", 0.01, (ours, theirs) => Agreement.Largest(
            _dates.Select((date, k) => 10_000 * Math.Log(ours[k] / theirs[k]) / _opening.Curve.YearsTo(date))));

    public override double? FitErrorBp => _opening.RmseBp;

    private bool IsSvensson => _definition.Method == CurveMethod.Svensson;

    /// <summary>The knots of our default B-spline, and its far end.</summary>
    private double[] Knots => field ??= [.. FitOpening(Market.Definition with { Method = CurveMethod.BSpline }).KnotYears];

    public override TickHandler Start() => Start(_definition);

    // QuantLib's B-spline is of the discount factor, not its logarithm, so its twin here is the polynomial spline.
    public override TickHandler StartReference() => Start(IsSvensson
        ? _definition
        : _definition with { Method = CurveMethod.PolynomialSpline, Fit = new() { KnotYears = Knots[..^1] } });

    public override void Describe(JobWriter job)
    {
        DescribeBonds(job, "fit");
        if (IsSvensson)
        {
            // Our best minimum is its first guess, since it has no search of its own.
            var best = _opening.Parameters;
            var betas = Enumerable.Range(0, 4).Select(k => best[$"b{k}_pct"] / 100);
            job.Word("svensson").Numbers([.. betas, 1 / best["theta_years"], 1 / best["nu_years"]]);
        }
        else
        {
            job.Word("b-spline").Numbers([-3, -2, -1, 0, .. Knots, Knots[^1] + 10, Knots[^1] + 20, Knots[^1] + 30]);
        }

        job.Dates(_dates);
    }

    private TickHandler Start(CurveDefinition definition)
    {
        var calibrator = Market.Open(definition);
        var grid = calibrator.Grid(definition.Name, _dates);
        return (in tick) =>
        {
            calibrator.SetQuote(tick.Id, tick.Quote);
            calibrator.Refit();
            return grid.Read();
        };
    }
}
