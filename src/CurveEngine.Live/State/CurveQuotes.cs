using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>One curve's choice from the book, and what riding makes of it: the quotes that the calibrator sees.</summary>
internal sealed class CurveQuotes
{
    private const long Unfed = -1;

    private readonly CurveNode _node;
    private readonly CurveBlock _block;
    private readonly EngineTime _time;
    private readonly QuoteState[] _ticked;
    private readonly long[] _stamps;
    private readonly Riding _riding;
    private bool _hasNews;

    public CurveQuotes(CurveNode node, CurveBlock block, EngineTime time, SavedRiding? riders)
    {
        var count = node.Quotes.Length;
        (_node, _block, _time, _ticked, _stamps) =
            (node, block, time, new QuoteState[count], [.. Enumerable.Repeat(Unfed, count)]);
        (Sources, TimesUnixNs, _riding) = (new string?[count], new long[count], new(node.Source, _ticked, riders));
    }

    /// <summary>Null where there is no quote.</summary>
    public string?[] Sources { get; }

    public long[] TimesUnixNs { get; }

    /// <summary>How far each quote had ridden at the last refit; null if none rides.</summary>
    public double[]? RiddenBp { get; private set; }

    /// <summary>No quote grows too old before this.</summary>
    public long NextExpiryUnixNs { get; set; } = long.MaxValue;

    public SavedRiding? Riders(bool isNewDay) => isNewDay ? _riding.Overnight(_stamps) : _riding.Export();

    /// <summary>
    /// Takes the quote that the settings pick. One that this curve cannot read, such as a side that it lacks, is none.
    /// </summary>
    public void Feed(int index, QuoteHistory history)
    {
        var feed = _node.Source.Definition.Feed;
        var picked = history.Pick(feed, _time.NowUnixNs, _time.StaleAfterNs).GetValueOrDefault();
        if (picked.Quote is not null && history.Override is null)
            NextExpiryUnixNs = Math.Min(NextExpiryUnixNs, QuoteHistory.ExpiryUnixNs(picked, feed));
        if (picked.Stamp == _stamps[index])
            return;

        var wasQuoted = _ticked[index].IsQuoted;
        _ticked[index] = Read(index, picked);
        (_stamps[index], TimesUnixNs[index], _hasNews) = (picked.Stamp, picked.TimeUnixNs, true);
        Sources[index] = _ticked[index].IsQuoted ? picked.Source : null;
        _riding.Requote(index, picked.Stamp, wasQuoted);
        _block.Set(_node, index, _ticked[index]);
    }

    /// <summary>Moves the riders, once before each refit.</summary>
    public void Ride()
    {
        if (!_hasNews)
            return;
        (_hasNews, RiddenBp) = (false, _riding.HasRiders ? _riding.MovesBp() : null);
        for (var index = 0; index < RiddenBp?.Length; index++)
        {
            if (!_riding.IsRiding(index) || !_ticked[index].IsQuoted || _node.Source.Instruments[index] is not { } instrument)
                continue;
            var ridden = Shifted(instrument, _ticked[index], RiddenBp[index]);
            if (ridden != _node.Quotes[index])
                _block.Set(_node, index, ridden);
        }
    }

    private static QuoteState Shifted(ResolvedInstrument instrument, in QuoteState quote, double moveBp)
    {
        try
        {
            return moveBp == 0 ? quote : instrument.Shift(quote, moveBp);
        }
        catch (InputException)
        {
            // The benchmarks have moved it to a yield that has no price.
            return default;
        }
    }

    private QuoteState Read(int index, in BookQuote picked)
    {
        try
        {
            return picked.Quote is { } quote && _node.Source.Instruments[index] is not null ? _node.Read(index, quote) : default;
        }
        catch (InputException)
        {
            return default;
        }
    }
}
