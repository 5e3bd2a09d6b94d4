using System.Runtime.InteropServices;
using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>A curve in its group's calibrator, with the age of each quote there.</summary>
internal sealed class SolvedCurve(CalibratedCurve node, CurveBlock block, FitCheck? check)
{
    public CalibratedCurve Node => node;

    public CurveBlock Block => block;

    public FitCheck? Check => check;

    public long[] TickedUnixNs { get; } = new long[node.Quotes.Length];

    public double[] RiddenBp { get; } = new double[node.Quotes.Length];

    public long PostedVersion { get; set; } = -1;
}

/// <summary>One group's calibrator, and the steps that it has been given. The writer or a worker has it, never both.</summary>
internal sealed class GroupSolver
{
    private readonly int _defaultCapacity;
    private List<SolverStep> _steps;
    private int _next;

    public GroupSolver(ResolvedCurve[] curves, FitCheck?[] checks)
    {
        (Calibrator, _steps) = (new(curves), NewSteps(curves));
        _defaultCapacity = _steps.Capacity;
        Curves = [.. Calibrator.Curves.Zip(checks, (node, check) => new SolvedCurve(node, Calibrator.BlockOf(node), check))];
    }

    public CurveCalibrator Calibrator { get; }

    public SolvedCurve[] Curves { get; }

    /// <summary>With room for a change of every quote.</summary>
    public static List<SolverStep> NewSteps(ResolvedCurve[] curves) => new(curves.Sum(curve => curve.Terms.Length + 2) + 1);

    /// <summary>Takes those steps, and gives an empty list back, without the room that a backlog took.</summary>
    public void Exchange(ref List<SolverStep> steps)
    {
        _steps.Clear();
        if (_steps.Capacity > 16 * _defaultCapacity)
            _steps.Capacity = _defaultCapacity;
        (_steps, steps, _next) = (steps, _steps, 0);
    }

    /// <summary>Returns false at a refit that has to start cold and may not. The next call goes on from there.</summary>
    public bool TryRun(bool mayStartCold)
    {
        for (var steps = CollectionsMarshal.AsSpan(_steps); _next < steps.Length; _next++)
        {
            ref readonly var step = ref steps[_next];
            if (step.Kind < StepKind.Refit)
            {
                Apply(step, Curves[step.Curve]);
                continue;
            }

            if (!TryRefit(mayStartCold) || (AskForSearches() && !TryRefit(mayStartCold)))
                return false;
            if (step.Kind == StepKind.ExactRefit)
                Calibrator.RefitExactly();
            RefuseAbsurdFits();
        }

        return true;
    }

    private bool TryRefit(bool mayStartCold)
    {
        if (mayStartCold)
            Calibrator.Refit();
        return mayStartCold || Calibrator.TryRefitWarm();
    }

    private bool AskForSearches()
    {
        var hasAsked = false;
        foreach (var curve in Curves)
        {
            if (curve.Check?.WantsSearch(curve) is not true)
                continue;
            Calibrator.RestartFrom(curve.Node, seed: null);
            hasAsked = true;
        }

        return hasAsked;
    }

    private void Apply(in SolverStep step, SolvedCurve curve)
    {
        switch (step.Kind)
        {
            case StepKind.Requote:
                if (curve.Node.Source.Reasons[step.Index] is null)
                    curve.Check?.Note(curve.Node.Quotes[step.Index].Rate, step.Quote.Rate, step.TickedUnixNs);
                curve.Block.Set(curve.Node, step.Index, step.Quote);
                (curve.TickedUnixNs[step.Index], curve.RiddenBp[step.Index]) = (step.TickedUnixNs, step.RiddenBp);
                break;
            case StepKind.Restart:
                Calibrator.RestartFrom(curve.Node, step.Seed);
                break;
            case StepKind.Trust:
                curve.Check?.Forget();
                if (curve.Block.Failure is not null)
                    curve.Block.Forget();
                break;
        }
    }

    /// <summary>What reads such a curve fails with it, and positions on it are unpriced.</summary>
    private void RefuseAbsurdFits()
    {
        foreach (var curve in Curves)
        {
            if (curve.Check?.Objection(curve) is not { } objection)
                continue;
            curve.Block.Refuse(new(objection));
            Calibrator.Refit();
        }
    }
}
