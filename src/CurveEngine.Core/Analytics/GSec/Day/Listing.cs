using CurveEngine.Bonds;
using CurveEngine.Instruments;

namespace CurveEngine.GSec;

/// <summary>
/// A security that is alive on the day, with what it did. <paramref name="Bond"/> is null for a floater or a linker.
/// </summary>
internal sealed record Listing(Security Security, SettledBond? Bond, Trade[] Trades, BookSnapshot[] Quotes)
{
    public string Id => Security.Id;

    public int Year => Security.Maturity.Year;

    public bool IsPlainBond => Security.Type == SecurityType.Bond;

    /// <summary>Over both venues.</summary>
    public Turnover Turnover { get; } = Turnover.Of(Trades);

    /// <summary>The price and the yield of a quote. Where one cannot be turned into the other, only the given one.</summary>
    public (double? Price, double? YieldPct) At(Quote quote, string origin)
    {
        try
        {
            return Bond?.Measure(quote) is { } measures ? (measures.Clean, measures.YieldPct)
                : quote.Kind == QuoteKind.Price ? (quote.Value, null)
                : (null, quote.Value);
        }
        catch (InputException error)
        {
            throw new InputException($"{Id}, {origin}: {error.Message}", error);
        }
    }
}
