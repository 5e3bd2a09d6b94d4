using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Cli.Demo;

/// <summary>The demo's made-up instruments and positions, on a day when Eurodollar and SOFR futures both traded.</summary>
internal static class DemoDesk
{
    public static DateOnly TradeDate { get; } = new(2023, 2, 16);

    public static CurveDefinition[] Curves() =>
    [
        Curve(Market.UsTreasury, Bonds()),
        Curve(Market.UsdLibor, [Rate(InstrumentType.Deposit, "1W"), .. Futures("ED", 1, 20), .. Rates(InstrumentType.Swap, "7Y 10Y 15Y 20Y 30Y")]) with
        {
            DiscountCurve = Market.UsdSofr.Name,
        },
        Curve(Market.UsdSofr, [.. Rates(InstrumentType.Ois, "1W 3Y 4Y 5Y 7Y 10Y 15Y 20Y 30Y"), .. Futures("SR3", 2, 8)]),
    ];

    public static PortfolioDefinition Portfolio() => new("default",
    [
        new("2Y", 50e6),
        new("5Y", -30e6),
        new("10Y", 25e6),
        new("30Y", -6e6),
        new("ED#4", 150),
        new("SR3#6", -200),
        new("OIS-7Y", 20e6) { FixedRatePct = 3.6 },
        new("SWAP-20Y", -5e6) { FixedRatePct = 3.9 },
    ]);

    private static CurveDefinition Curve(Market market, IEnumerable<Instrument> instruments) => new(market.Name, market, [.. instruments]);

    /// <summary>Every issue of an auction calendar like the Treasury's that has more than six months left.</summary>
    private static IEnumerable<Instrument> Bonds() =>
        from term in new (int Years, int EveryMonths)[] { (2, 1), (3, 1), (5, 1), (7, 1), (10, 3), (20, 3), (30, 3) }
        from issue in Enumerable.Range(0, Math.Min(60, ((12 * term.Years) - 6) / term.EveryMonths))
        let dated = new DateOnly(2023, 2, 15).AddMonths(-issue * term.EveryMonths)
        let couponPct = 1 + (((issue * 7) + term.Years) % 28 / 8.0)
        let maturity = dated.AddYears(term.Years)
        select Instrument.Bond(FormattableString.Invariant($"SIM-{term.Years}Y-{maturity:yyyy-MM}"), couponPct, maturity) with
        {
            Type = term.Years > 10 ? InstrumentType.Bond : InstrumentType.Note,
            Dated = dated,
        };

    private static IEnumerable<Instrument> Futures(string root, int first, int count) =>
        Enumerable.Range(first, count).Select(place => new Instrument($"{root}#{place}", InstrumentType.Future));

    private static IEnumerable<Instrument> Rates(InstrumentType type, string tenors) => tenors.Split(' ').Select(tenor => Rate(type, tenor));

    private static Instrument Rate(InstrumentType type, string tenor)
    {
        var terms = new Instrument("", type) { Maturity = Tenor.Parse(tenor) };
        return terms with { Id = terms.IdFromTerms() };
    }
}
