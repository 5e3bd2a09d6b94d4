using System.Numerics.Tensors;

namespace CurveEngine.Arbitrage;

/// <summary>Checks the solver's answers against the quotes. One that fails is an error, never a verdict.</summary>
internal static class Verification
{
    /// <summary>How far, relative to the amounts added up, a sum may miss through rounding.</summary>
    public const double Rounding = 1e-12;

    /// <summary>How far, relative to a bond's face, the solver's factors may miss its quote.</summary>
    public const double SolverAccuracy = 1e-9;

    /// <summary>Requires the trades to be on quoted sides, to cost at most that, and to pay at least what is owed.</summary>
    public static Portfolio Verified(this Portfolio portfolio, double maxCost, double slack, double[]? owed = null)
    {
        if (!double.IsFinite(portfolio.Cost) || portfolio.Cost > maxCost + slack)
            throw new SolverException($"its portfolio costs {portfolio.Cost}, not {maxCost}");
        foreach (var (column, flow) in portfolio.Flows.Index())
        {
            if (!(flow >= (owed?[column] ?? 0) - slack))
                throw new SolverException($"its portfolio pays {flow} on date {column + 1}, not {owed?[column] ?? 0}");
        }

        return portfolio;
    }

    /// <summary>Requires the factors to value every bond within its quote, give or take a gain of the tolerance.</summary>
    public static double[] Verified(this double[] factors, QuotedMarket market, ArbitrageOptions options)
    {
        foreach (var (bond, quote) in market.Prices.Index().Where(quote => quote.Item.Size > 0))
        {
            var value = TensorPrimitives.Dot(market.Payoffs.Row(bond), factors);
            var slack = (options.Tolerance / quote.Size) + (SolverAccuracy * market.FaceOf(bond));
            if (!(value >= quote.Floor - slack && value <= quote.Ceiling + slack))
                throw new SolverException($"its discount factors misprice bond {market.Payoffs.Ids[bond]}, at {value}");
        }

        foreach (var (column, factor) in factors.Index())
        {
            var max = !options.Carry ? double.PositiveInfinity : column == 0 ? 1 : factors[column - 1];
            if (!(factor >= -SolverAccuracy && factor <= max + SolverAccuracy))
                throw new SolverException($"its discount factor at {market.Payoffs.Times[column]} is {factor}");
        }

        return factors;
    }
}
