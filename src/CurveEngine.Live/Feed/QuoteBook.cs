using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>Why a tick did not go into the book.</summary>
internal sealed record Refusal(string Reason, bool IsHeldBack = false);

/// <summary>
/// Every source's latest quote of every instrument: a pure function of the log, which never reads a fitted curve.
/// </summary>
internal sealed class QuoteBook
{
    private readonly EngineTime _time;
    private readonly Dictionary<string, QuoteHistory> _histories;
    private BookIndex _index;
    private long _stamp;
    private long _relaxedFromUnixNs;
    private long _relaxedUntilUnixNs;

    public QuoteBook(EngineTime time, Catalog catalog, LiveCurve[] curves, SavedBook? saved)
    {
        (_time, _histories) = (time, saved?.Histories.ToDictionary(pair => pair.Key, pair => pair.Value.Copy()) ?? []);
        (_stamp, _relaxedFromUnixNs, _relaxedUntilUnixNs) =
            (saved?.Stamp ?? 0, saved?.RelaxedFromUnixNs ?? 0, saved?.RelaxedUntilUnixNs ?? 0);
        _index = new(catalog, curves, _histories, TreasuryFuturesPrices, before: null);
        Feed();
    }

    public FuturesPrices TreasuryFuturesPrices { get; } = new();

    /// <summary>Each instrument that has been quoted, by id.</summary>
    public IEnumerable<BookRow> Rows =>
        from entry in _index.ByKey.Values.OrderBy(entry => entry.Id, StringComparer.Ordinal)
        let history = entry.History
        where history.BySource.Count > 0 || history.Override is not null
        select new BookRow(entry.Id, [.. history.BySource], history.Override, history.Track.Held, YieldPctOf(entry));

    private bool IsRelaxed =>
        !_time.Settings.IsGuarded || (_time.NowUnixNs >= _relaxedFromUnixNs && _time.NowUnixNs < _relaxedUntilUnixNs);

    /// <summary>The last that any source said of a defined instrument, under whichever of its ids.</summary>
    public BookQuote? LatestOf(string id) => _index.Find(id).History.BySource is [.., var latest] ? latest : null;

    public SavedBook Export() =>
        new(
            _histories.ToDictionary(pair => pair.Key, pair => pair.Value.Copy()),
            _stamp,
            _relaxedFromUnixNs,
            _relaxedUntilUnixNs);

    /// <summary>Takes a quote, a trade or a withdrawal, or returns why not. One that is wrong in itself throws.</summary>
    public Refusal? Apply(in Tick tick, TickBatch batch)
    {
        var (entry, nowUnixNs) = (_index.Find(tick.Id), _time.NowUnixNs);
        tick.Sizes?.Validate();
        var (isPrint, yieldBp) = (false, 0.0);
        if (tick.Quote is { } quote)
        {
            ref readonly var print = ref entry.Read(quote, _stamp + 1);
            (isPrint, yieldBp) = (print.IsQuoted, 10_000 * print.Rate);
        }

        var news = new BookQuote(tick.Quote, batch.Source, nowUnixNs, ++_stamp)
        {
            Session = batch.Session,
            IsTrade = tick.IsTrade,
            Sizes = tick.Sizes,

            // One stamp from the future must not make all that follow it late.
            OwnUnixNs = tick.TimeUnixNs is { } own ? Math.Min(own, nowUnixNs) : null,
        };
        if (entry.History.NewerThan(news) is { } newer)
            return Late(newer);
        if (isPrint && entry.Guard is { } guard)
            return guard.Offer(entry, news, yieldBp, IsRelaxed) is { } doubt ? new(doubt, IsHeldBack: true) : null;

        entry.Guard?.Forget(entry);
        entry.Take(news);
        return null;
    }

    /// <summary>Puts an operator's quote, or none, in place of the sources'. They go on ticking underneath.</summary>
    public void Override(string id, Quote? quote) => Operate(id, entry =>
    {
        if (quote is { } given)
            entry.Read(given, _stamp + 1);
        entry.History.Override = new(quote, BookQuote.Operator, _time.NowUnixNs, ++_stamp);
    });

    public void Restore(string id) => Operate(id, entry => entry.History.Override = null);

    public void Relax(GuardRelaxed period)
    {
        var lengthNs = Require.Within(period.Seconds, 0, 7 * 86_400, "seconds") * UnixTime.NsPerSecond;
        _relaxedFromUnixNs = period.FromUnixNs ?? _time.NowUnixNs;
        _relaxedUntilUnixNs = long.CreateSaturating(_relaxedFromUnixNs + (Int128)lengthNs);
        foreach (var entry in IsRelaxed ? _index.ByKey.Values : [])
            entry.Guard?.ReleaseAll();
    }

    /// <summary>Takes over new definitions or a new day.</summary>
    public void Bind(Catalog catalog, LiveCurve[] curves)
    {
        _index = new(catalog, curves, _histories, TreasuryFuturesPrices, _index);
        foreach (var curve in curves)
            curve.Quotes.ForgetStamps();
        Feed();
    }

    /// <summary>Gives every curve its quotes afresh, as some may have grown too old.</summary>
    public void Feed()
    {
        foreach (var entry in _index.ByKey.Values)
            entry.Feed();
    }

    private static Refusal Late(long newerUnixNs) =>
        new($"late: its source has sent a tick of {UnixTime.Text(newerUnixNs)} already");

    private static double? YieldPctOf(BookEntry entry)
    {
        try
        {
            return entry.History.Latest is { } quote ? 100 * entry.Instrument?.Read(quote, QuoteSide.Mid).Rate : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void Operate(string id, Action<BookEntry> change)
    {
        try
        {
            var entry = _index.Find(id);
            change(entry);
            entry.Feed();
        }
        catch (InputException error)
        {
            throw new InputException($"id '{id}': {error.Message}", error);
        }
    }
}
