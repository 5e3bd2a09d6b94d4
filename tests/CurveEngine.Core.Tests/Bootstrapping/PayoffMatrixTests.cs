using CurveEngine.Bootstrapping;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class PayoffMatrixTests
{
    [Fact]
    public void Dated_bonds_share_their_columns()
    {
        var payoffs = PayoffMatrix.Of(
            [Treasury(Terms(4, "2025-02-15"), "2024-02-15"), Treasury(Terms(6, "2024-08-15") with { Id = "Y" }, "2024-02-15")]);
        Assert.Equal([new(182 / 365.0, Date("2024-08-15")), new(366 / 365.0, Date("2025-02-15"))], payoffs.Times);
        Assert.Equal([2, 102, 103, 0], new[] { payoffs[0, 0], payoffs[0, 1], payoffs[1, 0], payoffs[1, 1] });
        Assert.Equal([0, 3], payoffs.AmountsOf([new(Date("2025-02-15"), 1), new(Date("2025-02-15"), 2)]));
        Assert.Contains("2025-02-16", Refusal(() => payoffs.AmountsOf([new(Date("2025-02-16"), 1)])));
    }

    [Theory]
    [InlineData(1e-6, 2)]
    [InlineData(1e-9, 1)]
    public void Singular_values_count_down_to_a_ten_billionth_of_the_largest(double small, int rank) =>
        Assert.Equal(rank, PayoffMatrix.Periodic([[100, 0], [0, small]], 1).Rank);

    [Fact]
    public void Rows_that_are_dependent_only_together_still_show_a_redundant_one()
    {
        var payoffs = PayoffMatrix.Periodic([[1e-6, 0], [1, 1e-6]], 1);
        Assert.Equal(1, payoffs.Rank);
        Assert.Single(payoffs.Space.RedundantRows);
    }

    [Fact]
    public void A_product_of_thin_matrices_has_their_rank_and_its_redundant_rows_add_up()
    {
        var random = new Random(9);
        for (var count = 0; count < 100; count++)
        {
            var (rank, columns) = (random.Next(1, 8), random.Next(8, 14));
            double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
            double[] Mix(double[] units, double[][] rows) =>
                [.. Enumerable.Range(0, columns).Select(column => units.Zip(rows, (held, row) => held * row[column]).Sum())];
            double[][] basis = [.. Enumerable.Range(0, rank).Select(_ => Draw(columns))];
            double[][] rows = [.. Enumerable.Range(0, 10).Select(_ => Mix(Draw(rank), basis))];

            var payoffs = PayoffMatrix.Periodic(rows, 1);
            Assert.Equal(rank, payoffs.Rank);
            Assert.Equal(Enumerable.Range(rank, 10 - rank), payoffs.Space.RedundantRows.Select(row => row.Row));
            foreach (var (row, units) in payoffs.Space.RedundantRows)
                Assert.Equal(rows[row], Mix(units, rows), (first, second) => Math.Abs(first - second) < 1e-9);
        }
    }

    [Fact]
    public void A_malformed_matrix_is_refused_with_its_sizes_or_values()
    {
        Assert.Contains("0 bonds and 0 payment dates", Refusal(() => PayoffMatrix.Periodic([], 1)));
        Assert.Contains("0 bonds and 0 payment dates", Refusal(() => PayoffMatrix.Of([])));
        Assert.Contains("bond 2 has 1 cash flows, but there are 2", Refusal(() => PayoffMatrix.Periodic([[1, 2], [3]], 1)));
        Assert.Contains("bond 1: cash flow NaN at 2 years", Refusal(() => PayoffMatrix.Periodic([[1, double.NaN]], 1)));
        Assert.Contains("1 years follows 2 years", Refusal(() => new PayoffMatrix([[1, 2]], [2, 1])));
        Assert.Contains("payment time 0", Refusal(() => new PayoffMatrix([[1, 2]], [0, 1])));
        Assert.Contains("id A names more", Refusal(() => PayoffMatrix.Periodic([[1], [2]], 1, ["A", "A"])));
        Assert.Contains("2 bonds, but 1 ids", Refusal(() => PayoffMatrix.Periodic([[1], [2]], 1, ["A"])));
    }

    private static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;
}
