using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of <c>fit</c> that build its curve on another, which gets the default settings.</summary>
internal sealed class BaseCurveFlags(Command command, InputFlags input)
{
    private const string BaseName = "base";

    private readonly Option<string> _discountCurve =
        command.AddText("--discount-curve", "QUOTES", "Discount the swaps on the curve of this file.");

    private readonly Option<string> _spreadOver =
        command.AddText("--spread-over", "QUOTES", "Build the curve as a spread over the curve of this file.");

    private readonly Option<Market> _market =
        command.AddFlag("--base-market", "NAME", "The market of that file, if not --market.", Market.Parse);

    public Option[] All => [_discountCurve, _spreadOver, _market];

    public CurveFit Fit(Invocation call, CurveDefinition definition, DayQuotes quotes)
    {
        var (discounting, under) = (call.Get(_discountCurve), call.Get(_spreadOver));
        if ((discounting ?? under) is not { } path)
        {
            return call.Has(_market)
                ? throw new InputException($"{_market.Name} needs {_discountCurve.Name} or {_spreadOver.Name}")
                : CurveFit.Of(definition, quotes.Day, CurveFlags.QuotesOf(quotes.Rows));
        }

        if (under is not null && under != path)
            throw new InputException($"{_discountCurve.Name} and {_spreadOver.Name} must name the same file");
        var market = call.Get(_market)?.WithHolidays(input.Holidays(call)) ?? quotes.Market;
        var rows = BaseRows(call, path, market, quotes);
        CurveDefinition[] curves =
        [
            new(BaseName, market, [.. rows.Select(row => row.Instrument)])
            {
                Side = definition.Side,
                Convexity = definition.Convexity,
                Fixings = market.Name == quotes.Market.Name ? definition.Fixings : MoneyMarket.Fixings.None,
                ProvisionalFixingDays = definition.ProvisionalFixingDays,
            },
            definition with
            {
                DiscountCurve = discounting is null ? null : BaseName,
                SpreadOver = under is null ? null : BaseName,
            },
        ];
        var calibrator = new CurveCalibrator(curves, quotes.Day);
        var refusals = calibrator.SetQuotes(CurveFlags.QuotesOf(rows.Concat(quotes.Rows)));
        var baseFit = calibrator.Fit(BaseName);
        call.Terminal.Note($"{path}: the base curve uses {baseFit.Used} of {rows.Length} rows, by {Names.Of(baseFit.Method)}");
        return calibrator.Fit(definition.Name).With(refusals);
    }

    /// <summary>Two files may both have a <c>10Y</c>, so ids are kept apart, except a future's, which is its contract.</summary>
    private QuoteRow[] BaseRows(Invocation call, string path, Market market, DayQuotes quotes) =>
    [
        .. from row in input.ReadRows(call, path, market, quotes.TradeDate)
           let terms = row.Instrument
           let id = terms.Type == InstrumentType.Future ? terms.Id : $"{BaseName} {terms.Id}"
           select row with { Instrument = terms with { Id = id } },
    ];
}
