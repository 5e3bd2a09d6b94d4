using System.CommandLine;
using CurveEngine.Analytics;
using CurveEngine.Calibration;
using CurveEngine.Cli.Reports;
using CurveEngine.Cli.Serving;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Rates;

namespace CurveEngine.Cli.Flags;

/// <summary><c>price --curve</c>: its flags, and the valuing of each kind of row.</summary>
internal sealed class PriceCurveFlags
{
    private static readonly DateOrTenor UsualHorizon = Tenor.FromMonths(3);

    private readonly Option<string> _file;
    private readonly Option<double?> _repo;
    private readonly Option<bool> _rank;
    private readonly InputFlags _input;
    private readonly PriceAnalysisFlags _analysis;
    private readonly CurveFlags _curve;
    private readonly MarkFlags _mark;
    private readonly Option<string> _markCurve;

    public PriceCurveFlags(Command command, InputFlags input, PriceAnalysisFlags analysis, Option<QuoteSide?> side)
    {
        _file = command.AddText("--curve", "QUOTES", "Also value each row on the curve of this file, which may be FILE itself.");
        _repo = command.AddNumber("--repo", "PCT", "The simple rate that finances carry; by default the curve does.");
        _rank = command.AddSwitch("--rank", "List the rows from the richest to the cheapest.");
        (_input, _analysis, _curve) = (input, analysis, new(command, input, side));
        _mark = new(command, input);
        _markCurve = command.AddText("--mark-curve", "NAME", "Which of the mark's curves; by default the first of the market.");
    }

    public bool IsGiven(Invocation call) => call.Has(_file);

    public bool SortsByRank(Invocation call) => call.Get(_rank);

    public void Validate(Invocation call)
    {
        call.RequireAtMostOne(_file, _mark.Name);
        call.RequireFor(_file, call.Has(_mark.Name) ? _curve.All : [_repo, _rank, .. _curve.All]);
        call.RequireFor(_mark.Name, [_markCurve, .. _mark.Archive.All]);
    }

    /// <summary>Null without a curve. A curve file with no date is of the priced file's day.</summary>
    public (DayQuotes Quotes, CurveFit Fit)? Build(Invocation call, QuoteTable priced, string pricedPath)
    {
        if (_mark.Read(call) is { } mark)
        {
            var (view, fit) = MarkFlags.Pick(mark, call.Get(_markCurve), _input.Reading(call).Market);
            call.Terminal.Note($"mark '{mark.Name}': curve '{view.Name}', of trade date {fit.Source.Day.TradeDate:O}");
            var marked = new QuoteTable { Name = mark.Name, Date = fit.Source.Day.TradeDate };
            return (new(marked, fit.Curve.Market.WithHolidays(_input.Holidays(call)), fit.Source.Day.Day, []), fit);
        }

        if (call.Get(_file) is not { } path)
            return null;
        var table = path == pricedPath ? priced : _input.ReadQuotes(call, _input.Open(call, path));
        var quotes = _input.OnDay(call, table, _input.Day(call, table.Date is null && priced.Date is not null ? priced : table));
        return (quotes, _curve.Fit(call, quotes));
    }

    /// <summary>Adds the curve's values to a plain bond that <paramref name="row"/> has resolved.</summary>
    public PricedRow OnCurve(Invocation call, PricedRow row, CurveFit fit)
    {
        if (row.Bond is not { } bond)
            return row;

        var value = new RelativeValue(bond, fit.Curve, row.Measures is { } market ? Quote.Price(market.Clean) : null);
        var isQuoted = row.Measures is not null;
        return row with
        {
            Measures = row.Measures ?? value.Model,
            Model = new(value.Model.Clean, value.Model.YieldPct, value.IsExtrapolated)
            {
                ErrorBp = isQuoted ? value.ErrorBp : null,
                ZSpreadBp = isQuoted ? value.ZSpreadBp(_analysis.Compounding(call) ?? Compounding.Continuous) : null,
                Carry = value.CarryTo(_analysis.Horizon(call) ?? UsualHorizon, call.Get(_repo)),
            },
        };
    }

    public static PricedRow Floater(QuoteRow row, DateOnly settle, QuoteSide side, DiscountCurve curve)
    {
        if (row.Quote is { Kind: not QuoteKind.Price })
            throw new InputException("a floating-rate note is quoted by price");
        var note = new FloatingRateNote(row.Instrument, curve, settle);
        var clean = row.Quote?.On(side);
        if (row.Quote is not null && clean is null)
            throw new InputException($"the quote has no {Names.Of(side)}");
        return new(row, settle)
        {
            Floater = note,
            QuotedPrice = clean ?? note.ModelClean,
            Model = new(note.ModelClean, null, curve.IsExtrapolated(curve.YearsTo(note.CashFlows[^1].Date)))
            {
                DiscountMarginBp = clean is { } price ? note.DiscountMarginBp(price) : null,
            },
        };
    }

    /// <summary>A deposit, FRA, future, swap or par yield: the curve gives its fair rate.</summary>
    public static PricedRow Rate(QuoteRow row, QuoteSide side, DiscountCurve curve)
    {
        var instrument = curve.Day.Resolve(row.Instrument);
        var level = instrument.LevelOn(curve);
        var quoted = row.Quote is { } quote ? new FittedInstrument(instrument, instrument.Read(quote, side), curve) : null;
        var model = new ModelValues(
            instrument.PriceAt(level), 100 * instrument.RateAt(level), curve.IsExtrapolated(curve.YearsTo(instrument.Maturity)));
        return new(row, instrument.Start)
        {
            QuotedPrice = quoted?.Price ?? model.Price,
            QuotedRatePct = quoted?.YieldPct ?? model.YieldPct,
            RateMaturity = instrument.Maturity,
            Model = model with { ErrorBp = quoted?.ErrorBp },
        };
    }
}
