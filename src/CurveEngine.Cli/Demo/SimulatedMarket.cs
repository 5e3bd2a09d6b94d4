using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Markets;
using CurveEngine.Pricing;
using MathNet.Numerics.Distributions;

namespace CurveEngine.Cli.Demo;

/// <summary>
/// Made-up quotes: a level, a slope and a hump wander about their means, and each instrument keeps a small spread of its own
/// over that curve. One seed gives one sequence of ticks.
/// </summary>
internal sealed class SimulatedMarket
{
    private const double StepPct = 0.0006;
    private const double PullPerStep = 0.0005;

    private static readonly double[] MeansPct = [4.1, 0.7, -1.9];

    private readonly Random _random;
    private readonly TradingDay _day;
    private readonly double[] _factorsPct = [.. MeansPct];
    private readonly Quoted[] _instruments;

    public SimulatedMarket(IEnumerable<CurveDefinition> curves, TradingDay day, int seed)
    {
        (_random, _day) = (new(seed), day);
        _instruments =
        [
            .. from curve in curves
               let pricing = new PricingDay(curve.Market, day)
               from terms in curve.Instruments
               let ownSpreadBp = Normal.Sample(_random, 0, terms.IsCouponBond ? 1.2 : 0.05)
               select new Quoted(pricing.Resolve(terms), curve.Market, ownSpreadBp + SpreadBp(curve.Market)),
        ];
    }

    public Tick[] QuoteAll(long timeUnixNs) => [.. _instruments.Select(one => TickOf(one, timeUnixNs))];

    /// <summary>Moves the market a little, and requotes a few instruments.</summary>
    public Tick[] Step(int count, long timeUnixNs)
    {
        for (var k = 0; k < _factorsPct.Length; k++)
            _factorsPct[k] += Normal.Sample(_random, PullPerStep * (MeansPct[k] - _factorsPct[k]), StepPct);
        return [.. _random.GetItems(_instruments, count).Select(one => TickOf(one, timeUnixNs))];
    }

    private static double SpreadBp(Market market) => market == Market.UsdLibor ? 12 : market == Market.UsdSofr ? -14 : 0;

    private Tick TickOf(Quoted one, long timeUnixNs)
    {
        var levelPct = _factorsPct[0] + ((one.SpreadBp + Normal.Sample(_random, 0, 0.03)) / 100);
        var curve = DiscountCurve.NelsonSiegel(one.Market, _day, levelPct, _factorsPct[1], _factorsPct[2], thetaYears: 2.2);
        var level = one.Instrument.LevelOn(curve);
        return new(one.Instrument.Terms.Id, one.Instrument.PriceAt(level) is { } price ? Quote.Price(price) : Quote.Rate(100 * level), timeUnixNs);
    }

    private sealed record Quoted(ResolvedInstrument Instrument, Market Market, double SpreadBp);
}
