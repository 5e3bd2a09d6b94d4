namespace CurveEngine.Instruments;

/// <summary>A holding of one instrument.</summary>
/// <param name="Id">The instrument's id.</param>
/// <param name="Size">
/// Signed: a security's face, a number of futures contracts, a cash flow's amount, or the notional of a deposit, FRA or swap,
/// where positive receives the fixed rate.
/// </param>
public sealed record Position(string Id, double Size)
{
    /// <summary>The terms, where no curve has an instrument with this id.</summary>
    public Instrument? Terms { get; init; }

    /// <summary>The agreed rate of a deposit, FRA or swap. If absent, it is struck at the fair rate when first valued.</summary>
    public double? FixedRatePct { get; init; }

    /// <summary>The price that a future's gain is counted from. If absent, its price when first valued.</summary>
    public double? TradePrice { get; init; }

    /// <summary>The curve that values it, if not the one that holds its id or the portfolio's own.</summary>
    public string? Curve { get; init; }

    /// <summary>The ISO code of its currency, if known. It is unpriced on a curve in another.</summary>
    public string? Currency { get; init; }

    /// <summary>A label to group positions by.</summary>
    public string? Book { get; init; }
}
