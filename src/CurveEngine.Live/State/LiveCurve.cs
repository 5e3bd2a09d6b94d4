using CurveEngine.Calibration;
using CurveEngine.Fitting;
using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>A curve in the running calibrator, with its status and its last good fit.</summary>
internal sealed class LiveCurve
{
    private readonly CurveCalibrator _calibrator;
    private readonly CurveNode _node;
    private readonly EngineTime _time;
    private CurveView? _view;
    private long _ticksTotal;
    private Moment _lastTick;

    public LiveCurve(CurveCalibrator calibrator, CurveNode node, EngineTime time, SavedCurve? saved)
    {
        (_calibrator, _node, _time, Quotes) = (calibrator, node, time, new(node, calibrator.BlockOf(node), time, saved?.Riding));
        (_ticksTotal, _lastTick) = (saved?.TicksTotal ?? 0, saved?.LastTick ?? time.Now);
    }

    public ResolvedCurve Source => _node.Source;

    public CurveQuotes Quotes { get; }

    /// <summary>The curve of this name in a new calibrator. In another market it starts afresh.</summary>
    public LiveCurve FollowedBy(CurveCalibrator calibrator, CurveNode node)
    {
        if (node.Source.Day.Market.Name != Source.Day.Market.Name)
            return new(calibrator, node, _time, saved: null);

        var next = new LiveCurve(
            calibrator, node, _time, Export(isNewDay: node.Source.Day.TradeDate != Source.Day.TradeDate))
        { _view = _view };
        if (_view?.Snapshot is { Fit: { } fit } snapshot && snapshot.Source == node.Source)
            next.Restart(fit);
        return next;
    }

    public SavedCurve Export(bool isNewDay = false) => new(Source.Name, _ticksTotal, _lastTick, Quotes.Riders(isNewDay));

    /// <summary>Why it could not use that quote; null if it can, or once a fixing has come.</summary>
    public string? Objection(int index, in Quote quote)
    {
        if (Source.Instruments[index] is null)
            return WaitsForFixing(index) ? null : Source.Reasons[index];
        if (quote.On(Source.Definition.Side) is null)
            return $"the quote has no {Names.Of(Source.Definition.Side)}";
        var lacksSpread = Source.Definition.Fit.Weights == FitWeights.Spread && (quote.Bid is null || quote.Ask is null);
        return lacksSpread ? "weights by spread need a bid and an ask" : null;
    }

    public void Feed(int index, QuoteHistory history) => Quotes.Feed(index, history);

    public void CountTick() => (_ticksTotal, _lastTick) = (_ticksTotal + 1, _time.Now);

    public void Restart(CurveFit? seed) => _calibrator.Restart(_node, seed);

    /// <summary>The curve after a refit.</summary>
    public CurveView View()
    {
        var snapshot = _calibrator.Snapshot(_node);
        var reason = snapshot.Failure?.Message ?? Silence();
        var status = snapshot.Failure is { } failure
            ? failure.HasTooFewQuotes && _view?.Fit is null ? CurveStatus.WarmingUp : CurveStatus.Failed
            : reason is null ? CurveStatus.Live : CurveStatus.Stale;
        var isSameFit = ReferenceEquals(_view?.Snapshot, snapshot);
        if (_view is not null && isSameFit && _view.Status == status && _view.TicksTotal == _ticksTotal)
            return _view;

        var isNewFit = snapshot.Fit is not null && !isSameFit;
        return _view = new(
            snapshot,
            status,
            reason,
            snapshot.Fit ?? _view?.Fit,
            isNewFit ? _time.NowUnixNs : _view?.FittedUnixNs,
            _ticksTotal - (_view?.TicksTotal ?? 0),
            _ticksTotal)
        {
            Ages = isNewFit ? new([.. Quotes.TimesUnixNs], Quotes.RiddenBp) : _view?.Ages,
        };
    }

    /// <summary>A listed source matters for as long as the curve rests on one of its quotes.</summary>
    private string? Silence()
    {
        if (_time.SilentSince(_lastTick) is { } since)
            return $"no tick since {UnixTime.Text(since)}";
        var sources = Source.Definition.Feed.Sources;
        for (var rank = 0; rank < sources.Count; rank++)
        {
            if (_time.LastHeard(sources[rank]) is { } heard && _time.SilentSince(heard) is { } silent
                && Quotes.Sources.Contains(sources[rank]))
                return $"source '{sources[rank]}' has been silent since {UnixTime.Text(silent)}";
        }

        return null;
    }

    private bool WaitsForFixing(int index)
    {
        try
        {
            _ = Source.Day.Resolve(Source.Terms[index]);
            return false;
        }
        catch (InputException error)
        {
            return error.IsMissingFixing;
        }
    }
}
