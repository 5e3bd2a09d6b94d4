using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A bootstrapped curve with made-up opening rates, one for each instrument.</summary>
internal sealed record MoneyMarketCurve(CurveDefinition Definition, double[] RatesPct)
{
    /// <summary>Just after an IMM date, so that both deposits end before the first future starts and no stub is needed.</summary>
    public static DateOnly TradeDate { get; } = new(2021, 9, 22);

    public static TradingDay Day { get; } = TradingDay.Traded(TradeDate);

    /// <summary>Two deposits, 40 Eurodollar futures with convexity, and five swaps.</summary>
    public static MoneyMarketCurve Strip { get; } = Of(
        "libor",
        Market.UsdLibor,
        [
            .. Quoted(InstrumentType.Deposit, "1M 2M", 0),
            .. Enumerable.Range(1, 40).Select(Future),
            .. Quoted(InstrumentType.Swap, "12Y 15Y 20Y 25Y 30Y", 0.06),
        ]);

    /// <summary>The 32 swaps of a broker's page.</summary>
    public static MoneyMarketCurve Sofr { get; } = Of(
        "sofr",
        Market.UsdSofr,
        [
            .. Quoted(InstrumentType.Ois, "1W 2W 3W 1M 2M 3M 4M 5M 6M 7M 8M 9M 10M 11M 1Y 18M", -0.2),
            .. Quoted(InstrumentType.Ois, "2Y 3Y 4Y 5Y 6Y 7Y 8Y 9Y 10Y 12Y 15Y 20Y 25Y 30Y 40Y 50Y", -0.2),
        ]);

    public DateOnly Date => Day.CurveDate(Definition.Market);

    /// <summary>Every three months for 30 years.</summary>
    public DateOnly[] GridDates => [.. Enumerable.Range(1, 120).Select(quarter => Date.AddMonths(3 * quarter))];

    public MoneyMarketCurve With(Interpolation interpolation) =>
        this with { Definition = Definition with { Bootstrap = new() { Interpolation = interpolation } } };

    public MoneyMarketCurve DiscountedOn(MoneyMarketCurve other) =>
        this with { Definition = Definition with { DiscountCurve = other.Definition.Name } };

    private static MoneyMarketCurve Of(string name, Market market, (Instrument Terms, double RatePct)[] quotes) =>
        new(new(name, market, [.. quotes.Select(one => one.Terms)]), [.. quotes.Select(one => one.RatePct)]);

    private static double ForwardPct(double years) => 4.2 - (1.2 * Math.Exp(-years / 4));

    private static double MeanForwardPct(double years) => 4.2 - (1.2 * (1 - Math.Exp(-years / 4)) / (years / 4));

    private static (Instrument, double) Future(int place)
    {
        var (years, convexityBp) = (place / 4.0, 0.02 * place * (place + 1));
        return (new($"ED#{place}", InstrumentType.Future) { ConvexityBp = convexityBp }, ForwardPct(years) + (convexityBp / 100));
    }

    private static IEnumerable<(Instrument, double)> Quoted(InstrumentType type, string tenors, double spreadPct) =>
        from tenor in tenors.Split(' ').Select(Tenor.Parse)
        let years = (tenor.Months / 12.0) + (tenor.Days / 365.0)
        select (new Instrument($"{type}-{tenor}", type) { Maturity = tenor }, MeanForwardPct(0.85 * years) + spreadPct);
}
