using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>A curve's quotes at one moment, with their fit or the reason that there is none. Immutable.</summary>
internal sealed record CurveSnapshot(ResolvedCurve Source, QuoteState[] Quotes, CurveFit? Fit, CalibrationException? Failure);

public sealed partial class CurveCalibrator
{
    private readonly Dictionary<CalibratedCurve, (long Version, CurveSnapshot Snapshot)> _snapshots = [];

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
    internal CurveSnapshot[] Snapshot() => [.. Curves.Select(Snapshot)];

    /// <summary>A curve as of the last refit: the same object until something changes.</summary>
    internal CurveSnapshot Snapshot(CalibratedCurve curve)
    {
        var block = BlockOf(curve);
        if (_snapshots.TryGetValue(curve, out var last) && last.Version == block.Version)
            return last.Snapshot;

        QuoteState[] quotes = [.. curve.Quotes];
        var fit = block.Solved is { } solver && curve.Plan is { } plan && solver.Summary(curve) is var summary
            ? new CurveFit(curve.Source, plan, quotes, curve.ToCurve(summary.Outliers), summary)
            : null;
        return (_snapshots[curve] = (block.Version, new(curve.Source, quotes, fit, block.Failure))).Snapshot;
    }

    /// <summary>Takes over the quotes and the solution of a snapshot of the same resolved curve.</summary>
    internal void Restore(CurveSnapshot snapshot)
    {
        var (curve, block) = _byName[snapshot.Source.Name];
        for (var index = 0; index < curve.Quotes.Length; index++)
            block.Set(curve, index, snapshot.Quotes[index]);
        Restart(curve, snapshot.Fit);
    }

    /// <summary>Makes a curve's next refit start from that fit, or with a full search if there is none.</summary>
    internal void Restart(CalibratedCurve curve, CurveFit? seed) => RestartFrom(curve, seed is null ? null : FitSeed.Of(seed));

    internal void RestartFrom(CalibratedCurve curve, FitSeed? seed)
    {
        curve.Seed = seed;
        BlockOf(curve).Forget();
    }
}
