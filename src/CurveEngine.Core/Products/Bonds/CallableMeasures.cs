using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Bonds;

/// <summary>A callable bond at one price, measured to maturity and to its first call. The call option is not valued.</summary>
public sealed record CallableMeasures
{
    private CallableMeasures(BondMeasures toMaturity, BondMeasures toCall, DateOnly callDate) =>
        (ToMaturity, ToCall, CallDate) = (toMaturity, toCall, callDate);

    /// <summary>Yield and risk if the bond is never called.</summary>
    public BondMeasures ToMaturity { get; }

    /// <summary>Yield and risk if it is redeemed at 100 on <see cref="CallDate"/>.</summary>
    public BondMeasures ToCall { get; }

    /// <summary>The first call date or, once that has passed, the next coupon date.</summary>
    public DateOnly CallDate { get; }

    /// <summary>Whether the clean price is above par, where the market quotes the yield to call.</summary>
    public bool IsQuotedToCall => ToMaturity.Clean > 100;

    /// <summary>The measures that the market quotes: to call above par, and to maturity otherwise.</summary>
    public BondMeasures Quoted => IsQuotedToCall ? ToCall : ToMaturity;

    /// <summary>The measures with the lower yield: to call or to maturity.</summary>
    public BondMeasures ToWorst => ToCall.YieldPct < ToMaturity.YieldPct ? ToCall : ToMaturity;

    /// <summary>Measures a bond that has a <see cref="Instrument.CallDate"/>, from its clean price or its quoted yield.</summary>
    public static CallableMeasures Of(
        Instrument terms, Market market, DateOnly settle, Quote quote, QuoteSide side = QuoteSide.Mid,
        YieldConvention? convention = null)
    {
        var firstCall = terms.Validated().CallDate ?? throw new InputException("callable, but call_date is missing");
        if (!terms.IsCouponBond)
            throw new InputException($"call_date is given, but a {Names.Of(terms.Type)} cannot be called");

        var plain = terms with { IsCallable = false, CallDate = null };
        var held = new SettledBond(plain, market, settle, convention);
        var called = new SettledBond(plain, market, settle, convention, firstCall);
        var cleanToCall = called.Measure(quote, side).Clean;
        var price = Quote.Price(cleanToCall > 100 ? cleanToCall : held.Measure(quote, side).Clean);
        return new(held.Measure(price), called.Measure(price), called.Maturity);
    }
}
