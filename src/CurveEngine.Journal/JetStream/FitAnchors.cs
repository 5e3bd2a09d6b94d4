using CurveEngine.Calibration;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// Nodes have the same book, but start at different places, so their warm fits can stand in different minima that are too
/// alike for the search to choose between. So a node logs its own minimum now and then, and all go on from that.
/// </summary>
internal sealed class FitAnchors
{
    private const long PeriodNs = UnixTime.NsPerSecond;

    private Dictionary<string, (ResolvedCurve Source, long Ticks)> _anchored = [];
    private long _nextWallUnixNs;

    /// <summary>Once a period: the minima of the fitted curves that have changed since their last.</summary>
    public IReadOnlyList<BasinFound> Due(Board board)
    {
        if (board.End.WallUnixNs < _nextWallUnixNs)
            return [];
        var frame = board.Current;
        _nextWallUnixNs = board.End.WallUnixNs + PeriodNs;
        var before = _anchored;
        _anchored = frame.Curves.ToDictionary(curve => curve.Name, curve => (curve.Snapshot.Source, curve.TicksTotal));
        return
        [
            .. from curve in frame.Curves
               where before.GetValueOrDefault(curve.Name) != _anchored[curve.Name]
               let fit = curve.Snapshot.Fit
               where fit is not null && fit.Source.Definition.ChosenMethod != CurveMethod.Bootstrap
               select new BasinFound(curve.Name, frame.For([curve.Name], []).Cursor.Position, FitSeed.Of(fit)),
        ];
    }
}
