using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>A deposit or a FRA: one period of simple ACT/360 interest. Tenors of both its ends count from spot.</summary>
internal sealed class SimpleRatePeriod(Instrument terms, DateOnly start, DateOnly end, DateOnly curveDate)
    : ResolvedInstrument(terms, start, end)
{
    public double Years => DateMath.Actual360(Start, Maturity);

    public override ClaimRatio Model => new([Claim.Growth(1, Start, Maturity), new Claim(-1)], [new Claim(Years)]);

    public static SimpleRatePeriod Of(Instrument terms, PricingDay day)
    {
        if (terms is { Type: InstrumentType.Fra, Start: null })
            throw new InputException("a FRA needs its start, as in 3x6");
        if (terms.MarginBp is not (null or 0))
            throw new InputException($"margin_bp is given, but a {Names.Of(terms.Type)} takes none; include it in the rate");
        terms.RequireDayCount(DayCountNames.Actual360);

        var (spot, calendar) = (terms.Settle ?? day.Spot, day.Market.Calendar);
        var start = terms.Start is { } given ? calendar.Advance(spot, given) : spot;
        var end = calendar.Advance(spot, terms.RequireMaturity());
        var curveDate = day.Day.CurveDate(day.Market);
        if (end <= start)
            throw new InputException($"it ends on {end:O}, on or before its start {start:O}");
        if (end <= curveDate || (terms.Type == InstrumentType.Fra && start < curveDate))
            throw new InputException($"it was settled on {(terms.Type == InstrumentType.Fra ? start : end):O}");
        return new SimpleRatePeriod(terms, start, end, curveDate);
    }

    /// <summary>
    /// A lender has the repayment, less the principal if that is yet to be paid. A FRA exchanges the interest alone.
    /// </summary>
    public override IEnumerable<Claim> Holding(double strikeLevel)
    {
        yield return Claim.Paid(1 + (strikeLevel * Years), Maturity);
        if (Terms.Type == InstrumentType.Fra)
            yield return Claim.Growth(-1, Start, Maturity, Maturity);
        else if (Start > curveDate)
            yield return Claim.Paid(-1, Start);
    }
}
