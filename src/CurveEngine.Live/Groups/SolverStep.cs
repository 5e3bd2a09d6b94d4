using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

internal enum StepKind
{
    Requote,

    /// <summary>The next solve starts from a seed.</summary>
    Restart,

    /// <summary>The next fit is not compared with the last good one.</summary>
    Trust,
    Refit,

    /// <summary>A refit to the accuracy of a cold one.</summary>
    ExactRefit,
}

/// <summary>One thing for a group's calibrator to do.</summary>
internal readonly record struct SolverStep(
    StepKind Kind, int Curve = 0, int Index = 0, QuoteState Quote = default, long TickedUnixNs = 0, double RiddenBp = 0,
    FitSeed? Seed = null)
{
    public static SolverStep Refit { get; } = new(StepKind.Refit);

    public static SolverStep ExactRefit { get; } = new(StepKind.ExactRefit);

    public static SolverStep Requote(int curve, int index, in QuoteState quote, long tickedUnixNs, double riddenBp) =>
        new(StepKind.Requote, curve, index, quote, tickedUnixNs, riddenBp);

    public static SolverStep Restart(int curve, FitSeed seed) => new(StepKind.Restart, curve, Seed: seed);

    public static SolverStep Trust(int curve) => new(StepKind.Trust, curve);
}
