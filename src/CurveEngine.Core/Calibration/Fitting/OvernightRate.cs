using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Pricing;

namespace CurveEngine.GSec;

/// <summary>
/// A deposit as the G-Sec spline reads it: a simple ACT/365 overnight rate that sets the zero rate at time 0. Its level is the
/// continuous rate of the curve's first instant.
/// </summary>
internal sealed class OvernightRate(ResolvedInstrument deposit, DateOnly curveDate, Market market)
    : ResolvedInstrument(deposit.Terms, deposit.Start, deposit.Maturity)
{
    /// <summary>Against a usual bond's 1: enough to hold its knot within about 0.001 bp.</summary>
    public const double Weight = 100;

    private const int MaxDays = 7;
    private const double InstantDays = 1.0 / 256;

    public override ClaimRatio Model { get; } = new(
        [new Claim(1, From: CurveKey.Own.On(curveDate), To: new(CurveKey.Own, curveDate.DayNumber + InstantDays)), new Claim(-1)],
        [new Claim(InstantDays / GsecSplineForm.DaysPerYear(market))]);

    /// <summary>The overnight rate, if the instrument is a deposit that ends within a week; or else the instrument.</summary>
    public static ResolvedInstrument InPlaceOf(ResolvedInstrument instrument, PricingDay day) =>
        instrument.Terms.Type == InstrumentType.Deposit && day.Spot.DaysUntil(instrument.Maturity) <= MaxDays
            ? new OvernightRate(instrument, day.CurveDate, day.Market)
            : instrument;

    public override double RateAt(double level) => 365 * (Math.Exp(level / 365) - 1);

    public override IEnumerable<Claim> Holding(double strikeLevel) => deposit.Holding(RateAt(strikeLevel));

    protected override QuoteState AtRate(double rate)
    {
        var growth = 1 + (rate / 365);
        return new(365 * Math.Log(growth), rate, 1 / growth, -1 / (365 * growth * growth));
    }

    protected override QuoteState Read(QuoteKind kind, double value, in QuoteState before) =>
        AtRate(base.Read(kind, value, before).Rate);
}
