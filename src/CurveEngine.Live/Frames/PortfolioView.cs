using CurveEngine.Risk;

namespace CurveEngine.Live;

/// <summary>One portfolio in a frame. It stays the same object until its positions, its curves or its mark change.</summary>
/// <param name="Totals">Its value and deltas.</param>
/// <param name="Mark">What profit counts from; null until all its curves are built.</param>
internal sealed record PortfolioView(RiskTotals Totals, RiskAnalysis? Mark)
{
    public string Name => Totals.Portfolio.Name;

    /// <summary>All its other risk, which is worked out when asked for, on the asker's thread.</summary>
    public RiskAnalysis Analysis(IEnumerable<CurveView> curves) =>
        new(Totals.Portfolio, [.. curves.Select(curve => curve.Snapshot)], Totals);
}
