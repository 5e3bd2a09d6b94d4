using CurveEngine.Calibration;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>A portfolio on the running calibrator. It is revalued only when one of its own curves moved.</summary>
internal sealed class LivePortfolio
{
    private readonly PortfolioPricer _pricer;
    private readonly int[] _curveIndexes;
    private readonly CurveSnapshot?[] _valuedOn;
    private PortfolioView? _view;
    private RiskAnalysis? _mark;

    /// <param name="calibrator">The running calibrator.</param>
    /// <param name="source">The positions.</param>
    /// <param name="before">The portfolio that it follows, whose mark it keeps.</param>
    public LivePortfolio(CurveCalibrator calibrator, ResolvedPortfolio source, LivePortfolio? before)
    {
        (_pricer, _mark) = (new(source, calibrator), before?._mark);
        _curveIndexes = [.. calibrator.Nodes.Index().Where(node => source.CurveNames.Contains(node.Item.Name)).Select(node => node.Index)];
        _valuedOn = new CurveSnapshot?[_curveIndexes.Length];
    }

    /// <summary>The positions, with the strikes that they have got so far.</summary>
    public ResolvedPortfolio Source => _pricer.Portfolio;

    /// <summary>The next valuation on which all its curves are built becomes the mark.</summary>
    public void Mark() => (_mark, _view) = (null, null);

    /// <summary>The portfolio after a refit.</summary>
    public PortfolioView View(CurveView[] curves)
    {
        var (hasMoved, isBuilt) = (false, true);
        for (var k = 0; k < _valuedOn.Length; k++)
        {
            var snapshot = curves[_curveIndexes[k]].Snapshot;
            hasMoved |= !ReferenceEquals(snapshot, _valuedOn[k]);
            isBuilt &= snapshot.Fit is not null;
            _valuedOn[k] = snapshot;
        }

        if (_view is not null && !hasMoved)
            return _view;

        _pricer.Update();
        _view = new(_pricer.Totals(), _mark);
        if (_mark is null && isBuilt)
            _view = _view with { Mark = _mark = _view.Analysis(curves) };
        return _view;
    }
}
