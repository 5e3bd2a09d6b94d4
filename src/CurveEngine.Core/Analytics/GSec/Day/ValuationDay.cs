using CurveEngine.Dates;

namespace CurveEngine.GSec;

/// <summary>What every step of one day's valuation reads: the day's market, the days before it, and the settings.</summary>
internal sealed class ValuationDay
{
    private readonly Dictionary<DateOnly, DayRecord> _history;
    private readonly Dictionary<string, ClosingYield> _previousCloses;
    private readonly Dictionary<string, Security> _securities;

    public ValuationDay(
        MarketRecords records, IEnumerable<DayRecord> history, GsecSettings settings, DateOnly date, TimeOnly? until)
    {
        if (!records.Market.Calendar.IsBusinessDay(date))
            throw new InputException($"{date:O} is not a working day");
        (Records, Settings, Date, Until, Settle) = (records, settings, date, until, records.Market.SettlementDate(date));
        _securities = records.Securities.ToDictionary(security => security.Id);
        _history = history.Where(record => record.Date < date).ToDictionary(record => record.Date);
        Previous = _history.Values.MaxBy(record => record.Date);
        _previousCloses = (Previous?.Marks ?? records.PreviousCloses).ToDictionary(mark => mark.Id);
        if (Previous is not null && Previous.Date < WorkingDaysBack(1))
            Warnings.Add(
                $"the history has no valuation of {WorkingDaysBack(1):O}, so that of {Previous.Date:O} stands in for it");

        var trades =
            records.Trades[date].Where(trade => !(trade.Time > until)).OrderBy(trade => trade.Time).ToLookup(trade => trade.Id);
        var quotes = records.Quotes[date].Where(quote => !(quote.Time > until)).ToLookup(quote => quote.Id);
        Listings =
        [
            .. from security in records.Securities.OrderBy(one => one.Maturity).ThenBy(one => one.Id, StringComparer.Ordinal)
               where security.Maturity > Settle && (!(security.Issued > Settle) || trades.Contains(security.Id))
               select new Listing(
                   security, security.SettledOn(Settle, settings), [.. trades[security.Id]], [.. quotes[security.Id]]),
        ];
        if (trades.Count == 0)
            Warnings.Add($"there are no trades on {date:O}, so the inputs are quotes and proxy yields");

        var unquoted = settings.MotTimes.Where(time => !(time > until)).Except(records.Quotes[date].Select(quote => quote.Time));
        if (records.Quotes.Count > 0 && unquoted.Select(time => $"{time:HH:mm}").ToArray() is [_, ..] times)
            Warnings.Add($"the quotes have no row at {string.Join(" or ", times)} on {date:O}, and a bond needs one at each of "
                + "mot-times");
    }

    public MarketRecords Records { get; }

    public GsecSettings Settings { get; }

    public DateOnly Date { get; }

    /// <summary>The time of an indicative valuation; null at the close.</summary>
    public TimeOnly? Until { get; }

    public DateOnly Settle { get; }

    public DateOnly Month => MonthOf(Date);

    /// <summary>The latest earlier day of the history.</summary>
    public DayRecord? Previous { get; }

    /// <summary>By maturity.</summary>
    public IReadOnlyList<Listing> Listings { get; }

    public List<string> Warnings { get; } = [];

    public static DateOnly MonthOf(DateOnly date) => new(date.Year, date.Month, 1);

    public int TenorOf(int year) => year - Date.Year;

    public DateOnly WorkingDaysBack(int days) => Records.Market.Calendar.AddBusinessDays(Date, -days);

    public ClosingYield? PreviousClose(string id) => _previousCloses.GetValueOrDefault(id);

    public IEnumerable<DayRecord> Recorded(DateOnly from, DateOnly before) =>
        Days(from, before).Select(_history.GetValueOrDefault).OfType<DayRecord>();

    /// <summary>An earlier day's trading: from the history, or else from the trades that were given.</summary>
    public IEnumerable<Activity> ActivityOn(DateOnly date) => _history.TryGetValue(date, out var record)
        ? record.Activity
        : Records.Trades[date].GroupBy(trade => trade.Id, (id, trades) => new Activity(id, Turnover.Of([.. trades]), null));

    public double? TradedYieldPct(string id, DateOnly date)
    {
        if (_history.TryGetValue(date, out var record))
            return record.Activity.FirstOrDefault(activity => activity.Id == id)?.LastYieldPct;
        return Records.Trades[date].Where(trade => trade.Id == id).OrderBy(trade => trade.Time).LastOrDefault() is { } last
            ? _securities[id].SettledOn(Records.Market.SettlementDate(date), Settings)?.Measure(last.Quote).YieldPct
            : null;
    }

    public Dictionary<string, Turnover> Totals(DateOnly from, DateOnly before) => Days(from, before).SelectMany(ActivityOn)
        .AggregateBy(activity => activity.Id, default(Turnover), (total, activity) => total + activity.Turnover).ToDictionary();

    /// <summary>The working days of which neither the history nor the trades say anything.</summary>
    public DateOnly[] UnknownDays(DateOnly from, DateOnly before) =>
    [
        .. Days(from, before).Where(Records.Market.Calendar.IsBusinessDay)
            .Where(date => !_history.ContainsKey(date) && !Records.Trades.Contains(date)),
    ];

    private static IEnumerable<DateOnly> Days(DateOnly from, DateOnly before) =>
        Enumerable.Range(0, Math.Max(0, from.DaysUntil(before))).Select(from.AddDays);
}
