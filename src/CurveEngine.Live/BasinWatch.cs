using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>A warm fit stays in its local minimum. This repeats the search of many starts on a frame, off the writer.</summary>
/// <param name="takesAnyGain">For a last curve. A running one must not jump between two minima of about equal depth.</param>
internal sealed class BasinWatch(bool takesAnyGain = false)
{
    private const double ClearlyBetter = 0.95;
    private const double NegligibleRmseBp = 1e-3;

    private HashSet<CurveFit> _searched = [];

    /// <summary>The better minima of the curves that moved since the last call.</summary>
    public List<BasinFound> Search(Frame frame)
    {
        CurveFit[] fits = [.. frame.Curves.Select(curve => curve.Snapshot.Fit).OfType<CurveFit>().Where(HasBasins)];
        List<BasinFound> found = [];
        foreach (var fit in fits.Where(fit => !_searched.Contains(fit)))
        {
            var fork = CurveCalibrator.From(frame.SnapshotsFor(fit.Source.Name));
            var node = fork.NodeOf(fit.Source.Name);
            fork.Restart(node, seed: null);
            fork.RefitExactly();
            if (fork.Snapshot(node).Fit is { } best
                && best.Summary.Objective < (takesAnyGain ? 1 : ClearlyBetter) * fit.Summary.Objective)
                found.Add(new(fit.Source.Name, frame.Cursor.Position, FitSeed.Of(best)));
        }

        _searched = [.. fits];
        return found;
    }

    private static bool HasBasins(CurveFit fit) => fit.RmseBp > NegligibleRmseBp && fit.Source.Definition.Fit.Start.Count == 0
        && fit.Curve.Form.Parameters.Any(parameter => parameter.DecayTrials is not null);
}
