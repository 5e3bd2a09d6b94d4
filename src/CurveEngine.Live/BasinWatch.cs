using CurveEngine.Calibration;
using CurveEngine.Curves.Forms;

namespace CurveEngine.Live;

/// <summary>A warm fit stays in its local minimum. This repeats the search of many starts on a frame, off the writer.</summary>
/// <param name="takesAnyGain">For a last curve. A running one must not jump between two minima of about equal depth.</param>
internal sealed class BasinWatch(bool takesAnyGain = false)
{
    private const double ClearlyBetter = 0.95;
    private const double NegligibleRmseBp = 1e-3;

    /// <summary>A search takes milliseconds of a core, which would show in the updates' latency if each call made one.</summary>
    private const int CallsPerRoutineSearch = 15;

    private Dictionary<string, (CurveFit Fit, long Call)> _searched = [];
    private long _call;

    public static bool HasBasins(ResolvedCurve curve, CurveForm form) =>
        curve.Definition.Fit.Start.Count == 0 && form.Parameters.Any(parameter => parameter.DecayTrials is not null);

    /// <summary>The better minima of the curves that are due for a search.</summary>
    public List<BasinFound> Search(Frame frame)
    {
        CurveFit[] fits = [.. frame.Curves.Select(curve => curve.Snapshot.Fit).OfType<CurveFit>().Where(HasBasins)];
        _searched = _searched.IntersectBy(fits.Select(fit => fit.Source.Name), last => last.Key).ToDictionary();
        _call++;

        List<BasinFound> found = [];
        foreach (var fit in fits.Where(IsDue))
        {
            _searched[fit.Source.Name] = (fit, _call);
            var fork = CurveCalibrator.From(frame.SnapshotsFor(fit.Source.Name));
            var node = fork.CurveOf(fit.Source.Name);
            fork.Restart(node, seed: null);
            fork.RefitExactly();
            if (fork.Snapshot(node).Fit is { } best
                && best.Summary.Objective < (takesAnyGain ? 1 : ClearlyBetter) * fit.Summary.Objective)
                found.Add(new(fit.Source.Name, frame.For([fit.Source.Name], []).Cursor.Position, FitSeed.Of(best)));
        }

        return found;
    }

    /// <summary>At once if its instruments or its error have clearly changed, and else now and then while it moves.</summary>
    private bool IsDue(CurveFit fit) => !_searched.TryGetValue(fit.Source.Name, out var last)
        || !ReferenceEquals(fit.Plan, last.Fit.Plan)
        || fit.Summary.Objective / last.Fit.Summary.Objective is < ClearlyBetter or > 1 / ClearlyBetter
        || (fit != last.Fit && _call - last.Call >= CallsPerRoutineSearch);

    private static bool HasBasins(CurveFit fit) => fit.RmseBp > NegligibleRmseBp && HasBasins(fit.Source, fit.Curve.Form);
}
