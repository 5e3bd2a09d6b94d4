using CurveEngine.Dates;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>The floating interest on 1 over one period, from fixings as far as they go and from the curve after that.</summary>
internal static class FloatingPeriod
{
    /// <summary>Compounded overnight. Fixings count up to the trade date, whose own is published the next morning.</summary>
    public static Claim[] Overnight(DateOnly start, DateOnly end, DateOnly? paid, PricingDay day)
    {
        var unknownFrom = FirstUnfixed(start, end, day);
        var growth = day.Fixings.Growth(start, unknownFrom, day.Market);
        var grown = unknownFrom < end ? Claim.Growth(growth, unknownFrom, end, paid) : new Claim(growth, paid?.DayNumber);
        return [grown, new Claim(-1, paid?.DayNumber)];
    }

    /// <summary>The plain sum of overnight interest, with no compounding.</summary>
    public static IEnumerable<Claim> Averaged(DateOnly start, DateOnly end, PricingDay day)
    {
        foreach (var (night, days) in Fixings.Nights(start, end, day.Market.FixingCalendar))
        {
            var next = day.Market.FixingCalendar.AddBusinessDays(night, 1);
            var share = (double)days / night.DaysUntil(next);
            if (night >= day.TradeDate)
                yield return Claim.Growth(share, night, next);
            yield return new Claim(night < day.TradeDate ? day.Fixings.On(night) * days / 360 : -share);
        }
    }

    /// <summary>
    /// A term rate, fixed the settlement lag before the start. On its fixing day it still comes from the curve.
    /// </summary>
    public static Claim[] Term(DateOnly start, DateOnly end, DateOnly paid, PricingDay day)
    {
        var fixedOn = day.Market.FixingCalendar.AddBusinessDays(start, -day.Market.SettlementDays);
        return start < day.Spot && fixedOn < day.TradeDate
            ? [Claim.Paid(day.Fixings.On(fixedOn) * DateMath.Actual360(start, end), paid)]
            : [Claim.Growth(1, start, end, paid), Claim.Paid(-1, paid)];
    }

    /// <summary>The first day of the period that no published fixing covers, or its end.</summary>
    public static DateOnly FirstUnfixed(DateOnly start, DateOnly end, PricingDay day)
    {
        var today = day.Market.FixingCalendar.Following(day.TradeDate);
        return today <= start ? start : today < end ? today : end;
    }
}
