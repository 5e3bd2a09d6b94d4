using CurveEngine.Curves;
using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Requests;

internal sealed class StripRequest : Request
{
    private readonly RequiredArgument _file;
    private readonly Field<ForwardPeriod[]> _periods;
    private readonly Field<string[]> _packs;
    private readonly Field<string[]> _bills;
    private readonly Field<bool> _toSr3;
    private readonly InputFields _input;
    private readonly CurveFields _curve;

    public StripRequest()
        : base(
            "strip",
            "A strip of rate futures: forwards, packs, bundles, strip rates and hedge ratios.",
            "strip samples/eurodollar-1998-05-28.csv --market usd-libor --convexity ho-lee:100bp",
            "strip samples/eurodollar-1998-05-28.csv --market usd-libor --period 1998-06-17:1999-06-16 --pack EDU98",
            "strip samples/eurodollar-1998-05-28.csv --market usd-libor --bills samples/bills-1998-05-28.csv --table ted")
    {
        _file = this.AddArgument("FILE", "A quote file with futures.");
        _periods = this.AddList(
            "--period", "START:END", "Give the strip rate of this period, in dates or tenors from spot.", ForwardPeriod.Parse);
        _packs = this.AddList("--pack", "CODE", "Also give the pack that starts with this contract.", text => text);
        _bills = this.AddList("--bills", "QUOTES", "Give the spread over the bills and bill futures of this file.", text => text);
        _toSr3 = this.AddSwitch("--to-sr3", "Give the SR3 contracts that these Eurodollars became, as a quote table.");
        _input = new(this);
        _curve = new(this, _input);
    }

    public override Report Answer(Call call)
    {
        var quotes = _input.ReadDay(call, _input.Open(call, call.Get(_file)));
        RequireFutures(quotes);
        var fit = _curve.Fit(call, quotes);
        var (strip, excluded) = (StripReport.Of(fit), ReportTable.OfExcluded(quotes.Excluded(fit.Excluded)));
        var report = new Report().Add("curve_date", fit.Curve.Date).Add("market", quotes.Market);
        if (call.Get(_toSr3))
        {
            call.RequireNoneWith(_toSr3, _periods, _packs, _bills);
            return report.Add("sr3", StripTables.Converted(strip, call));
        }

        var packs = (call.Get(_packs) ?? []).Select(code => strip.PackFrom(FuturesContract.Of(code, quotes.TradeDate))
            ?? throw new InputException($"--pack: the file lacks four quarterly contracts in a row from {code}"));
        var rates = call.Has(_periods) ? GivenRates(call, fit.Curve) : StripTables.YearlyRates(strip, fit.Curve);
        return report
            .Add("futures", StripTables.Futures(strip, fit.Curve))
            .Add("packs", StripTables.Runs([.. strip.Packs, .. packs]))
            .Add("bundles", StripTables.Runs(strip.Bundles))
            .Add("strip_rates", StripTables.Rates(rates))
            .Add("ted", TedTable.Of(fit, strip, BillRows(call, quotes), isAsked: call.Has(_bills)))
            .Add("excluded", excluded)
            .AddProvisionalFixings(fit.ProvisionalFixings);
    }

    private static void RequireFutures(DayQuotes quotes)
    {
        var reasons = new List<string>();
        foreach (var row in quotes.Rows.Where(row => row is { Instrument.Type: InstrumentType.Future, Quote: not null }))
        {
            try
            {
                var contract = FuturesContract.Of(row.Instrument.Id, quotes.TradeDate);
                if (quotes.Market.Futures.Contains(contract.Conventions))
                    return;
                reasons.Add($"{row.Instrument.Id} needs --market {contract.BuiltInMarket}");
            }
            catch (InputException error)
            {
                reasons.Add($"line {row.Line}: {error.Message}");
            }
        }

        throw new InputException(
            $"{quotes.Table.Name} quotes no rate future of {quotes.Market}{(reasons.Count > 0 ? $" ({reasons[0]})" : "")}");
    }

    private IEnumerable<StripRate> GivenRates(Call call, DiscountCurve curve)
    {
        var (calendar, spot) = (curve.Market.Calendar, curve.Day.Spot);
        foreach (var (start, end) in call.Get(_periods) ?? [])
        {
            var rate = StripRate.Of(curve, calendar.Advance(spot, start), calendar.Advance(spot, end));
            if (CurveReadout.Overreach(curve, rate.End) is { } where)
                call.Warn($"{rate.End:O} is {where}, so that rate is extrapolated");
            yield return rate;
        }
    }

    private QuoteRow[] BillRows(Call call, DayQuotes quotes)
    {
        if (call.Has(_bills) && quotes.Market.Index is not { IsOvernight: false, Currency: "USD" })
            throw new InputException("--bills needs --market usd-libor");
        return [.. (call.Get(_bills) ?? []).SelectMany(path => _input.ReadRows(call, path, Market.UsTreasury, quotes.TradeDate))];
    }
}
