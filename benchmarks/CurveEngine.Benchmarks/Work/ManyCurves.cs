using CurveEngine.Calibration;
using CurveEngine.Instruments;

namespace CurveEngine.Benchmarks.Work;

/// <summary>
/// Copies of the SOFR curve in one calibrator, each with instruments of its own. A tick is of the next curve in turn, or of
/// each, and what ticked is read.
/// </summary>
internal sealed class ManyCurves(int curveCount, bool ticksEach) : Workload
{
    private static readonly MoneyMarketCurve Sofr = MoneyMarketCurve.Sofr;

    private readonly CurveDefinition[] _curves =
    [
        .. Enumerable.Range(0, curveCount).Select(copy => Sofr.Definition with
        {
            Name = $"sofr-{copy}",
            Instruments = [.. Sofr.Definition.Instruments.Select(terms => terms with { Id = $"{terms.Id}-{copy}" })],
        }),
    ];

    public override Tick[] Ticks { get; } =
        Tick.Stream(Sofr.RatesPct.Length, (place, moveBp) => new(place, "", Quote.Rate(Sofr.RatesPct[place] + (moveBp / 100))));

    public override TickHandler Start()
    {
        var calibrator = new CurveCalibrator(_curves, MoneyMarketCurve.Day);
        foreach (var (terms, ratePct) in _curves.SelectMany(curve => curve.Instruments.Zip(Sofr.RatesPct)))
            calibrator.SetQuote(terms.Id, Quote.Rate(ratePct));
        calibrator.Refit();
        var (grids, turn) = (Array.ConvertAll(_curves, curve => calibrator.Grid(curve.Name, Sofr.GridDates)), 0);
        return (in tick) =>
        {
            turn = (turn + 1) % curveCount;
            var (first, last) = ticksEach ? (0, curveCount - 1) : (turn, turn);
            for (var copy = first; copy <= last; copy++)
                calibrator.SetQuote(_curves[copy].Instruments[tick.Index].Id, tick.Quote);
            for (var copy = first; copy < last; copy++)
                grids[copy].Read();
            return grids[last].Read();
        };
    }
}
