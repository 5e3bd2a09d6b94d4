using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Bonds;

/// <summary>The regular coupon dates after settlement, and the share of a full coupon that the buyer gets on each.</summary>
/// <param name="Dates">Every regular date, also one that a long first coupon or an ex-dividend period leaves unpaid.</param>
/// <param name="CouponShares">1 for a regular coupon, 0 for an unpaid date, and anything for an odd first coupon.</param>
/// <param name="AccruedShare">Accrued interest as a share of a full coupon; negative when ex-dividend.</param>
/// <param name="FirstPeriodFraction">The part of its period that runs from settlement to the first date.</param>
internal sealed record CouponSchedule(DateOnly[] Dates, double[] CouponShares, double AccruedShare, double FirstPeriodFraction)
{
    public static CouponSchedule Of(Instrument terms, DateOnly maturity, int frequency, Market market, DateOnly settle)
    {
        if (maturity <= settle)
            throw new InputException($"matured on {maturity:O}, on or before settlement {settle:O}");

        // Each date is counted from maturity, so a short month never drags the later ones.
        DateOnly Regular(int periodsBack) => market.Bonds.Accrues30E360
            ? maturity.AddMonths(-periodsBack * (12 / frequency))
            : maturity.AddMonthsKeepingMonthEnd(-periodsBack * (12 / frequency));
        int PeriodsAfter(DateOnly date)
        {
            var count = Math.Max(0, (date.MonthsUntil(maturity) * frequency / 12) - 1);
            while (Regular(count) > date)
                count++;
            return count;
        }

        double Periods30E(DateOnly from, DateOnly to) =>
            DayCount.ThirtyE360.YearFraction(DayCount.ThirtyE360.Days(from, to) * frequency);

        // Coupon periods from the date to maturity, on 30E/360 or on ACT/ACT (ICMA).
        double PeriodsLeft(DateOnly date)
        {
            var count = PeriodsAfter(date);
            return market.Bonds.Accrues30E360
                ? count - Periods30E(Regular(count), date)
                : count - ((double)Regular(count).DaysUntil(date) / Regular(count).DaysUntil(Regular(count - 1)));
        }

        var remaining = PeriodsAfter(settle);
        var (firstPaidBack, interestFrom) = (remaining - 1, (double)remaining);
        if (FirstCoupon(terms, maturity, date => Regular(PeriodsAfter(date) - 1)) is var (dated, first) && first > settle)
            (firstPaidBack, interestFrom) = (PeriodsAfter(first), PeriodsLeft(dated));

        var dates = new DateOnly[remaining];
        var shares = new double[remaining];
        for (var back = 0; back < remaining; back++)
        {
            dates[remaining - 1 - back] = Regular(back);
            shares[remaining - 1 - back] = back < firstPaidBack ? 1 : back == firstPaidBack ? interestFrom - back : 0;
        }

        var accrued = Math.Max(0, interestFrom - PeriodsLeft(settle));
        if (market.Bonds.ExDividendDays is > 0 and var days
            && settle > market.Calendar.AddBusinessDays(Regular(firstPaidBack), -days))
        {
            accrued -= shares[remaining - 1 - firstPaidBack];
            shares[remaining - 1 - firstPaidBack] = 0;
        }

        var fraction = market.Bonds.Accrues30E360
            ? 1 - Periods30E(Regular(remaining), settle)
            : (double)settle.DaysUntil(dates[0]) / Regular(remaining).DaysUntil(dates[0]);
        return new CouponSchedule(dates, shares, accrued, fraction);
    }

    /// <summary>A floater with no frequency of its own is the government's, and accrues as those do.</summary>
    public static CouponSchedule OfFloater(Instrument terms, DateOnly maturity, int frequency, Market market, DateOnly settle)
    {
        var schedule = Of(terms, maturity, frequency, market, settle);
        if (!market.Bonds.FloatersAccrueActual360
            || !(terms.DayCount is { } given ? given == DayCount.Actual360 : terms.Frequency is null))
        {
            terms.RequireDayCount(market.Bonds.AcceptedDayCounts);
            return schedule;
        }

        double Share(DateOnly start, DateOnly end) => frequency * DayCount.Actual360.YearFraction(start, end);
        var (dates, current) = (schedule.Dates, Array.FindIndex(schedule.CouponShares, share => share > 0));
        var previous = maturity.AddMonthsKeepingMonthEnd(-dates.Length * (12 / frequency));
        var from = terms.Dated is { } dated && (dated > previous || terms.FirstCoupon > settle) ? dated : previous;
        return new(
            dates,
            [.. dates.Select((date, k) => k < current ? 0 : Share(k == current ? from : dates[k - 1], date))],
            Math.Max(0, Share(from, settle)),
            Share(settle, dates[current]) - current);
    }

    /// <summary>Cuts the dates, as stepping back from the call date could move them to or from month ends.</summary>
    public CouponSchedule EndedByCall(DateOnly firstCall, DateOnly settle)
    {
        var count = firstCall <= settle ? 1 : Array.IndexOf(Dates, firstCall) + 1;
        return count > 0
            ? this with { Dates = Dates[..count], CouponShares = CouponShares[..count] }
            : throw new InputException($"call_date {firstCall:O} is not a coupon date of a bond that matures on {Dates[^1]:O}");
    }

    private static (DateOnly Dated, DateOnly First)? FirstCoupon(
        Instrument terms, DateOnly maturity, Func<DateOnly, DateOnly> nextRegular)
    {
        if (terms.Dated is not { } dated)
        {
            return terms.FirstCoupon is null
                ? null
                : throw new InputException("first_coupon is given without dated, the day interest starts");
        }

        if (dated >= maturity)
            throw new InputException($"dated {dated:O} is not before maturity {maturity:O}");

        var first = terms.FirstCoupon ?? nextRegular(dated);
        if (first <= dated || first > maturity)
            throw new InputException($"first_coupon {first:O} is not between dated {dated:O} and maturity {maturity:O}");
        if (nextRegular(first.AddDays(-1)) != first)
            throw new InputException($"first_coupon {first:O} is not a coupon date of a bond that matures on {maturity:O}");
        return (dated, first);
    }
}
