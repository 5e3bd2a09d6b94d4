using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Live.Tests;

/// <summary>Made-up curves and ticks of one day.</summary>
internal static class Desk
{
    public static TradingDay Day { get; } = TradingDay.Traded(Date("2022-03-10"));

    /// <summary>Bonds <c>B1</c> to <c>B30</c>, by their years.</summary>
    public static CurveDefinition Treasury { get; } = new(
        "bonds", Market.UsTreasury,
        [
            .. Enumerable.Range(1, 30).Select(years => Instrument.Bond($"B{years}", 3, new(2022 + years, 2, 15))),
        ]);

    public static CurveDefinition Sofr { get; } = new("sofr", Market.UsdSofr, Swaps(InstrumentType.Ois, "S", 1, 2, 5, 10));

    public static CurveDefinition Libor { get; } =
        new("libor", Market.UsdLibor, Swaps(InstrumentType.Swap, "L", 1, 2, 5, 10)) { DiscountCurve = "sofr" };

    public static Instrument[] Swaps(InstrumentType type, string prefix, params int[] years) =>
        [.. years.Select(count => new Instrument($"{prefix}{count}", type) { Maturity = Tenor.FromYears(count) })];

    /// <summary>A yield for each instrument, on a humped curve with a ripple that no smooth form fits exactly.</summary>
    public static Tick[] Quotes(params CurveDefinition[] curves) =>
    [
        .. from curve in curves
           from terms in curve.Instruments
           let years = (terms.RequireMaturity().From(Day.TradeDate(curve.Market)).Year - 2022)
           let yieldPct =
               3.2 - (1.5 * Math.Exp(-years / 3.0)) + (0.1 * years * Math.Exp(-years / 8.0)) + (0.01 * Math.Sin(years * 2.0))
           select new Tick(terms.Id, Quote.Yield(yieldPct + (curve.Market == Market.UsdLibor ? 0.2 : 0))),
    ];

    public static CurveFit ColdFit(CurveDefinition curve, IEnumerable<Tick> ticks, TradingDay? day = null) =>
        CurveFit.Of(curve, day ?? Day, ticks.Select(tick => KeyValuePair.Create(tick.Id, tick.Quote.GetValueOrDefault())));

    public static long NewYork(string date, int hour, int minute = 0) =>
        Market.UsTreasury.UnixNsAt(Date(date), new(hour, minute));
}
