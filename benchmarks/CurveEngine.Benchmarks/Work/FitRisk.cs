using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Benchmarks.Work;

/// <summary>
/// A tick, a Svensson refit, and the value of 1,000 bonds with its delta to every quote. When quotes ride, as on a live server,
/// the tick is a benchmark's: it moves every other yield too, the nearer ones further.
/// </summary>
internal sealed class FitRisk(BondMarket market, bool rides) : Workload
{
    private const int Benchmarks = 7;

    private readonly BondBook _book = new(1000, market.TradeDate);

    public override Tick[] Ticks { get; } =
        rides ? Tick.Stream(Benchmarks, (place, moveBp) => new(place, "", Instruments.Quote.Rate(moveBp / 100))) : market.Ticks;

    public override TickHandler Start()
    {
        var calibrator = market.Open(market.Definition);
        var update = _book.PricedOn(calibrator, market.Definition.Name);
        var (node, movesBp) = (calibrator.Curves[0], new double[Benchmarks]);
        var (block, opening) = (calibrator.BlockOf(node), node.Quotes.ToArray());
        return (in tick) =>
        {
            if (rides)
            {
                movesBp[tick.Index] = 100 * tick.Value;
                Ride(block, node, opening, movesBp);
            }
            else
            {
                calibrator.SetQuote(tick.Id, tick.Quote);
            }

            return update();
        };
    }

    // The benchmarks are evenly spread over the bonds. Half of each move is their mean, so that no quote stands still.
    private static void Ride(CurveBlock block, CalibratedCurve node, QuoteState[] opening, double[] movesBp)
    {
        var (meanBp, placePerBond) = (movesBp.Average(), (Benchmarks - 1.0) / opening.Length);
        for (var index = 0; index < opening.Length; index++)
        {
            var place = index * placePerBond;
            var nearBp = double.Lerp(movesBp[(int)place], movesBp[(int)place + 1], place - (int)place);
            if (node.Source.Instruments[index] is { } bond)
                block.Set(node, index, bond.Shift(opening[index], (meanBp + nearBp) / 2));
        }
    }
}
