using CurveEngine.Bootstrapping;
using CurveEngine.Rates;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bootstrapping;

public class MatrixBootstrapTests
{
    [Fact]
    public void A_bond_is_valued_on_the_curve_and_not_at_anothers_yield()
    {
        var payoffs = PayoffMatrix.Periodic([[102.5, 0], [3, 103]], 0.5);
        var prices = MatrixBootstrap.Solve(payoffs, [100, 100]);
        Near([0.975610, 0.942458], prices.Select(price => price.DiscountFactor));
        Near([5, 6.015075], prices.Select(price => price.ZeroRate(Compounding.Semiannual).Pct));

        var value = (4 * prices[0].DiscountFactor) + (104 * prices[1].DiscountFactor);
        Assert.Equal(101.918068, value, 1e-6);
        Assert.Equal(5.995263, InterestRate.YieldOf([(0.5, 4), (1, 104)], value, Compounding.Semiannual).Pct, 1e-6);
        var inverse = MatrixBootstrap.Inverse(payoffs);
        Near([0.009472, 1.009709], inverse[0].Zip(inverse[1], (first, second) => (4 * first) + (104 * second)));
    }

    [Fact]
    public void The_inverse_holds_the_portfolio_of_each_date()
    {
        var payoffs =
            PayoffMatrix.Periodic([[1, 0, 0, 0], [0, 1, 0, 0], [0.04, 0.04, 1.04, 0], [0.045, 0.045, 0.045, 1.045]], 0.5);
        var prices = MatrixBootstrap.Solve(payoffs, [0.95959, 0.91851, 0.98857, 1.00127]);
        Near([0.959590, 0.918510, 0.878313, 0.839456], prices.Select(price => price.DiscountFactor));
        Near([8.422347, 8.683471, 8.839903, 8.944299], prices.Select(price => price.ZeroRate(Compounding.Semiannual).Pct));
        Near([-0.038462, -0.038462, 0.961538, 0], MatrixBootstrap.Inverse(payoffs)[2]);
        Near([-0.041406, -0.041406, -0.041406, 0.956938], MatrixBootstrap.Inverse(payoffs)[3]);
    }

    [Fact]
    public void Two_bonds_of_one_maturity_fix_two_dates_at_negative_rates_too()
    {
        var payoffs = PayoffMatrix.Periodic([[2, 102], [8, 108]], 1);
        var prices = MatrixBootstrap.Solve(payoffs, [(2 * 1.01) + (102 * 1.03), (8 * 1.01) + (108 * 1.03)]);
        Near([1.01, 1.03], prices.Select(price => price.DiscountFactor));
    }

    [Fact]
    public void A_real_table_has_too_few_bonds()
    {
        var bonds = Rows("samples/treasury-2003-08-28.csv")
            .ConvertAll(row => Treasury(Terms(Number(row["coupon"]), row["maturity"]) with { Id = row["id"] }, "2003-08-28"));
        Assert.Contains("33 bonds, 59 payment dates, rank 31", Refusal(() => MatrixBootstrap.Inverse(PayoffMatrix.Of(bonds))));
    }

    [Fact]
    public void A_singular_matrix_names_the_redundant_bond() => Assert.EndsWith(
        "2 bonds, 2 payment dates, rank 1; these are combinations of earlier bonds: B",
        Refusal(() => MatrixBootstrap.Solve(PayoffMatrix.Periodic([[5, 105], [10, 210]], 1, ["A", "B"]), [99, 198])));

    [Fact]
    public void Prices_that_give_no_curve_are_refused()
    {
        var payoffs = PayoffMatrix.Periodic([[100, 0], [10, 110]], 1);
        Assert.Matches(@"-0\.004545\d* at 2 years", Refusal(() => MatrixBootstrap.Solve(payoffs, [95, 9])));
        Assert.Contains("bond 2: price NaN", Refusal(() => MatrixBootstrap.Solve(payoffs, [95, double.NaN])));
        Assert.Contains("2 bonds, but 1 prices", Refusal(() => MatrixBootstrap.Solve(payoffs, [95])));
    }

    private static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

    private static void Near(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= 1e-6);
}
