using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>A curve's quotes at one moment, with their fit or the reason that there is none. Immutable.</summary>
internal sealed record CurveSnapshot(ResolvedCurve Source, QuoteState[] Quotes, CurveFit? Fit, CalibrationException? Failure);

public sealed partial class CurveCalibrator
{
    private readonly Dictionary<CurveNode, (long Version, CurveSnapshot Snapshot)> _snapshots = [];

    /// <summary>A calibrator of its own, for any thread, that stands where the snapshots were taken.</summary>
    internal static CurveCalibrator From(IReadOnlyList<CurveSnapshot> snapshots)
    {
        var calibrator = new CurveCalibrator([.. snapshots.Select(snapshot => snapshot.Source)]);
        foreach (var snapshot in snapshots)
            calibrator.Restore(snapshot);
        calibrator.RefitExactly();
        return calibrator;
    }

    /// <summary>Every curve as of the last refit.</summary>
    internal CurveSnapshot[] Snapshot() => [.. Nodes.Select(Snapshot)];

    /// <summary>A curve as of the last refit: the same object until something changes.</summary>
    internal CurveSnapshot Snapshot(CurveNode node)
    {
        var block = BlockOf(node);
        if (_snapshots.TryGetValue(node, out var last) && last.Version == block.Version)
            return last.Snapshot;

        QuoteState[] quotes = [.. node.Quotes];
        var fit = block.Solved is { } solver && node.Plan is { } plan && solver.Summary(node) is var summary
            ? new CurveFit(node.Source, plan, quotes, node.Curve(summary.Outliers), summary)
            : null;
        return (_snapshots[node] = (block.Version, new(node.Source, quotes, fit, block.Failure))).Snapshot;
    }

    /// <summary>Takes over the quotes and the solution of a snapshot of the same resolved curve.</summary>
    internal void Restore(CurveSnapshot snapshot)
    {
        var (node, block) = _curves[snapshot.Source.Name];
        for (var index = 0; index < node.Quotes.Length; index++)
            block.Set(node, index, snapshot.Quotes[index]);
        Restart(node, snapshot.Fit);
    }

    /// <summary>Makes a curve's next refit start from that fit, or with a full search if there is none.</summary>
    internal void Restart(CurveNode node, CurveFit? seed) => RestartFrom(node, seed is null ? null : FitSeed.Of(seed));

    internal void RestartFrom(CurveNode node, FitSeed? seed)
    {
        node.Seed = seed;
        BlockOf(node).Forget();
    }
}
