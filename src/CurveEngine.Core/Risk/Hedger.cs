using CurveEngine.Dates;
using MathNet.Numerics.LinearAlgebra;

namespace CurveEngine.Risk;

/// <summary>
/// Finds the trades that leave the least variance if rates wander at random along the maturities. That takes the total delta
/// away, and shares the risk between two hedges' maturities out linearly. Where a perfect hedge exists, it is that.
/// </summary>
internal static class Hedger
{
    // Standard deviations of each kind of move, where 1 is the change in the spread between two rates a year apart.
    private const double ParallelMove = 1000;
    private const double MoveBetweenCurves = 0.5;
    private const double MoveOfOneQuote = 0.01;

    // Instruments that are this close to standing in for each other share the trade.
    private const double LeastSingularShare = 1e-11;

    public static Hedge Of(RiskAnalysis analysis, Fork fork, IReadOnlyList<string> ids, CancellationToken cancellation)
    {
        if (ids.Count == 0)
            throw new InputException("a hedge needs at least one instrument");
        if (ids.CountBy(id => analysis.Curves.IdOf(id) ?? id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
            throw new InputException($"hedge {repeated} is given twice");

        var units = analysis.UnitsOf(ids, "hedge", cancellation);
        fork.Move(analysis.Curves);
        var (totals, ledger) = (fork.Totals(analysis.Portfolio), fork.Bind(units.Portfolio.Ledger));
        CurveQuote[] quotes = [.. totals.Quotes.Union(ledger.Quotes)];
        var places = quotes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        double[] UnitDeltas(Lot lot)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(ledger.BySlot);
            lot.Holding.Expose(lot.Strike ?? 0, ledger.Discounts, ledger.BySlot);
            ledger.SolveDeltas();
            var deltas = new double[quotes.Length];
            foreach (var (quote, delta) in ledger.Quotes.Zip(ledger.Deltas))
                deltas[places[quote]] = delta;
            return deltas.Any(delta => delta != 0) ? deltas : throw new InputException($"hedge {lot.Position.Id} has no risk");
        }

        double[][] perUnit = [.. units.Portfolio.Lots.Select(UnitDeltas)];
        double[] remaining = [.. totals.Deltas, .. new double[quotes.Length - totals.Deltas.Length]];
        var (exact, whole) = Solve([.. perUnit.Select(deltas => Moves(quotes, deltas))], Moves(quotes, remaining), cancellation);
        foreach (var (deltas, size) in perUnit.Zip(whole))
            VectorMath.AddScaled(deltas, size, remaining);
        return new Hedge(
            [.. ids.Select((id, k) => new HedgeTrade(analysis.Curves.IdOf(id) ?? id, whole[k], exact[k], whole[k] * perUnit[k].Sum()))],
            remaining.Sum(),
            [.. quotes.Zip(remaining, (quote, delta) => new QuoteDelta(quote.Id, quote.Curve, delta))]);
    }

    /// <summary>The change in value under each independent move of one standard deviation.</summary>
    private static double[] Moves(CurveQuote[] quotes, double[] deltas)
    {
        List<double> moves = [ParallelMove * deltas.Sum(), .. deltas.Select(delta => MoveOfOneQuote * delta)];
        double AddSteps(IEnumerable<int> places, double scale)
        {
            var (beyond, later) = (0.0, default(DateOnly?));
            foreach (var place in places.OrderByDescending(place => quotes[place].Maturity))
            {
                moves.Add(scale * beyond * Math.Sqrt(quotes[place].Maturity.YearsUntil(later ?? quotes[place].Maturity)));
                (beyond, later) = (beyond + deltas[place], quotes[place].Maturity);
            }

            return beyond;
        }

        var all = Enumerable.Range(0, quotes.Length);
        AddSteps(all, 1);
        foreach (var curve in all.GroupBy(place => quotes[place].Curve))
            moves.Add(MoveBetweenCurves * AddSteps(curve, MoveBetweenCurves));
        return [.. moves];
    }

    // Rounds the coarsest instrument first, and lets the finer ones make up for it.
    private static (double[] Exact, double[] Whole) Solve(double[][] columns, double[] portfolio, CancellationToken cancellation)
    {
        Vector<double> Padded(double[] moves) => Vector<double>.Build.Dense([.. moves, .. new double[columns.Length]]);
        double[] norms = [.. columns.Select(column => Padded(column).L2Norm())];
        var factors = Matrix<double>.Build.DenseOfColumnVectors(columns.Zip(norms, (column, norm) => Padded(column) / norm)).QR();
        var target = -factors.Q.TransposeThisAndMultiply(Padded(portfolio));

        var (exact, whole) = (new double[columns.Length], new double[columns.Length]);
        int[] order = [.. Enumerable.Range(0, columns.Length).OrderByDescending(k => norms[k])];
        for (var done = 0; done < order.Length; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            var best = LeastNorm(Matrix<double>.Build.DenseOfColumnVectors(order[done..].Select(factors.R.Column)), target);
            for (var k = 0; k < order.Length && done == 0; k++)
                exact[order[k]] = best[k] / norms[order[k]];

            var next = order[done];
            whole[next] = Math.Round(best[0] / norms[next], MidpointRounding.AwayFromZero) + 0.0;
            target -= factors.R.Column(next) * (whole[next] * norms[next]);
        }

        return (exact, whole);
    }

    private static Vector<double> LeastNorm(Matrix<double> matrix, Vector<double> target)
    {
        var svd = matrix.Svd();
        var along = svd.U.TransposeThisAndMultiply(target);
        return svd.VT.TransposeThisAndMultiply(
            svd.S.MapIndexed((k, value) => value > LeastSingularShare * svd.S[0] ? along[k] / value : 0));
    }
}
