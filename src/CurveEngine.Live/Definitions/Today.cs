using CurveEngine.Markets;

namespace CurveEngine.Live;

/// <summary>The trading day of every market: the first day, until the last roll lies past it.</summary>
internal sealed record Today(TradingDay? FirstDay, long? RolledUnixNs)
{
    /// <summary>The engine's setting, which decides with the day what a curve's definition resolves to.</summary>
    public int ProvisionalFixingDays { get; init; }

    public TradingDay In(Market market) =>
        (FirstDay, RolledUnixNs is { } time ? market.TradeDateAt(time) : (DateOnly?)null) switch
        {
            (var first, { } date) when first is null || date > first.TradeDate(market) => TradingDay.Traded(date),
            ({ } first, _) => first,
            _ => throw new InvalidOperationException("The engine has neither a first day nor a time."),
        };
}
