using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>One portfolio in a frame. It stays the same object until its positions, its curves or its mark change.</summary>
internal sealed class PortfolioView(RiskTotals totals, BaselineTaken? mark)
{
    public string Name => totals.Portfolio.Name;

    /// <summary>Its value and deltas.</summary>
    public RiskTotals Totals => totals;

    /// <summary>Those of its curves, overdue by the engine's time.</summary>
    public IReadOnlyList<ProvisionalFixing> ProvisionalFixings { get; init; } = [];

    /// <summary>What profit counts from; null until all its curves are built.</summary>
    public RiskAnalysis? Mark => mark?.Analysis();

    public long? BaselineUnixNs => mark?.TimeUnixNs;

    /// <summary>All its other risk, which is worked out when asked for, on the asker's thread.</summary>
    public RiskAnalysis Analysis(Frame frame) => new(totals.Portfolio, frame.Snapshots(), totals);
}
