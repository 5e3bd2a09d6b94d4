using System.Collections.Immutable;
using CurveEngine.BondFutures;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Live;

/// <summary>The latest quote of every instrument: a pure function of the log, which never reads a fitted curve.</summary>
internal sealed class QuoteBook
{
    private Dictionary<string, BookEntry> _entries = [];
    private Dictionary<string, BookEntry> _aliases = [];
    private DateOnly _treasuryTradeDate;

    /// <summary>By the contract's own code.</summary>
    public ImmutableDictionary<string, double> TreasuryFuturesPrices { get; private set; } = ImmutableDictionary<string, double>.Empty;

    public IEnumerable<(string Id, BookQuote Latest)> Quotes =>
        from entry in _entries.Values.OrderBy(entry => entry.Terms.Id, StringComparer.Ordinal)
        where entry.Latest is not null
        select (entry.Terms.Id, entry.Latest.GetValueOrDefault());

    /// <summary>Takes a quote or a withdrawal, or returns why not.</summary>
    public string? Apply(in Tick tick, string source, long timeUnixNs)
    {
        try
        {
            if (_entries.TryGetValue(tick.Id, out var entry) && entry.Places.Count > 0)
                return entry.Apply(tick.Quote, source, timeUnixNs);
            if (TreasuryFuture.IsCode(tick.Id))
                return ApplyTreasuryFuture(tick, source, timeUnixNs);
            return (entry ?? Aliased(tick.Id)) is { } found
                ? found.Apply(tick.Quote, source, timeUnixNs)
                : "unknown id: no such instrument is defined";
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    /// <summary>Takes over new definitions or a new day, and gives the curves their quotes.</summary>
    public void Bind(Catalog catalog, IReadOnlyList<LiveCurve> curves)
    {
        var before = _entries;
        _treasuryTradeDate = catalog.Today.In(Market.UsTreasury).TradeDate(Market.UsTreasury);
        _entries = catalog.Definitions.Instruments.ToDictionary(pair => pair.Key, pair => new BookEntry(pair.Value));
        foreach (var code in TreasuryFuturesPrices.Keys)
            _entries.TryAdd(code, new(new(code, InstrumentType.Future)));

        _aliases = new(StringComparer.OrdinalIgnoreCase);
        foreach (var curve in curves)
        {
            for (var index = 0; index < curve.Source.Terms.Length; index++)
                _entries[curve.Source.Terms[index].Id].Places.Add((curve, index));
            foreach (var (alias, id) in curve.Source.Aliases)
                _aliases.TryAdd(alias, _entries[id]);
        }

        foreach (var contract in _entries.Values.OrderBy(entry => entry.Terms.Id, StringComparer.Ordinal).GroupBy(QuoteCarry.ContractOf))
        {
            if (contract.Key is null)
                continue;
            _aliases.TryAdd(contract.Key, contract.First());
            foreach (var entry in contract)
                entry.Twins = [.. contract.Where(other => other != entry)];
        }

        QuoteCarry.Carry(before, _entries);
        foreach (var entry in _entries.Values)
            entry.Feed();
    }

    private BookEntry? Aliased(string id)
    {
        if (_aliases.TryGetValue(id, out var entry) || !ContractCode.TryParse(id, out _))
            return entry;
        try
        {
            return _aliases.GetValueOrDefault(FuturesContract.Of(id, _treasuryTradeDate).Code);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string? ApplyTreasuryFuture(in Tick tick, string source, long timeUnixNs)
    {
        if (tick.Quote is { Kind: not QuoteKind.Price })
            return "a Treasury future is quoted by price";

        var code = TreasuryFuture.Parse(tick.Id, _treasuryTradeDate).Code;
        var entry = _entries.GetValueOrDefault(code) ?? new(new(code, InstrumentType.Future));
        tick.Quote?.Validate(entry.Terms);
        TreasuryFuturesPrices = tick.Quote?.On(QuoteSide.Mid) is { } price
            ? TreasuryFuturesPrices.SetItem(code, TreasuryFuture.RequirePrice(price, "futures price"))
            : TreasuryFuturesPrices.Remove(code);
        entry.Latest = tick.Quote is { } quote ? new(quote, source, timeUnixNs) : null;
        _entries[code] = entry;
        return null;
    }
}
