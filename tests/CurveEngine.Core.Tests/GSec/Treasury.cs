using CurveEngine.GSec;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.GSec;

/// <summary>
/// A made-up market to script days in. Bonds are named by a letter and their year, as A2031, and pay 7 %. Each day, the anchors
/// A2026, A2028 and A2040 trade at 7 % unless the test is quiet, and the filter is 2 trades and 20 crore.
/// </summary>
internal sealed class Treasury
{
    public const string Monday = "2025-06-02", Tuesday = "2025-06-03";

    private static readonly string[] Anchors = ["A2026", "A2028", "A2040"];

    private readonly Dictionary<string, Security> _securities = [];
    private readonly List<Trade> _trades = [];
    private readonly List<BookSnapshot> _quotes = [];
    private readonly List<ClosingYield> _previous = [];
    private readonly List<ChosenNodalPoint> _nodal = [];
    private DateOnly _day = Date(Monday);

    public Treasury(params string[] nodal) => _nodal.AddRange(nodal.Select(id => new ChosenNodalPoint(Listed(id), null, null)));

    public GsecSettings Settings { get; set; } = new() { FilterTrades = 2, FilterVolumeCrore = 20 };

    public Market Market { get; set; } = Market.InGsec;

    public List<ShortRate> Rates { get; } = [new(Date("2025-01-01"), RateKind.Cutoff, 91, 6.9)];

    public List<GivenFilter> Filters { get; } = [];

    public List<DayRecord> History { get; } = [];

    public Treasury With(Func<GsecSettings, GsecSettings> change)
    {
        Settings = change(Settings);
        return this;
    }

    public Treasury On(string date)
    {
        _day = Date(date);
        return this;
    }

    public Treasury Has(string id, SecurityType type = SecurityType.Bond, string issued = "2020-01-15", string? maturity = null)
    {
        _securities[id] = new(id, type, type == SecurityType.Bill ? null : 7, Date(issued), Date(maturity ?? $"{id[1..]}-07-15"));
        return this;
    }

    /// <summary>That many equal trades, after all earlier ones.</summary>
    public Treasury Trades(
        string id, double yieldPct, int count = 2, double crore = 20, Venue venue = Venue.Om, double? price = null)
    {
        var (quote, time) = (price is { } clean ? Quote.Price(clean) : Quote.Yield(yieldPct), new TimeOnly(10, 0));
        for (var k = 0; k < count; k++)
            _trades.Add(new(
                _day, time.Add(TimeSpan.FromSeconds(_trades.Count)), Listed(id), venue, quote, crore / count, _trades.Count + 2));
        return this;
    }

    public Treasury Quotes(
        string id, double bidPct, double offerPct, double bidCrore = 10, double offerCrore = 10, params int[] hours)
    {
        foreach (var hour in hours is [] ? [12, 14, 16] : hours)
            _quotes.Add(new(_day, new(hour, 0), Listed(id), new(bidPct, bidCrore, 1), new(offerPct, offerCrore, 1)));
        return this;
    }

    public Treasury Closed(string id, double yieldPct, bool isObserved = true)
    {
        _previous.Add(new(Listed(id), yieldPct, null, PriceSource.Given, null, isObserved));
        return this;
    }

    /// <summary>Values the day and keeps its record.</summary>
    public Valuation Close(bool isQuiet = false, TimeOnly? until = null)
    {
        foreach (var anchor in Anchors.Where(id => !isQuiet && !_trades.Any(trade => trade.Id == id && trade.Date == _day)))
            Trades(anchor, 7, Math.Max(2, Settings.FilterTrades ?? 2), Math.Max(20, Settings.FilterVolumeCrore ?? 20));
        var records = new MarketRecords(Market, [.. _securities.Values])
        {
            Trades = _trades.ToLookup(trade => trade.Date),
            Quotes = _quotes.ToLookup(quote => quote.Date),
            Rates = Rates,
            Nodal = _nodal,
            Filters = Filters,
            PreviousCloses = _previous,
        };
        var valuation = Valuation.Of(records, History, Settings, _day, until);
        History.RemoveAll(record => record.Date == _day);
        History.Add(valuation.Record);
        return valuation;
    }

    /// <summary>Puts a past day into the history that holds only these spreads.</summary>
    public Treasury Spreads(string date, params (string Id, double Bp)[] spreads)
    {
        ClosingYield[] marks =
            [.. spreads.Select(one => new ClosingYield(Listed(one.Id), 7, 7, PriceSource.Trade, one.Bp, false))];
        History.Add(new(Date(date), [], [], [], null, marks, new(Date("2025-01-07"), [], []), []));
        return this;
    }

    private string Listed(string id) => _securities.ContainsKey(id) ? id : Has(id)._securities[id].Id;
}

internal static class ValuationExtensions
{
    public static ClosingValue Of(this Valuation day, string id) => day.Values.Single(value => value.Security.Id == id);

    public static double Yield(this Valuation day, string id) => day.Of(id).Value.YieldPct ?? double.NaN;

    public static double FactorBp(this Valuation day, string id) => day.Of(id).Factor?.Bp ?? double.NaN;

    public static (string? Id, PriceRule? Rule) Input(this Valuation day, int year) =>
        day.Inputs.SingleOrDefault(one => !one.Input.IsBill && one.Input.Bond.Maturity.Year == year) is { } input
            ? (input.Input.Id, input.Rule)
            : (null, null);

    public static (string? Id, NodalClass? Class) Nodal(this Valuation day, int year) =>
        day.Record.Nodal.SingleOrDefault(one => one.Year == year) is { } point ? (point.Id, point.Class) : (null, null);

    public static void AssertWarns(this Valuation day, string text) =>
        Assert.Contains(day.Warnings, warning => warning.Contains(text, StringComparison.Ordinal));
}
