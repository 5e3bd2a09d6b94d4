using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>An instrument's latest quote, with who sent it and the engine's time then.</summary>
internal readonly record struct BookQuote(Quote Quote, string Source, long TimeUnixNs);

/// <summary>One instrument in the book, and its places in the running curves.</summary>
internal sealed class BookEntry(Instrument terms)
{
    public Instrument Terms => terms;

    public BookQuote? Latest { get; set; }

    public List<(LiveCurve Curve, int Index)> Places { get; } = [];

    /// <summary>Other ids of the same futures contract, such as <c>SR3#1</c> beside <c>SR3H5</c>. They share its ticks.</summary>
    public BookEntry[] Twins { get; set; } = [];

    /// <summary>Takes a quote or a withdrawal. If no curve can use the quote, nothing changes and the cause is returned.</summary>
    public string? Apply(Quote? quote, string source, long timeUnixNs)
    {
        quote?.Validate(terms);
        var cause = Take(quote, source, timeUnixNs);
        foreach (var twin in Twins)
            cause = twin.Take(quote, source, timeUnixNs) is null ? null : cause;
        return cause;
    }

    /// <summary>Gives every curve the latest quote. One that cannot read it, such as a side that it lacks, has none.</summary>
    public void Feed()
    {
        foreach (var (curve, index) in Places)
        {
            if (curve.Set(index, Latest?.Quote) is not null)
                curve.Set(index, null);
        }
    }

    private string? Take(Quote? quote, string source, long timeUnixNs)
    {
        var (cause, refusals) = ((string?)null, 0);
        foreach (var (curve, index) in Places)
        {
            if (curve.Set(index, quote) is { } refusal && !curve.WaitsForFixing(index))
                (cause, refusals) = (refusal.Message, refusals + 1);
        }

        if (refusals > 0 && refusals == Places.Count)
            return cause;

        Latest = quote is { } given ? new(given, source, timeUnixNs) : null;
        foreach (var (curve, _) in Places)
            curve.CountTick(timeUnixNs);
        if (refusals > 0)
            Feed();
        return null;
    }
}
