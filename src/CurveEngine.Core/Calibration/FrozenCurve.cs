using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>A curve with all that it was made from, in plain records that can be stored.</summary>
/// <param name="Definition">What it is made from.</param>
/// <param name="Day">The day of its quotes.</param>
/// <param name="Quotes">Parallel to the definition's instruments.</param>
/// <param name="Solution">Null if the quotes gave no curve.</param>
internal sealed record FrozenCurve(CurveDefinition Definition, TradingDay Day, QuoteState[] Quotes, FitSeed? Solution)
{
    public static FrozenCurve Of(CurveSnapshot snapshot) => new(
        snapshot.Source.SelfContained, snapshot.Source.Day.Day, snapshot.Quotes,
        snapshot.Fit is { } fit ? FitSeed.Of(fit) : null);

    /// <summary>The curves as they were saved, to the last bit. Those that depend on each other come together.</summary>
    public static CurveSnapshot[] Restore(IReadOnlyList<FrozenCurve> curves)
    {
        var calibrator = new CurveCalibrator([.. curves.Select(curve => new ResolvedCurve(curve.Definition, curve.Day))]);
        foreach (var (node, curve) in calibrator.Nodes.Zip(curves))
        {
            for (var index = 0; index < node.Quotes.Length; index++)
                calibrator.BlockOf(node).Set(node, index, curve.Quotes[index]);
            calibrator.RestartFrom(node, curve.Solution);
        }

        // The solve gives the plan and the summary, and would move the saved parameters within its tolerance.
        calibrator.RefitExactly();
        foreach (var (node, curve) in calibrator.Nodes.Zip(curves))
        {
            if (curve.Solution is not { } solution)
                continue;
            if (calibrator.BlockOf(node).Solved is null || !solution.HasShapeOf(node.State))
                throw new CalibrationException($"the saved quotes of curve '{node.Name}' no longer give the saved curve");
            solution.Parameters.CopyTo(node.State.Write());
        }

        return calibrator.Snapshot();
    }
}
