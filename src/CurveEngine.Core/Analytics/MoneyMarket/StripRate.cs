using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Rates;

namespace CurveEngine.MoneyMarket;

/// <summary>The rate that a run of futures locks in between two dates.</summary>
/// <param name="Start">The first day.</param>
/// <param name="End">The day after the last.</param>
/// <param name="SimplePct">Simple interest on the market's day count.</param>
/// <param name="SemiannualPct">The same growth, compounded twice a year on ACT/365.</param>
public sealed record StripRate(DateOnly Start, DateOnly End, double SimplePct, double SemiannualPct)
{
    /// <summary>The rate on a curve.</summary>
    public static StripRate Of(DiscountCurve curve, DateOnly start, DateOnly end)
    {
        if (end <= start)
            throw new InputException($"the period's end {end:O} is not after its start {start:O}");
        var growth = curve.DiscountFactor(start) / curve.DiscountFactor(end);
        var semiannual = InterestRate.FromGrowth(growth, start.YearsUntil(end), Compounding.Semiannual);
        return new(start, end, 100 * (growth - 1) / curve.Market.RateDayCount.YearFraction(start, end), semiannual.Pct);
    }
}
