using CurveEngine.Bonds;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>How far the banks' three-month rate lies above the Treasury bill's.</summary>
public static class TedSpread
{
    /// <summary>From a bill future and a Eurodollar future of one month.</summary>
    public static double OfFuturesBp(double billFuturesPrice, double eurodollarPrice) =>
        100 * (FuturesContract.RatePctOf(eurodollarPrice) - FuturesContract.RatePctOf(billFuturesPrice));

    /// <summary>A deposit rate less the money-market yield of a bill with that discount rate and those days left.</summary>
    public static double OfCashBp(double depositPct, double billDiscountPct, int billDays)
    {
        Require.Positive(billDays, "the bill's number of days");
        var price = BillRates.PriceOfDiscount(billDiscountPct, billDays, Market.UsTreasury);
        var billPct = BillRates.Of(price, billDays, Market.UsTreasury).MoneyMarketPct;
        return 100 * (ResolvedInstrument.CheckedRatePct(depositPct, "deposit rate") - billPct);
    }
}
