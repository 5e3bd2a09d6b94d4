using System.Numerics.Tensors;

namespace CurveEngine.Arbitrage;

/// <summary>One purchase or sale.</summary>
/// <param name="Id">The bond.</param>
/// <param name="Units">Positive if bought, negative if sold. A unit of a dated bond is 100 of face.</param>
/// <param name="Price">The dirty price of one unit: the ask if bought, the bid if sold.</param>
public readonly record struct Trade(string Id, double Units, double Price);

/// <summary>Trades struck today. Every figure is added up from the quotes and cash flows, never taken from a solver.</summary>
public sealed class Portfolio
{
    /// <summary>With <paramref name="carry"/>, keeps the least cash that covers later shortfalls from what is owed.</summary>
    internal Portfolio(QuotedMarket market, double[] units, bool carry = false, double[]? owed = null)
    {
        var (flows, kept) = (new double[market.Payoffs.Times.Count], new double[market.Payoffs.Times.Count]);
        List<Trade> trades = [];
        foreach (var (bond, held) in units.Index().Where(holding => holding.Item != 0))
        {
            trades.Add(new(market.Payoffs.Ids[bond], held, held > 0 ? market.Prices[bond].Ceiling : market.Prices[bond].Floor));
            TensorPrimitives.MultiplyAdd(market.Payoffs.Row(bond), held, flows, flows);
            Turnover += Math.Abs(held) * TensorPrimitives.SumOfMagnitudes(market.Payoffs.Row(bond));
        }

        var keptAfter = 0.0;
        for (var column = flows.Length - 1; carry && column >= 0; column--)
        {
            var due = owed?[column] ?? 0;
            kept[column] = Math.Max(0, due + keptAfter - flows[column]);
            flows[column] = kept[column] > 0 ? due : flows[column] - keptAfter;
            keptAfter = kept[column];
        }

        (Units, Trades, Flows, CashKept) = (units, trades, flows, kept);
        CashToday = 0 - trades.Sum(trade => trade.Units * trade.Price) - kept[0];
    }

    /// <summary>The units held of every bond of the market, in its order; negative is short.</summary>
    public IReadOnlyList<double> Units { get; }

    /// <summary>The bonds that are bought or sold.</summary>
    public IReadOnlyList<Trade> Trades { get; }

    /// <summary>Sales less purchases, less the cash kept until the first date.</summary>
    public double CashToday { get; }

    /// <summary>What the portfolio costs: the opposite of <see cref="CashToday"/>.</summary>
    public double Cost => 0 - CashToday;

    /// <summary>The net cash received at each payment time, after what is kept for later.</summary>
    public IReadOnlyList<double> Flows { get; }

    /// <summary>The cash carried into each payment time from the one before, or from today. All zero without carry.</summary>
    public IReadOnlyList<double> CashKept { get; }

    /// <summary>All that the trades pay and receive later, which sets the size of rounding errors.</summary>
    internal double Turnover { get; }
}
