using CurveEngine.Curves;
using CurveEngine.Pricing;

namespace CurveEngine.Calibration;

/// <summary>One quote against a curve.</summary>
public sealed record FittedInstrument
{
    internal FittedInstrument(ResolvedInstrument instrument, in QuoteState quote, DiscountCurve curve)
    {
        var level = instrument.LevelOn(curve);
        (Id, Maturity, ErrorBp) = (instrument.Terms.Id, instrument.Maturity, (quote.Level - level) / quote.LevelPerBp);
        Price = quote.Kind == Instruments.QuoteKind.Price ? quote.Quoted : instrument.PriceAt(quote.Level);
        ModelPrice = instrument.PriceAt(level);
        YieldPct = instrument.PriceAt(level) is null ? quote.Quoted : 100 * quote.Rate;
        ModelYieldPct = 100 * instrument.RateAt(level);
    }

    /// <summary>The instrument's id.</summary>
    public string Id { get; }

    /// <summary>The end of its last period.</summary>
    public DateOnly Maturity { get; }

    /// <summary>The market's clean or futures price; null for what has only a rate.</summary>
    public double? Price { get; }

    /// <summary>The same on the curve.</summary>
    public double? ModelPrice { get; }

    /// <summary>The market's yield or rate.</summary>
    public double YieldPct { get; }

    /// <summary>The same on the curve.</summary>
    public double ModelYieldPct { get; }

    /// <summary>
    /// How rich the market is: its price less the model's, over its price times modified duration. For a rate, the model's less
    /// the market's.
    /// </summary>
    public double ErrorBp { get; }
}
