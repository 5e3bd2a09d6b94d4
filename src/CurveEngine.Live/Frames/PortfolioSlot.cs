using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>A portfolio's place on the <see cref="Board"/>, which the writer overwrites.</summary>
internal sealed class PortfolioSlot(ResolvedPortfolio source) : ISlot
{
    private BaselineTaken? _mark;
    private PortfolioView? _view;

    public string Name { get; } = source.Name;

    /// <summary>Its portfolio has any new strikes.</summary>
    public RiskBuffer Risk { get; } = new(source);

    public long Changes { get; private set; }

    /// <summary>Another array whenever they change.</summary>
    public ProvisionalFixing[] ProvisionalFixings { get; private set; } = [];

    /// <summary>Whether it has been valued, and all its curves were built then.</summary>
    public bool HasAllCurves { get; private set; }

    public void Post(PortfolioPricer pricer)
    {
        pricer.CopyTo(Risk);
        (_view, Changes, HasAllCurves) = (null, Changes + 1, Array.TrueForAll(Risk.Faults, fault => fault is null));
    }

    public void Post(BaselineTaken? mark, ProvisionalFixing[] provisionalFixings)
    {
        if (!ReferenceEquals(mark, _mark) || !provisionalFixings.AsSpan().SequenceEqual(ProvisionalFixings))
            (_mark, ProvisionalFixings, _view, Changes) = (mark, provisionalFixings, null, Changes + 1);
    }

    public PortfolioView View() => _view ??= new(new(Risk), _mark) { ProvisionalFixings = ProvisionalFixings };
}
