using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>One instrument of today's book, and its places in the running curves.</summary>
internal sealed class BookEntry(Instrument terms, QuoteHistory history)
{
    public string Id => terms.Id;

    public Instrument Terms => terms;

    public QuoteHistory History => history;

    public List<(LiveCurve Curve, int Index)> Places { get; } = [];

    /// <summary>As the first curve that can price it has it.</summary>
    public ResolvedInstrument? Instrument { get; private set; }

    /// <summary>Null where it has no yield to be judged by.</summary>
    public Guard? Guard { get; set; }

    /// <summary>What a 32nd is worth at most, in basis points, to a bond of this maturity at a sane price.</summary>
    public double WidestTickBp { get; private set; }

    public void Join(LiveCurve curve, int index)
    {
        Places.Add((curve, index));
        if (Instrument is null && (Instrument = curve.Source.Instruments[index]) is { } resolved)
            WidestTickBp = 4 * 365.0 / Math.Max(1, resolved.Maturity.DayNumber - resolved.Start.DayNumber);
    }

    /// <summary>The quote's mid as a yield; none where nothing can price it yet. Throws if no curve could ever use it.</summary>
    public QuoteState Read(in Quote quote)
    {
        quote.Validate(terms);
        string? cause = null;
        foreach (var (curve, index) in Places)
        {
            if ((cause = curve.Objection(index, quote)) is null)
                break;
        }

        return cause is null ? Instrument?.Read(quote, QuoteSide.Mid) ?? default : throw new InputException(cause);
    }

    public void Take(in BookQuote tick)
    {
        history.Put(tick);
        foreach (var (curve, _) in Places)
            curve.CountTick();
        Feed();
    }

    /// <summary>Gives every curve the quote that its settings pick.</summary>
    public void Feed()
    {
        foreach (var (curve, index) in Places)
            curve.Feed(index, history);
    }
}
