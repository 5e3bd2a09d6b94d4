using System.Text;
using CurveEngine.Bootstrapping;
using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.Bootstrapping;

/// <summary>A curve's definition with one day's quotes.</summary>
internal sealed record QuoteSet(CurveDefinition Definition, TradingDay Day, IReadOnlyDictionary<string, Quote> Quotes)
{
    public static TheoryData<Interpolation> Interpolations => [.. Enum.GetValues<Interpolation>()];

    public static QuoteSet Strip1998 => Read("samples/eurodollar-1998-05-28.csv", Market.UsdLibor, "1998-05-28");

    public static Fixings SofrFixings =>
        new(FixingFile.Read(TestFiles.Shared("data/money-market/sofr-fixings-2021-2026.csv")).RatesPct);

    public static QuoteSet Read(string path, Market market, string traded) =>
        Of(QuoteFile.Read(TestFiles.Find(path)).Rows, market, TradingDay.Traded(Date(traded)));

    /// <summary>Rows of <c>id,type,maturity,rate,price,coupon</c>; the last ones may be left off.</summary>
    public static QuoteSet Of(Market market, string traded, params IEnumerable<string> rows) =>
        Of(market, TradingDay.Traded(Date(traded)), rows);

    public static QuoteSet Of(Market market, TradingDay day, params IEnumerable<string> rows)
    {
        var lines = rows.Select(row => row + new string(',', 5 - row.Count(',')));
        var text = string.Join('\n', lines.Prepend("id,type,maturity,rate,price,coupon"));
        var table =
            QuoteFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "quotes", new() { RateUnit = RateUnit.Percent });
        Assert.Empty(table.Rejected);
        return Of(table.Rows, market, day);
    }

    public static QuoteSet Of(IReadOnlyList<QuoteRow> rows, Market market, TradingDay day) => new(
        new(market.Name, market, [.. rows.Select(row => row.Instrument)]) { Method = CurveMethod.Bootstrap },
        day,
        rows.Where(row => row.Quote is not null).ToDictionary(row => row.Instrument.Id, row => row.Quote.GetValueOrDefault()));

    /// <summary>One calibrator for them all, on the first one's day, with every quote set.</summary>
    public static CurveCalibrator Calibrator(params QuoteSet[] sets)
    {
        var calibrator = new CurveCalibrator(sets.Select(set => set.Definition), sets[0].Day);
        foreach (var (id, quote) in sets.SelectMany(set => set.Quotes))
            calibrator.SetQuote(id, quote);
        return calibrator;
    }

    public QuoteSet With(Func<CurveDefinition, CurveDefinition> change) => this with { Definition = change(Definition) };

    public QuoteSet With(BootstrapSettings settings) => With(curve => curve with { Bootstrap = settings });

    public QuoteSet With(Interpolation interpolation) => With(Definition.Bootstrap with { Interpolation = interpolation });

    public QuoteSet With(Fixings fixings) => With(curve => curve with { Fixings = fixings });

    public QuoteSet Without(string id) => new(
        Definition with { Instruments = [.. Definition.Instruments.Where(terms => terms.Id != id)] },
        Day,
        Quotes.Where(quote => quote.Key != id).ToDictionary());

    public CurveFit Fit() => CurveFit.Of(Definition, Day, Quotes);

    /// <summary>The fit, once it is seen to give back every quote that it used.</summary>
    public CurveFit ExactFit()
    {
        var fit = Fit();
        Assert.All(fit.Instruments, one => Assert.Equal(0, one.ErrorBp, 1e-6));
        return fit;
    }
}
