using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace Examples;

internal static class InProcess
{
    public static void Run()
    {
        var ratesPct = new Dictionary<string, double> { ["1Y"] = 4.20, ["5Y"] = 4.17, ["10Y"] = 4.22 };
        var swaps = ratesPct.Keys.Select(id => new Instrument(id, InstrumentType.Ois) { Maturity = Tenor.Parse(id) });
        var curves = new CurveCalibrator([new("sofr", Market.UsdSofr, [.. swaps])], TradingDay.Traded(new(2025, 1, 15)));
        foreach (var (id, pct) in ratesPct)
            curves.SetQuote(id, Quote.Rate(pct));
        curves.SetQuote("5Y", Quote.Rate(4.18)); // a tick: the next read refits
        Console.WriteLine(curves.Fit("sofr").Curve.DiscountFactor(new DateOnly(2031, 5, 15)));
    }
}
