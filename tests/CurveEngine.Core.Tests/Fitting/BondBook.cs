using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Files;
using CurveEngine.Fitting;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Fitting;

/// <summary>One day's bonds and quotes, ready to be fitted.</summary>
internal sealed record BondBook(CurveDefinition Definition, TradingDay Day, IReadOnlyDictionary<string, Quote> Quotes)
{
    public const string Name = "bonds";

    private static readonly double[] CheckedYears = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30];

    public static CurveMethod[] Methods { get; } = [.. Enum.GetValues<CurveMethod>().Except([CurveMethod.Bootstrap])];

    /// <summary>The curve that <see cref="MadeUp"/> is priced on.</summary>
    public static DiscountCurve Truth { get; } = TruthIn(Market.UsTreasury);

    /// <summary>120 bonds, B0 to B119 by maturity, with up to 3 bp of noise and spreads of 0.2 to 2 bp.</summary>
    public static BondBook MadeUp { get; } = PricedOn(Truth, noiseBp: 3);

    public static BondBook FedInvest => Read("data/treasury/fedinvest-2024-02-07.csv");

    public static DiscountCurve TruthIn(Market market) =>
        DiscountCurve.Svensson(market, TradingDay.Settled(Date("2024-02-08")), 3.5, 1.8, -2.5, 3.5, 1.5, 12);

    public static BondBook Of(Market market, string settle, IEnumerable<(Instrument Terms, Quote Quote)> rows) => new(
        new(Name, market, [.. rows.Select(row => row.Terms)]),
        TradingDay.Settled(Date(settle)),
        rows.ToDictionary(row => row.Terms.Id, row => row.Quote));

    public static BondBook PricedOn(DiscountCurve curve, double noiseBp)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 120).Select(k =>
        {
            var months = k < 60 ? 4 + k : k < 90 ? 64 + (2 * (k - 59)) : 120 + (8 * (k - 89)) - 3;
            var terms = Instrument.Bond($"B{k}", random.Next(1, 48) / 8.0, curve.Date.AddDays(7).AddMonths(months));
            var bond = new SettledBond(terms, curve.Market, curve.Date);
            var fair = bond.Measure(Quote.Price(curve.PresentValue(bond.CashFlows) - bond.Accrued));
            var mid = fair.Clean + (fair.Dv01 * noiseBp * ((2 * random.NextDouble()) - 1));
            var half = fair.Dv01 * (0.1 + (0.9 * random.NextDouble()));
            return (terms, new Quote(QuoteKind.Price, mid, mid - half, mid + half));
        });
        return Of(curve.Market, $"{curve.Date:O}", [.. rows]);
    }

    public static BondBook Read(string path, Market? market = null, string? settle = null)
    {
        market ??= Market.UsTreasury;
        var table = QuoteFile.Read(TestFiles.Find(path), new ReadOptions { Market = market });
        var date = settle is null ? table.Date.GetValueOrDefault() : Date(settle);
        return new(
            new(Name, market, [.. table.Rows.Select(row => row.Instrument)]),
            settle is not null || table.SettlesOnQuoteDate ? TradingDay.Settled(date) : TradingDay.Traded(date),
            table.Rows.Where(row => row.Quote is not null)
                .ToDictionary(row => row.Instrument.Id, row => row.Quote.GetValueOrDefault()));
    }

    /// <summary>The widest gap between two curves' zero rates.</summary>
    public static double GapBp(DiscountCurve one, DiscountCurve other, double fromYears = 0) =>
        CheckedYears.Where(years => years >= fromYears)
            .Max(years => 100 * Math.Abs(one.ZeroRate(years).Pct - other.ZeroRate(years).Pct));

    public BondBook By(CurveMethod method, FitSettings? settings = null) =>
        this with { Definition = Definition with { Method = method, Fit = settings ?? new() } };

    public BondBook Filtered(InstrumentFilter filter) => this with { Definition = Definition with { Filter = filter } };

    public BondBook Quoting(string id, Quote quote) =>
        this with { Quotes = new Dictionary<string, Quote>(Quotes) { [id] = quote } };

    public BondBook Adding(Instrument terms, Quote quote) =>
        Quoting(terms.Id, quote) with { Definition = Definition with { Instruments = [.. Definition.Instruments, terms] } };

    /// <summary>With four bonds of last month, N2 to N30 by their terms, priced on the true curve.</summary>
    public BondBook WithNewIssues() => new[] { 2, 5, 10, 30 }.Aggregate(this, (book, years) =>
    {
        var (truth, dated) = (TruthIn(Definition.Market), Date("2024-01-22"));
        var terms = Instrument.Bond($"N{years}", 4, dated.AddYears(years)) with { Dated = dated };
        var bond = new SettledBond(terms, truth.Market, truth.Date);
        return book.Adding(terms, Quote.Price(truth.PresentValue(bond.CashFlows) - bond.Accrued));
    });

    public BondBook Without(params string[] ids) =>
        this with { Quotes = Quotes.ExceptBy(ids, pair => pair.Key).ToDictionary() };

    public SettledBond Bond(string id) =>
        new(Definition.Instruments.Single(terms => terms.Id == id), Definition.Market, Day.SettlementDate(Definition.Market));

    public double Price(string id) => Bond(id).Measure(Quotes[id]).Clean;

    /// <summary>A bond's quote with its yield that much higher.</summary>
    public Quote Shifted(string id, double shiftBp) => Quote.Yield(Bond(id).Measure(Quotes[id]).YieldPct + (shiftBp / 100));

    public CurveFit Fit() => CurveFit.Of(Definition, Day, Quotes);

    public CurveCalibrator Calibrator()
    {
        var calibrator = new CurveCalibrator([Definition], Day);
        calibrator.SetQuotes(Quotes);
        calibrator.Refit();
        return calibrator;
    }
}

internal static class BondBookExtensions
{
    /// <summary>The fit as the last refit left it, with no polishing: what a subscriber would get.</summary>
    public static CurveFit Published(this CurveCalibrator calibrator)
    {
        var snapshot = calibrator.Snapshot()[0];
        return snapshot.Fit ?? throw new InvalidOperationException(snapshot.Failure?.Message);
    }

    public static void Tick(this CurveCalibrator calibrator, string id, Quote quote)
    {
        calibrator.SetQuote(id, quote);
        calibrator.Refit();
    }

    public static string[] Outliers(this CurveFit fit) =>
        [.. fit.Excluded.Where(one => one.Reason.Contains("outlier")).Select(one => one.Id)];

    public static string ReasonFor(this CurveFit fit, string id) => fit.Excluded.Single(one => one.Id == id).Reason;
}

public sealed class EveryFittedMethod : TheoryData<CurveMethod>
{
    public EveryFittedMethod() => AddRange(BondBook.Methods);
}
