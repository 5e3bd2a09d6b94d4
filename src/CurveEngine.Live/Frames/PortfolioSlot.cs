using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>A portfolio's place on the <see cref="Board"/>, which the writer overwrites.</summary>
internal sealed class PortfolioSlot(ResolvedPortfolio source)
{
    private readonly RiskCopy _risk = new(source);
    private MarkTaken? _mark;
    private PortfolioView? _view;

    /// <summary>The positions as they were valued, with any new strikes.</summary>
    public ResolvedPortfolio Portfolio => _risk.Portfolio;

    /// <summary>Whether it has been valued, and all its curves were built then.</summary>
    public bool HasAllCurves { get; private set; }

    public void Post(PortfolioPricer pricer)
    {
        pricer.CopyTo(_risk);
        (_view, HasAllCurves) = (null, Array.TrueForAll(_risk.Faults, fault => fault is null));
    }

    public void Post(MarkTaken? mark)
    {
        if (!ReferenceEquals(mark, _mark))
            (_mark, _view) = (mark, null);
    }

    public PortfolioView View() => _view ??= new(new(_risk), _mark);
}
