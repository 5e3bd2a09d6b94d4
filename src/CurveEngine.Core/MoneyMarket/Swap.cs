using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>One period of a swap's leg.</summary>
internal readonly record struct SwapPeriod(DateOnly Start, DateOnly End, DateOnly Paid, double Years);

/// <summary>The market's standard fixed-for-floating swap, spot, forward or already running. Its level is the par rate.</summary>
internal sealed class Swap : ResolvedInstrument
{
    private readonly PricingDay _day;
    private readonly bool _isOvernight;

    private Swap(
        Instrument terms, DateOnly start, SwapPeriod[] fixedLeg, SwapPeriod[] floatingLeg, PricingDay day, bool isOvernight)
        : base(terms, start, fixedLeg[^1].End)
    {
        (FixedLeg, FloatingLeg, _day, _isOvernight) = (fixedLeg, floatingLeg, day, isOvernight);
        Model = new ClaimRatio(
            [.. floatingLeg.SelectMany(Interest)], [.. fixedLeg.Select(period => Claim.Paid(period.Years, period.Paid))]);
    }

    public override ClaimRatio Model { get; }

    /// <summary>The periods that are paid after the curve's date.</summary>
    public IReadOnlyList<SwapPeriod> FixedLeg { get; }

    public IReadOnlyList<SwapPeriod> FloatingLeg { get; }

    public static Swap Of(Instrument terms, PricingDay day)
    {
        var market = day.Market;
        var legs = market.Swaps ?? throw new InputException($"market {market} has no swaps; use usd-libor or usd-sofr");
        if (terms.Type == InstrumentType.Ois && !legs.IsOvernight)
            throw new InputException($"an overnight swap does not belong to market {market}; use usd-sofr");

        var (spot, calendar) = (terms.Settle ?? day.Spot, market.Calendar);
        var asked = terms.Start?.From(spot) ?? spot;
        var (start, maturity) = (calendar.ModifiedFollowing(asked), terms.RequireMaturity());

        // A given start date keeps its day of the month, holiday or not.
        var anchor = terms.Start?.Tenor is null ? asked : start;
        var plainEnd = maturity.From(anchor);
        var end = maturity.Tenor is { Months: 0 } days ? calendar.Advance(start, days) : calendar.ModifiedFollowing(plainEnd);
        if (end <= start)
            throw new InputException($"it ends on {end:O}, on or before its start {start:O}");

        // Regular dates run back from the end, so an odd period comes first.
        var wholeMonths = anchor.MonthsUntil(plainEnd);
        var isOnAnchorDay = anchor.AddMonths(wholeMonths) == plainEnd;
        var fixedMonths = terms.Frequency is { } frequency ? 12 / frequency : legs.FixedMonths;
        var isWhole = maturity.Date is not null && (wholeMonths % fixedMonths == 0 || wholeMonths % legs.FloatingMonths == 0);
        var rollDay = isWhole ? RollDay(anchor, plainEnd, calendar) : null;
        DateOnly Back(int months) => calendar.ModifiedFollowing(rollDay?.Invoke(plainEnd.AddMonths(-months))
            ?? (isOnAnchorDay ? anchor.AddMonths(wholeMonths - months) : plainEnd.AddMonths(-months)));
        SwapPeriod[] Leg(int months, Func<DateOnly, DateOnly, double> yearFraction)
        {
            var inner = Enumerable.Range(1, wholeMonths).Select(k => Back(k * months)).TakeWhile(date => date > start);
            DateOnly[] dates = [start, .. inner.Reverse(), end];
            return [.. dates.Zip(dates[1..], (from, to) => Period(from, to, yearFraction(from, to), market, legs))
                .Where(period => period.Paid > day.Day.CurveDate(market))];
        }

        var fixedYears = terms.DayCount is not { } dayCount ? legs.FixedYearFraction
            : DayCountNames.YearFraction(dayCount) ?? throw new InputException($"day_count {dayCount} is not offered for a swap");
        var fixedLeg = Leg(fixedMonths, fixedYears);
        return fixedLeg.Length == 0
            ? throw new InputException($"matured on {end:O}")
            : new Swap(terms, start, fixedLeg, Leg(legs.FloatingMonths, DateMath.Actual360), day, legs.IsOvernight);
    }

    /// <summary>The floating interest on 1 for one of its periods. A margin is added after compounding.</summary>
    public Claim[] Interest(SwapPeriod period)
    {
        var index = _isOvernight
            ? FloatingPeriod.Overnight(period.Start, period.End, period.Paid, _day)
            : FloatingPeriod.Term(period.Start, period.End, period.Paid, _day);
        return Terms.MarginBp is { } marginBp and not 0
            ? [.. index, Claim.Paid(marginBp / 10_000 * period.Years, period.Paid)]
            : index;
    }

    /// <summary>
    /// A confirmation gives adjusted dates, and hides the day that they rolled from. This is the first rule that gives both,
    /// as a function from any date to that day of its month; null if none does.
    /// </summary>
    private static Func<DateOnly, DateOnly>? RollDay(DateOnly start, DateOnly end, BusinessCalendar calendar)
    {
        static Func<DateOnly, DateOnly> On(int day) => date => new(date.Year, date.Month, Math.Min(day, date.MonthEnd().Day));
        Func<DateOnly, DateOnly>[] rules =
            [On(end.Day), DateMath.MonthEnd, date => DateMath.ImmDate(date.Year, date.Month), On(start.Day)];
        return Array.Find(rules, rule =>
            new[] { start, end }.All(date => calendar.ModifiedFollowing(rule(date)) == calendar.ModifiedFollowing(date)));
    }

    private static SwapPeriod Period(DateOnly from, DateOnly to, double years, Market market, SwapConventions legs) =>
        new(from, to, market.Calendar.AddBusinessDays(to, legs.PaymentLagDays), years);
}
