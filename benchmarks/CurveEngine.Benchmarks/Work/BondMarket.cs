using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Benchmarks.Work;

/// <summary>The Treasuries of one day that a default fit uses, with their opening prices and their ticks.</summary>
internal sealed class BondMarket
{
    public const int DefaultCount = 324;

    private BondMarket(string origin, DateOnly tradeDate, IReadOnlyList<(Instrument Terms, Quote Quote)> quotes)
    {
        (TradeDate, Settle) = (tradeDate, Market.UsTreasury.SettlementDate(tradeDate));
        var terms = quotes.ToDictionary(one => one.Terms.Id, one => one.Terms);
        var definition = new CurveDefinition("treasury", Market.UsTreasury, [.. terms.Values]);
        var used = CurveFit.Of(definition, Day, quotes.ToDictionary(one => one.Terms.Id, one => one.Quote)).Instruments;
        Definition = definition with { Instruments = [.. used.Select(one => terms[one.Id])] };
        Bonds = [.. Definition.Instruments.Select(one => new SettledBond(one, Market.UsTreasury, Settle))];
        Tick Shifted(int index, double shiftBp) =>
            new(index, used[index].Id, PriceAt(Bonds[index], used[index].YieldPct + (shiftBp / 100)));
        Opening = [.. used.Select((_, index) => Shifted(index, 0))];
        Ticks = Tick.Stream(used.Count, Shifted);
        Origin = $"{used.Count} {origin}";
    }

    /// <summary>How many bonds there are, and where they come from.</summary>
    public string Origin { get; }

    public DateOnly TradeDate { get; }

    public DateOnly Settle { get; }

    public TradingDay Day => TradingDay.Traded(TradeDate);

    public CurveDefinition Definition { get; }

    /// <summary>By maturity.</summary>
    public SettledBond[] Bonds { get; }

    public Tick[] Opening { get; }

    public Tick[] Ticks { get; }

    public static BondMarket Read(string path)
    {
        var table = QuoteFile.Read(path);
        var date = table.Date ?? throw new InputException($"{path}: no trade date; put it in the name, as in x-2024-02-07.csv");
        var quoted = table.Rows.Where(row => row.Quote is not null)
            .Select(row => (row.Instrument, row.Quote.GetValueOrDefault()));
        return new($"Treasuries of {Path.GetFileName(path)}", date, [.. quoted]);
    }

    /// <summary>Bonds crowded at the short end, with yields a few bp off an inverted curve with a hump.</summary>
    public static BondMarket Generate(int count = DefaultCount)
    {
        var (random, tradeDate) = (new Random(count), new DateOnly(2024, 2, 7));
        (Instrument, Quote) Bond(int k)
        {
            var years = 0.4 * Math.Pow(29.7 / 0.4, (double)k / (count - 1));
            var smoothPct = 4.3 + (1.1 * Math.Exp(-years)) - (0.9 * years / 4 * Math.Exp(-years / 4));
            var yieldPct = smoothPct + (0.1 * random.NextDouble());
            return (RandomBond($"T{k}", tradeDate.AddDays((int)(365.25 * years)), random), Quote.Yield(yieldPct));
        }

        return new("generated bonds (not market data)", tradeDate, [.. Enumerable.Range(0, count).Select(Bond)]);
    }

    /// <summary>A bond that matures as Treasuries do, on the 15th or the last day of the given date's month.</summary>
    public static Instrument RandomBond(string id, DateOnly month, Random random)
    {
        var day = random.Next(2) == 0 ? 15 : DateTime.DaysInMonth(month.Year, month.Month);
        return Instrument.Bond(id, random.Next(4, 49) / 8.0, new DateOnly(month.Year, month.Month, day));
    }

    /// <summary>A calibrator that has fitted the opening prices.</summary>
    public CurveCalibrator Open(CurveDefinition definition)
    {
        var calibrator = new CurveCalibrator([definition], Day);
        foreach (var tick in Opening)
            calibrator.SetQuote(tick.Id, tick.Quote);
        calibrator.Refit();
        return calibrator;
    }

    private static Quote PriceAt(SettledBond bond, double yieldPct) => Quote.Price(bond.Measure(Quote.Yield(yieldPct)).Clean);
}
