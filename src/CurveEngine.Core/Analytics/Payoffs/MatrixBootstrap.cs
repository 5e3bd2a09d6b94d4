using MathNet.Numerics.LinearAlgebra;

namespace CurveEngine.Bootstrapping;

/// <summary>Discount factors from as many bonds as payment dates. The bonds need not mature one on each date.</summary>
public static class MatrixBootstrap
{
    /// <summary>The discount factors that reprice every bond.</summary>
    /// <param name="payoffs">A square matrix of full rank.</param>
    /// <param name="dirtyPrices">The price of one unit of each row, with accrued interest.</param>
    public static IReadOnlyList<StatePrice> Solve(PayoffMatrix payoffs, IReadOnlyList<double> dirtyPrices)
    {
        payoffs.RequireOneForEachBond(dirtyPrices.Count, "prices");
        var prices = payoffs.Ids.Zip(dirtyPrices, (id, price) => Require.Positive(price, $"bond {id}: price"));
        var factors = Invertible(payoffs).Solve(Vector<double>.Build.DenseOfEnumerable(prices));
        return [.. payoffs.Times.Zip(factors, (time, factor) => factor > 0
            ? new StatePrice(time, factor)
            : throw new InputException($"the matrix bootstrap gives discount factor {factor} at {time}, which is not positive"))];
    }

    /// <summary>The inverse matrix: row j holds the units of each bond that together pay 1 at time j alone.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> Inverse(PayoffMatrix payoffs) =>
        Invertible(payoffs).Inverse().ToRowArrays();

    private static Matrix<double> Invertible(PayoffMatrix payoffs)
    {
        var (bonds, dates) = (payoffs.Ids.Count, payoffs.Times.Count);
        if (bonds == dates && payoffs.IsComplete)
            return Matrix<double>.Build.Dense(bonds, dates, (bond, column) => payoffs[bond, column]);

        var redundant = string.Join(", ", payoffs.Space.RedundantRows.Select(row => payoffs.Ids[row.Row]));
        throw new InputException(
            $"the matrix bootstrap needs one independent bond for each date, but there are {bonds} bonds, "
            + $"{dates} payment dates, rank {payoffs.Rank}"
            + (redundant.Length > 0 ? $"; these are combinations of earlier bonds: {redundant}" : ""));
    }
}
