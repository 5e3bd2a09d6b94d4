using CurveEngine.Calibration;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>What a portfolio's profit counts from.</summary>
/// <param name="AskedAtPosition">Where the mark was asked for. No valuation from before can be it.</param>
/// <param name="Taken">Null until all the portfolio's curves have been built.</param>
internal sealed record ProfitMark(ulong AskedAtPosition, MarkTaken? Taken);

/// <summary>A portfolio on the running calibrator. It is revalued only when one of its own curves moved.</summary>
internal sealed class LivePortfolio
{
    private readonly PortfolioPricer _pricer;
    private readonly int[] _curveIndexes;
    private readonly CurveSnapshot?[] _valuedOn;
    private PortfolioView? _view;
    private ResolvedPortfolio _offered;
    private bool _isMarkOffered;

    /// <param name="calibrator">The running calibrator.</param>
    /// <param name="source">The positions.</param>
    /// <param name="mark">That of the portfolio that it follows.</param>
    public LivePortfolio(CurveCalibrator calibrator, ResolvedPortfolio source, ProfitMark? mark)
    {
        (Source, _offered, _pricer, ProfitMark) = (source, source, new(source, calibrator), mark ?? new(0, null));
        _curveIndexes =
            [.. calibrator.Nodes.Index().Where(node => source.CurveNames.Contains(node.Item.Name)).Select(node => node.Index)];
        _valuedOn = new CurveSnapshot?[_curveIndexes.Length];
    }

    /// <summary>The positions, with the strikes that have been logged.</summary>
    public ResolvedPortfolio Source { get; }

    public ProfitMark ProfitMark
    {
        get;
        set => (field, _view, _isMarkOffered) = (value, null, false);
    }

    /// <summary>The next valuation on which all its curves are built becomes the mark.</summary>
    public void Mark(ulong position) => ProfitMark = new(position, null);

    public void Take(MarkTaken taken)
    {
        if (ProfitMark.Taken is null && taken.AsOfPosition >= ProfitMark.AskedAtPosition)
            ProfitMark = ProfitMark with { Taken = taken };
    }

    /// <summary>The portfolio after a refit.</summary>
    public PortfolioView View(CurveView[] curves)
    {
        var hasMoved = false;
        for (var k = 0; k < _valuedOn.Length; k++)
        {
            var snapshot = curves[_curveIndexes[k]].Snapshot;
            hasMoved |= !ReferenceEquals(snapshot, _valuedOn[k]);
            _valuedOn[k] = snapshot;
        }

        if (_view is not null && !hasMoved)
            return _view;

        _pricer.Update();
        return _view = new(_pricer.Totals(), ProfitMark.Taken?.Analysis());
    }

    /// <summary>The strikes that its valuations have found since the last call.</summary>
    public PositionsStruck? TakeStrikes()
    {
        if (_pricer.Portfolio == _offered)
            return null;
        var struck = _pricer.Portfolio.Lots.Where((lot, k) => lot.Strike is not null && _offered.Lots[k].Strike is null)
            .ToDictionary(lot => lot.Place, lot => lot.Position);
        _offered = _pricer.Portfolio;
        return new(Source.Name, struck);
    }

    /// <summary>The valuation in that frame, if a mark is due and can be taken.</summary>
    public MarkTaken? TakeMark(Frame frame)
    {
        if (ProfitMark.Taken is not null || _isMarkOffered || Array.Exists(_valuedOn, snapshot => snapshot?.Fit is null))
            return null;
        _isMarkOffered = true;
        return MarkTaken.Of(_pricer.Portfolio, frame.Cursor.Position, [.. frame.Curves.Select(curve => curve.Snapshot)]);
    }
}
