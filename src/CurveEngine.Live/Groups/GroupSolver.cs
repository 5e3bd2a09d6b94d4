using System.Runtime.InteropServices;
using CurveEngine.Calibration;

namespace CurveEngine.Live;

/// <summary>A curve in its group's calibrator, with the age of each quote there.</summary>
internal sealed class SolvedCurve(CurveNode node, CurveBlock block)
{
    public CurveNode Node => node;

    public CurveBlock Block => block;

    public long[] TickedUnixNs { get; } = new long[node.Quotes.Length];

    public double[] RiddenBp { get; } = new double[node.Quotes.Length];

    public long PostedVersion { get; set; } = -1;
}

/// <summary>One group's calibrator, and the steps that it has been given. The writer or a worker has it, never both.</summary>
internal sealed class GroupSolver
{
    private readonly int _usualCapacity;
    private List<SolverStep> _steps;
    private int _next;

    public GroupSolver(ResolvedCurve[] curves)
    {
        (Calibrator, _steps) = (new(curves), NewSteps(curves));
        _usualCapacity = _steps.Capacity;
        Curves = [.. Calibrator.Nodes.Select(node => new SolvedCurve(node, Calibrator.BlockOf(node)))];
    }

    public CurveCalibrator Calibrator { get; }

    public SolvedCurve[] Curves { get; }

    /// <summary>With room for a change of every quote.</summary>
    public static List<SolverStep> NewSteps(ResolvedCurve[] curves) => new(curves.Sum(curve => curve.Terms.Length + 1) + 1);

    /// <summary>Takes those steps, and gives an empty list back, without the room that a backlog took.</summary>
    public void Exchange(ref List<SolverStep> steps)
    {
        _steps.Clear();
        if (_steps.Capacity > 16 * _usualCapacity)
            _steps.Capacity = _usualCapacity;
        (_steps, steps, _next) = (steps, _steps, 0);
    }

    /// <summary>Returns false at a refit that has to start cold and may not. The next call goes on from there.</summary>
    public bool TryRun(bool mayStartCold)
    {
        for (var steps = CollectionsMarshal.AsSpan(_steps); _next < steps.Length; _next++)
        {
            ref readonly var step = ref steps[_next];
            if (!step.IsRefit)
                Apply(step, Curves[step.Curve]);
            else if (mayStartCold)
                Calibrator.Refit();
            else if (!Calibrator.TryRefitWarm())
                return false;
            if (step.IsExactRefit)
                Calibrator.RefitExactly();
        }

        return true;
    }

    private void Apply(in SolverStep step, SolvedCurve curve)
    {
        if (step.Seed is not null)
        {
            Calibrator.RestartFrom(curve.Node, step.Seed);
            return;
        }

        curve.Block.Set(curve.Node, step.Index, step.Quote);
        (curve.TickedUnixNs[step.Index], curve.RiddenBp[step.Index]) = (step.TickedUnixNs, step.RiddenBp);
    }
}
