using CurveEngine.Calibration;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Live;

/// <summary>A published value of a market's index. It adds to, or corrects, every curve of that market.</summary>
internal sealed record Fixing(string Market, DateOnly Date, double RatePct)
{
    private static string IndexNames =>
        string.Join(", ", Markets.Market.All.Reverse().Select(market => market.Index).OfType<RateIndex>());

    /// <summary>What a tick with a fixing date says, or an <see cref="InputException"/>.</summary>
    public static Fixing Of(in Tick tick, Definitions known)
    {
        var (date, ratePct) =
            (tick.FixingDate.GetValueOrDefault(), tick.Quote?.Value ?? throw new InputException("the fixing has no rate"));
        var market = MarketOfIndex(tick.Id, known);
        _ = Fixings.None.With(date, ratePct);
        return new(market.Name, date, ratePct);
    }

    public Definitions ApplyTo(Definitions before) => before with
    {
        FixingsPct = before.FixingsPct.SetItem((Market, Date), RatePct),
        Curves = before.Curves.ConvertAll(
            curve => IsNewTo(curve) ? curve with { Fixings = curve.Fixings.With(Date, RatePct) } : curve),
    };

    private static Market MarketOfIndex(string id, Definitions known) =>
        known.Curves.Find(curve => curve.Name == id && curve.Market.Swaps is not null)?.Market
        ?? Markets.Market.All.FirstOrDefault(market => market.Index is { } index
            && (id.Equals(market.Name, StringComparison.OrdinalIgnoreCase)
                || id.Equals(index.Name, StringComparison.OrdinalIgnoreCase)))
        ?? throw new InputException($"unknown index: a fixing's id is {IndexNames}, or the name of such a market or curve");

    private bool IsNewTo(CurveDefinition curve) =>
        curve.Market.Name == Market && !(curve.Fixings.RatesPct.TryGetValue(Date, out var known) && known == RatePct);
}
