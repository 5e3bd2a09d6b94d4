using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Rates;

namespace CurveEngine.Bonds;

/// <summary>The change in price after a move in yield: in truth, by duration alone, and by duration and convexity.</summary>
internal readonly record struct PriceChange(double Exact, double ByDuration, double WithConvexity);

/// <summary>What follows from a bond's measures at one quote.</summary>
internal static class BondAnalysis
{
    /// <summary>The measures at the Treasury's rounded price. A bill's investment rate follows from that price.</summary>
    public static BondMeasures MeasureAtAuction(this SettledBond bond, Quote quote, QuoteSide side)
    {
        var exact = bond.Measure(quote, side);
        if (quote.Kind == QuoteKind.Price)
            return exact;

        var price = bond.AuctionPrice(new(quote.Kind, quote.On(side)));
        return exact.Bill is null
            ? exact with { Clean = price, Accrued = Math.Round(exact.Accrued, 6, MidpointRounding.AwayFromZero) }
            : bond.Measure(Quote.Price(price));
    }

    /// <summary>The yield in another compounding. A bill's is its growth to maturity on ACT/365.</summary>
    public static double EquivalentYieldPct(this SettledBond bond, BondMeasures at, Compounding compounding)
    {
        var years = bond.Settle.YearsUntil(bond.Maturity);
        var continuous = at.Bill?.ContinuousPct / 100 ?? bond.Frequency * Math.Log(1 + (at.YieldPct / 100 / bond.Frequency));
        return InterestRate.FromContinuous(continuous, years, compounding).Pct;
    }

    /// <summary>A bill's gain per 100 of face when its discount rate falls by 1 bp; null for anything else.</summary>
    public static double? DiscountDv01(this SettledBond bond) => bond.Terms.Type == InstrumentType.Bill
        ? 0.01 * bond.Settle.DaysUntil(bond.Maturity) / bond.Market.Bonds.BillDayCount.DaysPerYear()
        : null;

    public static PriceChange PriceChangeAfter(this SettledBond bond, BondMeasures at, double shiftBp)
    {
        double DirtyAt(double yieldPct) => bond.Measure(Quote.Yield(yieldPct)).Dirty;
        var (shift, byDuration) = (shiftBp / 10_000, -at.Dv01 * shiftBp);
        var exact = DirtyAt(at.YieldPct + (shiftBp / 100)) - DirtyAt(at.YieldPct);
        return new(exact, byDuration, byDuration + (at.Dirty * at.Convexity * shift * shift / 2));
    }

    /// <summary>
    /// The return to a horizon, or to maturity if that is sooner. The sale and the reinvested coupons are at today's yield,
    /// unless a price or a rate is given.
    /// </summary>
    public static double ReturnPct(
        this SettledBond bond, BondMeasures at, DateOnly horizon, double? saleClean, double? reinvestmentPct)
    {
        var end = horizon < bond.Maturity ? horizon : bond.Maturity;
        var isSold = end > bond.Settle && end < bond.Maturity;
        var sale = saleClean ?? (isSold ? bond.SettledOn(end).Measure(Quote.Yield(at.YieldPct)).Clean : 100);
        return bond.HoldingPeriodReturnPct(at.Clean, end, sale, reinvestmentPct ?? at.YieldPct);
    }
}
