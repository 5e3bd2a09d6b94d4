using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Core.Tests.Risk;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Pricing;

namespace CurveEngine.Core.Tests.Calibration;

/// <summary>Claims on three curves: a six-month index, quoted as a spread to three-month LIBOR and discounted on SOFR.</summary>
public class LinkedCurveTests
{
    private static readonly Market SixMonth = new(
        "usd-6m",
        Market.UsdLibor.Calendar,
        settlementDays: 2,
        new SwapConventions(
            new RateIndex("6M", "USD", Tenor.FromMonths(6), DayCount.Actual360, BusinessCalendar.London) { FixingLagDays = 2 },
            new LegConventions(6, DayCount.Thirty360)));

    private static readonly QuoteSet Spreads = QuoteSet.Of(SixMonth, "2021-11-02", "X2,swap,2Y,0.08", "X5,swap,5Y,0.11");

    [Theory]
    [InlineData(Interpolation.LogLinear)]
    [InlineData(Interpolation.CubicZero)]
    public void A_basis_quote_becomes_the_gap_between_two_par_rates(Interpolation interpolation)
    {
        var calibrator = Calibrator(Spreads.With(interpolation));
        calibrator.Refit();
        calibrator.ShiftQuote("S3Y", 40);
        calibrator.ShiftQuote("ED#6", -25);

        var (longer, shorter) = (calibrator.Fit("usd-6m"), calibrator.Fit("libor").Curve);
        Assert.All(longer.Instruments, one => Assert.Equal(0, one.ErrorBp, 1e-7));
        foreach (var (years, spreadPct) in new[] { (2, 0.08), (5, 0.11) })
        {
            var tenor = Tenor.FromYears(years);
            Assert.Equal(spreadPct, longer.Curve.ParRatePct(tenor) - shorter.ParRatePct(tenor), 1e-10);
        }
    }

    [Fact]
    public void Deltas_reach_all_three_curves_and_match_bump_and_refit()
    {
        var calibrator = Calibrator(Spreads);
        var pricer = Desk.Pricer(calibrator, Desk.Swap("held", null, "4Y", 1e8, 5) with { Curve = "usd-6m" });
        var deltas = pricer.Totals().QuoteDeltas.ToDictionary(quote => quote.Id, quote => quote.DeltaPerBp);

        foreach (var id in new[] { "X5", "ED#6", "S3Y" })
        {
            var bumped = (Desk.Bumped(pricer, calibrator, (id, 0.1)) - Desk.Bumped(pricer, calibrator, (id, -0.1))) / 0.2;
            Assert.InRange(Math.Abs(bumped), 10, 1e5);
            Assert.Equal(bumped, deltas[id], 1e-3);
        }
    }

    [Fact]
    public void A_key_that_no_curve_is_linked_for_gives_no_curve()
    {
        var calibrator = Calibrator(Spreads, linksLibor: false);
        Assert.Contains(
            "no curve is linked that gives the forwards of LIBOR",
            Assert.Throws<CalibrationException>(() => calibrator.Fit("usd-6m")).Message);
    }

    private static CurveCalibrator Calibrator(QuoteSet spreads, bool linksLibor = true)
    {
        var (others, day) = (MadeUpMarkets.Layout("discounted"), spreads.Day);
        CurveLink<string>[] links = [new(SixMonth.DiscountKey, "sofr"), new(Market.UsdLibor.ForwardKey, "libor")];
        var calibrator = new CurveCalibrator(
        [
            new ResolvedCurve(spreads.Definition, day, terms => new BasisSwap(
                Swap.Of(terms, new(SixMonth, day)), Swap.Of(terms, new(Market.UsdLibor, day))))
            {
                Links = linksLibor ? links : links[..1],
            },
            .. others.Select(set => new ResolvedCurve(set.Definition, day)),
        ]);
        calibrator.SetQuotes(others.Append(spreads).SelectMany(set => set.Quotes));
        return calibrator;
    }

    /// <summary>One floating leg less the other, over the annuity of the fixed leg that they share.</summary>
    private sealed class BasisSwap(Swap own, Swap other) : ResolvedInstrument(own.Terms, own.Start, own.Maturity)
    {
        public override ClaimRatio Model { get; } =
            new([.. own.Model.Numerator, .. other.Model.Numerator.Select(claim => claim.Times(-1))], own.Model.Denominator);
    }
}
