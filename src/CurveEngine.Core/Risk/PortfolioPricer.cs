using CurveEngine.Calibration;

namespace CurveEngine.Risk;

/// <summary>
/// Keeps a portfolio's value and deltas up to date with a calibrator, on the calibrator's thread. The cost of an update
/// depends on the number of distinct payment days, and not on the number of positions.
/// </summary>
public sealed class PortfolioPricer
{
    private readonly CurveCalibrator _calibrator;
    private readonly BoundLayout _layout;
    private bool _isUpdated;

    /// <summary>Resolves the positions, or throws an <see cref="InputException"/> for a wrong setting.</summary>
    public PortfolioPricer(PortfolioDefinition portfolio, CurveCalibrator calibrator)
        : this(new ResolvedPortfolio(portfolio, [.. calibrator.Curves.Select(curve => curve.Source)]), calibrator)
    {
    }

    internal PortfolioPricer(ResolvedPortfolio portfolio, CurveCalibrator calibrator) =>
        (Portfolio, _calibrator, _layout) = (portfolio, calibrator, new BoundLayout(portfolio.Layout, calibrator));

    /// <summary>Whether every position had a price at the last update.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The value of the priced positions at the last update, with accrued interest.</summary>
    public double Pv { get; private set; }

    /// <summary>Its derivative as every quote's rate or yield rises together.</summary>
    public double DeltaPerBp => _layout.TotalDelta;

    /// <summary>The quotes of every curve that the portfolio depends on.</summary>
    public IReadOnlyList<CurveQuote> Quotes => _layout.Quotes;

    /// <summary>The derivative in each of the <see cref="Quotes"/>. The next update overwrites them.</summary>
    public ReadOnlySpan<double> QuoteDeltasPerBp => _layout.Deltas;

    /// <summary>The portfolio with the strikes found so far. It is replaced when positions are struck.</summary>
    internal ResolvedPortfolio Portfolio { get; private set; }

    /// <summary>
    /// Refits if need be, and revalues. It allocates only when a curve's instruments change, or a position is first struck.
    /// </summary>
    public void Update()
    {
        _calibrator.Refit();
        _layout.Refresh();
        if (Portfolio.AwaitsStrike(_layout.Faults))
            Portfolio = Portfolio.Struck(_layout.Discounts, _layout.Faults);

        Pv = Portfolio.Expose(_layout.Discounts, _layout.Faults, _layout.BySlot);
        _layout.SolveDeltas();
        (IsComplete, _isUpdated) = (Portfolio.IsComplete(_layout.Faults), true);
    }

    /// <summary>
    /// The definition with the strikes, dates and contracts of the positions valued so far filled in, for a later day or other
    /// curves. It is the object that was given if there is nothing to fill in.
    /// </summary>
    public PortfolioDefinition Struck() => Portfolio.Pinned;

    /// <summary>An immutable copy of the figures of the last update, or of a first one.</summary>
    public RiskTotals Totals()
    {
        if (!_isUpdated)
            Update();
        return new RiskTotals(Portfolio, Pv, _layout);
    }

    /// <summary>Updates, and takes a snapshot of the portfolio and the curves for all other risk, on any thread.</summary>
    public RiskAnalysis Analyse()
    {
        _calibrator.RefitExactly();
        Update();
        return new RiskAnalysis(Portfolio, _calibrator.Snapshot(), Totals());
    }

    internal void CopyTo(RiskBuffer copy) => copy.Take(Portfolio, Pv, _layout);
}
