using System.Globalization;
using QuickFix.Fields;
using QuickFix.FIX44;

namespace CurveEngine.Server;

/// <summary>One symbol's request, and the book that its answers build.</summary>
internal sealed class FixSubscription(WantedSymbol wanted)
{
    public WantedSymbol Wanted => wanted;

    /// <summary>The request that the venue is serving, if any.</summary>
    public string? RequestId { get; set; }

    /// <summary>Null while nothing that comes for the symbol can be applied.</summary>
    public SymbolBook? Book { get; set; }

    public bool HasData { get; set; }
}

/// <summary>The requests of one connection. Each symbol has its own, so that a reject costs that symbol alone.</summary>
internal sealed class FixSubscriptions(FixDialect dialect, Action<QuickFix.Message> send)
{
    /// <summary>Keeps a start with thousands of symbols from flooding the venue.</summary>
    private const int MaxRequestsAtOnce = 50;

    private readonly Dictionary<string, FixSubscription> _bySymbol = [];
    private readonly Dictionary<string, FixSubscription> _byRequest = [];
    private readonly PriorityQueue<FixSubscription, long> _dueMs = new();
    private long _requests;

    public IEnumerable<FixSubscription> All => _bySymbol.Values;

    /// <summary>Whether a setting may add that field to a request's instrument.</summary>
    public static bool IsFreeTag(int tag, bool usesSecurityId) =>
        tag > 0 && !QuickFix.Message.IsHeaderField(tag, null) && !QuickFix.Message.IsTrailerField(tag, null)
        && tag is not (Tags.NoRelatedSym or (>= Tags.MDReqID and <= Tags.MDEntryType))
        && !(usesSecurityId && tag is Tags.SecurityID or Tags.SecurityIDSource);

    public FixSubscription? OfSymbol(string symbol) => _bySymbol.GetValueOrDefault(symbol);

    /// <summary>Among contracts whose tags give them one Symbol (55): the one of that month, or else the requested one.</summary>
    public FixSubscription? OfProduct(string symbol, string? monthYear, FixSubscription? requested)
    {
        bool Matches(FixSubscription one) => one.Wanted.Tags.GetValueOrDefault(Tags.Symbol) == symbol
            && (monthYear is null || one.Wanted.Tags.GetValueOrDefault(Tags.MaturityMonthYear, monthYear) == monthYear);
        return requested is not null && Matches(requested) ? requested
            : All.Where(Matches).Take(2).ToArray() is [var only] ? only
            : null;
    }

    public FixSubscription? OfRequest(string? id) => id is null ? null : _byRequest.GetValueOrDefault(id);

    public void Want(Dictionary<string, WantedSymbol> wanted)
    {
        foreach (var (symbol, old) in _bySymbol.Where(pair => wanted.GetValueOrDefault(pair.Key) != pair.Value.Wanted).ToArray())
        {
            Cancel(old);
            _bySymbol.Remove(symbol);
        }

        foreach (var one in wanted.Values.Where(one => !_bySymbol.ContainsKey(one.Symbol)))
            _dueMs.Enqueue(_bySymbol[one.Symbol] = new(one), 0);
    }

    /// <summary>Ends a subscription, and makes it again after a pause.</summary>
    public void Renew(FixSubscription subscription, TimeSpan pause, bool isRejected = false)
    {
        if (subscription.RequestId is null)
            return;
        Cancel(subscription, isRejected);
        _dueMs.Enqueue(subscription, Environment.TickCount64 + (long)pause.TotalMilliseconds);
    }

    public void SendDue()
    {
        var nowMs = Environment.TickCount64;
        for (var sent = 0; sent < MaxRequestsAtOnce && _dueMs.TryPeek(out _, out var dueMs) && dueMs <= nowMs; sent++)
        {
            var next = _dueMs.Dequeue();
            if (OfSymbol(next.Wanted.Symbol) != next)
                continue;
            var id = (++_requests).ToString(CultureInfo.InvariantCulture);
            (next.RequestId, next.Book, _byRequest[id]) = (id, new(next.Wanted, dialect), next);
            send(Request(id, next.Wanted, SubscriptionRequestType.SNAPSHOT_PLUS_UPDATES));
        }
    }

    private void Cancel(FixSubscription subscription, bool isRejected = false)
    {
        if (subscription.RequestId is not { } id)
            return;
        _byRequest.Remove(id);
        (subscription.RequestId, subscription.Book) = (null, null);
        if (!isRejected)
            send(Request(id, subscription.Wanted, SubscriptionRequestType.DISABLE_PREVIOUS_SNAPSHOT_PLUS_UPDATE_REQUEST));
    }

    private MarketDataRequest Request(string id, WantedSymbol wanted, char action)
    {
        var request = new MarketDataRequest(new(id), new(action), new(dialect.Depth))
        {
            MDUpdateType = new(MDUpdateType.INCREMENTAL_REFRESH),
            AggregatedBook = new(dialect.IsBookAggregated),
        };
        char[] types = dialect.Entries switch
        {
            FixEntries.Quotes => [MDEntryType.BID, MDEntryType.OFFER],
            FixEntries.Trades => [MDEntryType.TRADE],
            _ => [MDEntryType.BID, MDEntryType.OFFER, MDEntryType.TRADE],
        };
        foreach (var type in types)
            request.AddGroup(new MarketDataRequest.NoMDEntryTypesGroup { MDEntryType = new(type) });
        MarketDataRequest.NoRelatedSymGroup instrument = dialect.SecurityIdSource is { } source
            ? new() { Symbol = new("[N/A]"), SecurityID = new(wanted.Symbol), SecurityIDSource = new(source) }
            : new() { Symbol = new(wanted.Symbol) };
        foreach (var (tag, value) in wanted.Tags)
            instrument.SetField(new StringField(tag, value));
        request.AddGroup(instrument);
        return request;
    }
}
