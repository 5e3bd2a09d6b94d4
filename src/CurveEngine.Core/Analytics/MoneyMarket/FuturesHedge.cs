using CurveEngine.Calibration;
using CurveEngine.Instruments;

namespace CurveEngine.MoneyMarket;

/// <summary>What to trade in one future against a deposit, FRA or swap.</summary>
/// <param name="Id">The future's id.</param>
/// <param name="DeltaPerBp">The trade's change in value when that future's rate alone rises by 1 bp.</param>
/// <param name="Contracts">How many to buy; negative to sell.</param>
public sealed record FuturesHedge(string Id, double DeltaPerBp, double Contracts)
{
    /// <summary>The nearest whole number of contracts.</summary>
    public long WholeContracts => (long)Math.Round(Contracts, MidpointRounding.AwayFromZero);

    /// <summary>
    /// The hedge in each future that a curve uses. It raises each rate by 1 bp in turn, rebuilds the curve and values the trade
    /// again.
    /// </summary>
    public static IReadOnlyList<FuturesHedge> Of(Position trade, CurveFit fit)
    {
        var (before, copy, curve) = (TradeValuation.Of(trade, fit.Curve), fit.ToCalibrator(), fit.Source.Name);
        FuturesHedge Hedge(StripContract future)
        {
            copy.ShiftQuote(future.Id, 1);
            var after = TradeValuation.Of(trade with { FixedRatePct = before.FixedRatePct }, copy.Fit(curve).Curve);
            copy.ShiftQuote(future.Id, -1);
            var delta = after.Pv - before.Pv;
            return new(future.Id, delta, delta / future.Contract.DollarsPerBp);
        }

        return [.. StripReport.Of(fit).Contracts.Where(future => future.IsUsed).Select(Hedge)];
    }
}
