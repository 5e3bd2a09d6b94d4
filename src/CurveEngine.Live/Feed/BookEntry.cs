using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>One instrument of today's book, and its places in the running curves.</summary>
internal sealed class BookEntry(Instrument terms, QuoteHistory history, BookedFuture? future)
{
    /// <summary>What a 32nd is worth to a bond near par that has a year left.</summary>
    private const double TickBpYears = 100.0 / 32;

    private (LiveCurve Curve, int Index)[] _places = [];

    // The last quote that was solved for the guard, which spares its curve a second solve.
    private QuoteState _print;
    private long _printStamp;

    public string Id => terms.Id;

    public Instrument Terms => terms;

    public QuoteHistory History => history;

    /// <summary>As the first curve that can price it has it.</summary>
    public ResolvedInstrument? Instrument { get; private set; }

    /// <summary>The market whose guard judges it; null where it has no yield to be judged by.</summary>
    public string? Market { get; private set; } = future is null ? null : Markets.Market.UsTreasury.Name;

    public DateOnly? Maturity => future?.Maturity ?? Instrument?.Maturity;

    public Guard? Guard { get; set; }

    /// <summary>A security's price step in yield, which is many basis points close to maturity.</summary>
    public double TickBp { get; private set; }

    public void Join(LiveCurve curve, int index)
    {
        _places = [.. _places, (curve, index)];
        if (Instrument is not null || (Instrument = curve.Source.Instruments[index]) is not { } resolved)
            return;
        Market ??= curve.Source.Day.Market.Name;
        if (resolved is ResolvedBond)
            TickBp = TickBpYears * 365 / Math.Max(1, resolved.Maturity.DayNumber - resolved.Start.DayNumber);
    }

    /// <summary>The quote's mid as a yield; none where nothing can price it yet. Throws if no curve could ever use it.</summary>
    public ref readonly QuoteState Read(in Quote quote, long stamp)
    {
        _printStamp = 0;
        if (Instrument is not null)
            _print = Instrument.Read(quote, QuoteSide.Mid);
        else
            ReadUnpriced(quote);

        string? cause = null;
        for (var k = 0; k < _places.Length && future is null && (k == 0 || cause is not null); k++)
            cause = _places[k].Curve.Source.Objection(_places[k].Index, quote);
        _printStamp = cause is null ? stamp : throw new InputException(cause);
        return ref _print;
    }

    /// <summary>Copies the quote of that stamp as <see cref="Read"/> solved it, if that was for this very instrument.</summary>
    public bool TryCopyMid(long stamp, ResolvedInstrument? instrument, ref QuoteState mid)
    {
        if (stamp != _printStamp || stamp == 0 || instrument is null || instrument != Instrument)
            return false;
        mid = _print;
        return true;
    }

    public void Take(in BookQuote tick)
    {
        history.Put(tick);
        foreach (var (curve, _) in _places)
            curve.CountTick();
        Feed();
    }

    /// <summary>Gives every curve the quote that its settings pick.</summary>
    public void Feed()
    {
        foreach (var (curve, index) in _places)
            curve.Quotes.Feed(index, this);
        future?.Feed(history);
    }

    private void ReadUnpriced(in Quote quote)
    {
        quote.Validate(terms);
        _print = future?.Read(quote) ?? default;
    }
}
