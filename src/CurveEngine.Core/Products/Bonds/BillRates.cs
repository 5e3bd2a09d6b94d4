using CurveEngine.Dates;
using CurveEngine.Markets;

namespace CurveEngine.Bonds;

/// <summary>The ways to state one bill's price, all in percent.</summary>
/// <param name="DiscountRatePct">The discount from 100, on the market's year: 360 days in the US.</param>
/// <param name="SimplePct">Simple interest on ACT/365.</param>
/// <param name="MoneyMarketPct">Simple interest on ACT/360.</param>
/// <param name="ContinuousPct">Continuously compounded on ACT/365.</param>
public sealed record BillRates(double DiscountRatePct, double SimplePct, double MoneyMarketPct, double ContinuousPct)
{
    private const int MaxShortBillDays = 183;

    internal static BillRates Of(double price, int days, Market market) => new(
        DiscountRatePct: (100 - price) * market.Bonds.BillDayCount.DaysPerYear() / days,
        SimplePct: DayCount.Actual365Fixed.RatePct((100 / price) - 1, days),
        MoneyMarketPct: DayCount.Actual360.RatePct((100 / price) - 1, days),
        ContinuousPct: DayCount.Actual365Fixed.RatePct(-Math.Log(price / 100), days));

    internal static double PriceOfDiscount(double discountRatePct, int days, Market market)
    {
        var price = 100 - (discountRatePct * days / market.Bonds.BillDayCount.DaysPerYear());
        return price > 0 && double.IsFinite(price)
            ? price
            : throw new InputException($"discount rate {discountRatePct} % over {days} days leaves no positive price");
    }

    internal static YieldFormula Formula(DateOnly settle, DateOnly maturity, Market market)
    {
        double days = settle.DaysUntil(maturity);
        if (!market.Bonds.BillYieldIsBondEquivalent)
            return new([100], 2, 0, market.Bonds.BillDayCount.YearFraction(days));

        // The year after settlement has 366 days if it holds a 29 February. A long bill compounds once, after half of it.
        var years = days / settle.DaysUntil(settle.AddYears(1));
        return days <= MaxShortBillDays ? new([100], 2, 0, years) : new([100], 2, 1, years - 0.5);
    }
}
