using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>One thing for a group's calibrator to do: take a quote, start from a seed, or refit.</summary>
internal readonly record struct SolverStep(
    int Curve, int Index, QuoteState Quote, long TickedUnixNs, double RiddenBp, FitSeed? Seed)
{
    public static SolverStep Refit { get; } = new(-1, -1, default, 0, 0, null);

    /// <summary>A refit to the accuracy of a cold one.</summary>
    public static SolverStep ExactRefit { get; } = Refit with { Index = 0 };

    public bool IsRefit => Curve < 0;

    public bool IsExactRefit => IsRefit && Index == 0;

    public static SolverStep Requote(int curve, int index, in QuoteState quote, long tickedUnixNs, double riddenBp) =>
        new(curve, index, quote, tickedUnixNs, riddenBp, null);

    public static SolverStep Restart(int curve, FitSeed seed) => new(curve, -1, default, 0, 0, seed);
}
