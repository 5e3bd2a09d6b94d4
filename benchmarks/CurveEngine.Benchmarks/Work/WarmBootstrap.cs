namespace CurveEngine.Benchmarks.Work;

/// <summary>A tick, a refit of what it moves, and 120 discount factors of each curve.</summary>
internal sealed class WarmBootstrap(params MoneyMarketCurve[] curves) : MoneyMarketWorkload(curves)
{
    public override Agreement Agreement { get; } = new("DF", 1e-9, Agreement.MaxGap);

    public override TickHandler Start()
    {
        var calibrator = NewCalibrator();
        var grids = Curves.Select(curve => calibrator.Grid(curve.Definition.Name, curve.GridDates)).ToArray();
        var results = new double[Curves.Sum(curve => curve.GridDates.Length)];
        return (in tick) =>
        {
            calibrator.SetQuote(tick.Id, tick.Quote);
            calibrator.Refit();
            var unwritten = results.AsSpan();
            foreach (var grid in grids)
            {
                var factors = grid.Read();
                factors.CopyTo(unwritten);
                unwritten = unwritten[factors.Length..];
            }

            return results;
        };
    }

    public override void Describe(JobWriter job) => DescribeCurves(job, "bootstrap");
}
