using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Benchmarks.Work;

/// <summary>
/// A trade in one of 40 generated Indian securities, a refit of the G-Sec spline, and 120 discount factors. The cold case only
/// forgets the last solution: it neither resolves the bonds nor plans the knots again.
/// </summary>
internal sealed class GsecRefit(bool isCold) : Workload
{
    private static readonly TradingDay Day = TradingDay.Traded(new(2025, 6, 2));
    private static readonly DateOnly Settle = Day.SettlementDate(Market.InGsec);

    private static readonly Instrument[] Terms =
    [
        new("bill", InstrumentType.Bill) { Maturity = Tenor.FromDays(91) },
        .. Enumerable.Range(1, 39).Select(tenor =>
            Instrument.Bond($"B{tenor}", 6 + (tenor % 7 * 0.25), new DateOnly(2025 + tenor, 2, 1).AddDays(tenor * 97 % 300))),
    ];

    public override Tick[] Ticks { get; } =
        Tick.Stream(Terms.Length, (place, moveBp) => new(place, Terms[place].Id, Quote.Yield(FairPct(place) + (moveBp / 100))));

    public override TickHandler Start()
    {
        var calibrator = new CurveCalibrator([new("gsec", Market.InGsec, Terms)], Day);
        for (var place = 0; place < Terms.Length; place++)
            calibrator.SetQuote(Terms[place].Id, Quote.Yield(FairPct(place)));
        var grid = calibrator.Grid("gsec", Enumerable.Range(1, 120).Select(k => Settle.AddMonths(4 * k)));
        calibrator.Refit();
        return (in tick) =>
        {
            calibrator.SetQuote(tick.Id, tick.Quote);
            if (isCold)
                calibrator.Restart(calibrator.Curves[0], seed: null);
            return grid.Read();
        };
    }

    private static double FairPct(int tenor) => 7.2 - (1.6 * Math.Exp(-tenor / 10.0));
}
