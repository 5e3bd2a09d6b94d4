using CurveEngine.Bootstrapping;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

public class MarketDifferenceTests
{
    [Fact]
    public void A_complete_market_is_equivalent_to_its_unit_zeros() =>
        Assert.Null(DifferenceFromM(new ArbitrageAnalysis(M).UnitZeros()));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_bond_can_be_swapped_for_a_portfolio_that_holds_it(int bond) => Assert.Null(DifferenceFromM(Swapped(bond)));

    [Fact]
    public void Swapping_the_only_long_bond_loses_its_flows()
    {
        var difference = DifferenceFromM(Swapped(2));
        Assert.Equal(2, Swapped(2).Payoffs.Rank);
        Assert.Equal(("3", null), (difference?.Id, difference?.InSecond));
        Near(89, 89, difference?.InFirst);
    }

    [Fact]
    public void Other_state_prices_show_as_a_difference_in_price()
    {
        var difference = DifferenceFromM(HalfYearly([[105, 0, 0], [8, 108, 0], [3, 3, 103]], [96, 97, 89]));
        Assert.Equal([(new PaymentTime(0.5), 105.0)], difference?.Flows);
        Near(94, 94, difference?.InFirst);
        Near(96, 96, difference?.InSecond);
    }

    [Fact]
    public void Dates_are_aligned_before_flows_are_compared()
    {
        Assert.NotNull(DifferenceFromM(new(PayoffMatrix.Periodic(RowsOfM, 1), [94, 97, 89])));
        var withIdleDate = new PayoffMatrix([[105, 0, 0, 0], [5, 0, 105, 0], [4, 0, 4, 104]], [0.5, 0.75, 1, 1.5]);
        Assert.Null(DifferenceFromM(new(withIdleDate, [94, 97, 89])));
    }

    [Fact]
    public void A_spread_is_a_difference() => Near(93.9, 94.1, DifferenceFromM(M.WithHalfSpread(0.1))?.InSecond);

    private static MarketDifference? DifferenceFromM(QuotedMarket other) => new ArbitrageAnalysis(M).DifferenceFrom(new(other));

    private static QuotedMarket Swapped(int bond)
    {
        var (rows, prices) = (RowsOfM, new double[] { 94, 97, 89 });
        (rows[bond], prices[bond]) = ([0, 1, 0], 1943 / 2205.0);
        return HalfYearly(rows, prices);
    }
}
