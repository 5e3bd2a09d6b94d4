using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

/// <summary>Made-up markets and positions, on the day of <see cref="MadeUpMarkets"/>.</summary>
internal static class Desk
{
    public static TradingDay Day => MadeUpMarkets.Sofr.Day;

    /// <summary>Sixty bonds on a humped yield curve, a few basis points off it.</summary>
    public static QuoteSet Treasuries { get; } = MadeUpTreasuries();

    /// <summary>3 % on every weekday of the last years.</summary>
    public static Fixings Fixings { get; } =
        new(Enumerable.Range(0, 900).Select(k => KeyValuePair.Create(Date("2020-01-01").AddDays(k), 3.0)));

    public static Position[] Securities =>
    [
        Bond("short", 2, "2023-06-30", 30e6),
        Bond("medium", 4.5, "2028-02-29", -12e6),
        Bond("long", 3.25, "2043-08-15", 9e6),
        Of(new("bill", InstrumentType.Bill) { Maturity = Date("2022-06-16") }, 20e6),
        Of(new("strip", InstrumentType.Strip) { Maturity = Date("2035-05-15") }, 6e6),
        Of(new("floater", InstrumentType.Frn) { Maturity = Date("2024-01-31"), CouponPct = 2.9, MarginBp = 15 }, 8e6),
        Flow("2026-07-04", -3e6),
    ];

    public static Position[] Derivatives =>
    [
        Swap("spot", null, "8Y", 40e6, 3.9),
        Swap("forward", "2Y", "20Y", -10e6, 3.2),
        Swap("seasoned", "2020-06-15", "2027-06-15", 25e6, 2.5),
        Of(new("fra", InstrumentType.Fra) { Start = Tenor.Parse("7M"), Maturity = Tenor.Parse("10M") }, 90e6),
        Of(new("deposit", InstrumentType.Deposit) { Maturity = Tenor.Parse("5M") }, 50e6) with { FixedRatePct = 3.3 },
    ];

    public static Position Of(Instrument terms, double size) => new(terms.Id, size) { Terms = terms };

    public static Position Bond(string id, double couponPct, string maturity, double face) =>
        Of(Instrument.Bond(id, couponPct, Date(maturity)), face);

    public static Position Flow(string date, double amount) =>
        Of(new("flow", InstrumentType.CashFlow) { Maturity = Date(date) }, amount);

    public static Position Swap(string id, string? start, string maturity, double notional, double? ratePct)
    {
        var terms = new Instrument(id, InstrumentType.Swap) { Maturity = DateOrTenor.Parse(maturity) };
        terms = start is null ? terms : terms with { Start = DateOrTenor.Parse(start) };
        return Of(terms, notional) with { FixedRatePct = ratePct };
    }

    public static QuoteSet Fitted(CurveMethod method) => Treasuries.With(curve => curve with { Method = method });

    /// <summary>One continuous zero rate at every maturity.</summary>
    public static QuoteSet Flat(double ratePct, string traded = "2021-11-02", Market? market = null)
    {
        var (day, chosen) = (TradingDay.Traded(Date(traded)), market ?? Market.UsTreasury);
        var strip = new Instrument("zero", InstrumentType.Strip) { Maturity = Date("2051-11-15") };
        var price = 100 * Math.Exp(-ratePct / 100 * day.CurveDate(chosen).YearsUntil(Date("2051-11-15")));
        return new(
            new("flat", chosen, [strip]) { Method = CurveMethod.Bootstrap },
            day,
            new Dictionary<string, Quote> { ["zero"] = Quote.Price(price) });
    }

    public static CurveCalibrator Curves(params QuoteSet[] sets) =>
        QuoteSet.Calibrator([.. sets.Select(set => set.With(Fixings))]);

    public static PortfolioPricer Pricer(CurveCalibrator curves, params IEnumerable<Position> positions) =>
        new(new PortfolioDefinition("desk", [.. positions]), curves);

    public static RiskAnalysis Analyse(CurveCalibrator curves, params IEnumerable<Position> positions) =>
        Pricer(curves, positions).Analyse();

    public static RiskAnalysis Analyse(QuoteSet set, params IEnumerable<Position> positions) => Analyse(Curves(set), positions);

    /// <summary>The value after the calibrator's own quotes are raised and it is refitted; they are then put back.</summary>
    public static double Bumped(PortfolioPricer pricer, CurveCalibrator curves, params (string Id, double ShiftBp)[] shifts)
    {
        foreach (var (id, shiftBp) in shifts)
            curves.ShiftQuote(id, shiftBp);
        curves.RefitExactly();
        pricer.Update();
        foreach (var (id, shiftBp) in shifts)
            curves.ShiftQuote(id, -shiftBp);
        return pricer.Pv;
    }

    private static QuoteSet MadeUpTreasuries()
    {
        var (random, settle) = (new Random(5), Day.SettlementDate(Market.UsTreasury));
        var bonds = Enumerable.Range(1, 60).Select(k =>
        {
            var maturity = Date("2022-02-15").AddMonths(3 * (int)(k + (k * k / 62.0)));
            var terms = Instrument.Bond($"T{k}", 2 + (k % 7 * 0.5), maturity);
            var years = settle.YearsUntil(maturity);
            var yieldPct =
                3.8 - (1.2 * Math.Exp(-years / 2.5)) + (0.1 * years * Math.Exp(-years / 9)) + (0.04 * random.NextDouble());
            var bond = new SettledBond(terms, Market.UsTreasury, settle);
            return (Terms: terms, Quote: Quote.Price(bond.Measure(Quote.Yield(yieldPct)).Clean));
        }).ToArray();
        return new(
            new("treasury", Market.UsTreasury, [.. bonds.Select(bond => bond.Terms)]) { Method = CurveMethod.Bootstrap },
            Day,
            bonds.ToDictionary(bond => bond.Terms.Id, bond => bond.Quote));
    }
}
