using System.Runtime.CompilerServices;
using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>The weight of each row's squared error in basis points.</summary>
internal sealed class QuoteWeights
{
    private const double MinSpreadBp = 0.05;

    private readonly (double Own, FitWeights Weighting, bool IsBond)[] _rows;

    public QuoteWeights(ResolvedCurve curve, Candidate[] members)
    {
        var settings = curve.Definition.Fit;
        var weighting = settings.Weights ?? (curve.Method == CurveMethod.GsecSpline ? FitWeights.Equal : FitWeights.Duration);
        _rows = Array.ConvertAll(members, one =>
        {
            var own = Square(settings.WeightsById.GetValueOrDefault(one.Id, 1));
            return one.Instrument is GSec.OvernightRate
                ? (own * GSec.OvernightRate.Weight, FitWeights.Duration, false)
                : (own, weighting, one.Instrument is ResolvedBond);
        });
    }

    /// <summary>A weight that is fixed in price terms moves with the duration in basis-point terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, bool IsOnPrice) Of(int row, in QuoteState quote)
    {
        var (own, weighting, isBond) = _rows[row];
        if (weighting == FitWeights.Duration)
            return (own, false);
        if (weighting == FitWeights.Equal)
            return isBond ? (own * Square(quote.LevelPerBp / FitObjective.TypicalPricePerBp), true) : (own, false);

        var isOnPrice = isBond && quote.Kind == QuoteKind.Price;
        var spreadBp = isOnPrice ? quote.Spread / quote.LevelPerBp : 100.0 * quote.Spread;
        return (own / Square(Math.Max(spreadBp, MinSpreadBp)), isOnPrice && spreadBp > MinSpreadBp);
    }

    private static double Square(double value) => value * value;
}
