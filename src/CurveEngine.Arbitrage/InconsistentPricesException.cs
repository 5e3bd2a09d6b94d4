namespace CurveEngine.Arbitrage;

/// <summary>A value, a bound or a comparison was asked of a market that has an arbitrage.</summary>
public sealed class InconsistentPricesException : Exception
{
    internal InconsistentPricesException(Portfolio portfolio)
        : base($"prices are inconsistent: an arbitrage of {portfolio.Trades.Count} trades pays {portfolio.CashToday:G6} today "
            + $"and {portfolio.Flows.Sum():G6} later") => Portfolio = portfolio;

    /// <summary>The arbitrage.</summary>
    public Portfolio Portfolio { get; }
}
