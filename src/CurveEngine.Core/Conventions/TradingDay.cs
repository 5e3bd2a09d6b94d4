namespace CurveEngine.Markets;

/// <summary>The day on which prices are taken: when trades are struck, and when they settle.</summary>
public sealed record TradingDay
{
    private TradingDay(DateOnly? tradeDate, DateOnly? settlementDate) =>
        (GivenTradeDate, GivenSettlementDate) = (tradeDate, settlementDate);

    internal DateOnly? GivenTradeDate { get; }

    internal DateOnly? GivenSettlementDate { get; }

    /// <summary>A trade date. Settlement follows from each market, unless it is given too.</summary>
    public static TradingDay Traded(DateOnly tradeDate, DateOnly? settlementDate = null)
    {
        if (settlementDate is { } settle && Require.Supported(settle, "settlement date") < tradeDate)
            throw new InputException($"settlement date {settle:O} is before the trade date {tradeDate:O}");
        return new(Require.Supported(tradeDate, "trade date"), settlementDate);
    }

    /// <summary>A settlement date. The trade date is counted back from it in each market.</summary>
    public static TradingDay Settled(DateOnly settlementDate) => new(null, Require.Supported(settlementDate, "settlement date"));

    /// <summary>The trade date in that market.</summary>
    public DateOnly TradeDate(Market market) => GivenTradeDate ?? market.TradeDate(SettlementDate(market));

    /// <summary>The settlement or spot date in that market.</summary>
    public DateOnly SettlementDate(Market market) =>
        GivenSettlementDate ?? market.SettlementDate(GivenTradeDate.GetValueOrDefault());

    /// <summary>
    /// The date on which that market's discount factor is 1: settlement for bonds and dollar LIBOR, and else the trade date.
    /// </summary>
    public DateOnly CurveDate(Market market) => market.IsCurveDatedOnTrade ? TradeDate(market) : SettlementDate(market);
}
