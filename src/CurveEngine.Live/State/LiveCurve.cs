using CurveEngine.Calibration;
using CurveEngine.Instruments;

namespace CurveEngine.Live;

/// <summary>A curve in the running calibrator, with its status and its last good fit.</summary>
internal sealed class LiveCurve
{
    private readonly CurveCalibrator _calibrator;
    private readonly CurveBlock _block;
    private CurveView? _view;
    private long _ticksTotal;
    private long _lastTickUnixNs = long.MinValue;

    /// <param name="calibrator">The running calibrator.</param>
    /// <param name="node">The curve's place in it.</param>
    /// <param name="before">The curve of this name in the calibrator before.</param>
    public LiveCurve(CurveCalibrator calibrator, CurveNode node, LiveCurve? before)
    {
        (_calibrator, Node, _block) = (calibrator, node, calibrator.BlockOf(node));
        if (before?.Source.Day.Market.Name != Source.Day.Market.Name)
            return;

        (_view, _ticksTotal, _lastTickUnixNs) = (before._view, before._ticksTotal, before._lastTickUnixNs);
        if (_view?.Snapshot is { Fit: { } fit } snapshot && snapshot.Source == Source)
            Restart(fit);
    }

    public CurveNode Node { get; }

    public ResolvedCurve Source => Node.Source;

    /// <summary>Sets or withdraws a quote. If this curve cannot read it, nothing changes and the cause is returned.</summary>
    public InputException? Set(int index, Quote? quote)
    {
        try
        {
            _block.Set(Node, index, quote is { } given ? Node.Read(index, given) : default);
            return null;
        }
        catch (InputException error)
        {
            return error;
        }
    }

    /// <summary>Whether the instrument cannot be priced only because a fixing has yet to come.</summary>
    public bool WaitsForFixing(int index)
    {
        try
        {
            _ = Source.Instruments[index] ?? Source.Day.Resolve(Source.Terms[index]);
            return false;
        }
        catch (InputException error)
        {
            return error.IsMissingFixing;
        }
    }

    public void CountTick(long timeUnixNs) => (_ticksTotal, _lastTickUnixNs) = (_ticksTotal + 1, timeUnixNs);

    public void Restart(CurveFit? seed) => _calibrator.Restart(Node, seed);

    /// <summary>The curve after a refit.</summary>
    public CurveView View(EngineTime time, TimeSpan staleAfter)
    {
        var snapshot = _calibrator.Snapshot(Node);
        var silentSinceNs = Math.Max(_lastTickUnixNs, time.FirstUnixNs ?? time.NowUnixNs);
        var status = snapshot.Failure is { } failure
            ? failure.HasTooFewQuotes && _view?.Fit is null ? CurveStatus.WarmingUp : CurveStatus.Failed
            : (time.NowUnixNs - silentSinceNs) / TimeSpan.NanosecondsPerTick > staleAfter.Ticks ? CurveStatus.Stale
            : CurveStatus.Live;
        var isSameFit = ReferenceEquals(_view?.Snapshot, snapshot);
        if (_view is not null && isSameFit && _view.Status == status && _view.TicksTotal == _ticksTotal)
            return _view;

        return _view = new(
            snapshot,
            status,
            status == CurveStatus.Stale ? $"no tick since {UnixTime.Text(silentSinceNs)}" : snapshot.Failure?.Message,
            snapshot.Fit ?? _view?.Fit,
            snapshot.Fit is null || isSameFit ? _view?.FittedUnixNs : time.NowUnixNs,
            _ticksTotal - (_view?.TicksTotal ?? 0),
            _ticksTotal);
    }
}
