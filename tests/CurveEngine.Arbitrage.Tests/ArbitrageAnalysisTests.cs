using CurveEngine.Bootstrapping;
using CurveEngine.Rates;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

public class ArbitrageAnalysisTests
{
    [Fact]
    public void A_complete_market_has_unique_state_prices()
    {
        var analysis =
            new ArbitrageAnalysis(new(PayoffMatrix.Periodic([[105, 0, 0], [8, 108, 0], [3, 3, 103]], 1), [96, 97, 89]));
        Assert.Equal(ArbitrageKind.None, analysis.Kind);
        Assert.True(analysis.Market.Payoffs.IsComplete && analysis.StatePricesAreUnique);
        Near([32 / 35.0, 3139 / 3780.0, 21109 / 25956.0], analysis.StatePrices.Select(price => price.DiscountFactor), 1e-12);
        Near([0.09375, 0.204205, 0.229618], analysis.StatePrices.Select(price => price.ReturnPct / 100));
        Near([9.165007, 9.510174, 7.010169], analysis.StatePrices.Select(ZeroPct));
        Near([10.818511, 11.474253], [ZeroPct(new(new(1), 0.9)), ZeroPct(new(new(2), 0.8))]);
    }

    [Fact]
    public void Half_yearly_returns_are_annualised()
    {
        var prices = new ArbitrageAnalysis(M).StatePrices;
        Near([94 / 105.0, 1943 / 2205.0, 180577 / 229320.0], prices.Select(price => price.DiscountFactor), 1e-12);
        Near([0.117021, 0.134843, 0.269929], prices.Select(price => price.ReturnPct / 100));
        Near([23.404255, 13.058023, 16.582400], prices.Select(ZeroPct));
        var yield = InterestRate.YieldOf([(0.5, 5), (1, 105)], 97, Compounding.Semiannual);
        Near([13.302518, 0.137449], [yield.Pct, yield.Growth(1) - 1]);
    }

    [Theory]
    [InlineData(106.5, 1, 0.589827)]
    [InlineData(105, -1, 0.841991)]
    public void A_mispriced_redundant_bond_is_a_strong_arbitrage(double price, int sign, double cash)
    {
        var analysis = new ArbitrageAnalysis(MWithRedundantBond(price));
        Assert.Equal(ArbitrageKind.Strong, analysis.Kind);
        Assert.Equal(cash, AssertNeverPaysOut(analysis), 1e-6);
        Near([sign * 0.043290, sign, 0, sign * -0.954545], analysis.Portfolio?.Units);
        Near([0, 0, 0], analysis.Portfolio?.Flows);
        Assert.Empty(analysis.StatePrices);
    }

    [Fact]
    public void A_gap_inside_the_spreads_is_no_arbitrage()
    {
        var market = MWithBidsAndAsks(105.95, 106.05);
        Assert.Equal(ArbitrageKind.None, new ArbitrageAnalysis(market).Kind);
        Assert.False(new ArbitrageAnalysis(market).StatePricesAreUnique);
        Assert.Equal(0.112554, AssertNeverPaysOut(new(market.AtMid())), 1e-6);
    }

    [Fact]
    public void An_arbitrage_buys_at_the_ask_and_sells_at_the_bid()
    {
        var analysis = new ArbitrageAnalysis(MWithBidsAndAsks(106.45, 106.55));
        Assert.Equal(0.437771, AssertNeverPaysOut(analysis), 1e-6);
        Near([0.043290, 1, 0, -0.954545], analysis.Portfolio?.Units);
        Near([94.1, 97.1, 106.45], analysis.Portfolio?.Trades.Select(trade => trade.Price));
    }

    [Theory]
    [InlineData(9, ArbitrageKind.Strong, 0.5)]
    [InlineData(9.5, ArbitrageKind.Weak, 0)]
    public void A_negative_state_price_is_strong_and_a_zero_one_weak(double price, ArbitrageKind kind, double cash)
    {
        var analysis = new ArbitrageAnalysis(HalfYearly([[100, 0], [10, 110]], [95, price]));
        Assert.Equal(kind, analysis.Kind);
        Assert.Equal(cash, AssertNeverPaysOut(analysis), 1e-6);
        Near([-0.1, 1], analysis.Portfolio?.Units);
        Near([0, 110], analysis.Portfolio?.Flows);
    }

    [Fact]
    public void A_negative_forward_is_an_arbitrage_only_with_carry()
    {
        var market = HalfYearly([[100, 0], [0, 100]], [95, 96]);
        Assert.Equal(ArbitrageKind.None, new ArbitrageAnalysis(market).Kind);
        var analysis = new ArbitrageAnalysis(market, Carry);
        Assert.Equal(1, AssertNeverPaysOut(analysis), 1e-9);
        Near([1, -1], analysis.Portfolio?.Units);
        Near([0, 100], analysis.Portfolio?.CashKept);
    }

    [Fact]
    public void A_negative_rate_is_an_arbitrage_only_with_carry()
    {
        var market = HalfYearly([[100]], [101]);
        Assert.Equal(1.01, new ArbitrageAnalysis(market).Value([1]), 1e-12);
        Assert.Equal(1, AssertNeverPaysOut(new(market, Carry)), 1e-9);
    }

    [Theory]
    [InlineData(null, 106.55, 1)]
    [InlineData(106.45, 106.55, 0)]
    public void A_bond_that_cannot_be_sold_may_be_dear(double? bid, double ask, double size) =>
        Assert.Equal(ArbitrageKind.None, new ArbitrageAnalysis(MWithBidsAndAsks(bid, ask, size)).Kind);

    [Fact]
    public void A_size_limits_the_gain() =>
        Assert.Equal(0.5 * (106.45 - 105.991383), AssertNeverPaysOut(new(MWithBidsAndAsks(106.45, 106.55, size: 0.5))), 1e-6);

    [Fact]
    public void A_gain_within_the_tolerance_still_leaves_state_prices_and_bounds()
    {
        var analysis = new ArbitrageAnalysis(MWithRedundantBond(105.883), new() { Tolerance = 0.01 });
        Assert.Equal(ArbitrageKind.None, analysis.Kind);
        Near([0.895238, 0.881179, 0.787445], analysis.DiscountFactorBounds().Select(range => range.High), 1e-4);
        Assert.Equal(105.8825, analysis.Replicate([10, 110, 0]).Cheapest?.Cost ?? 0, 1e-3);
    }

    [Fact]
    public void Inconsistent_prices_give_no_values_and_show_their_arbitrage()
    {
        var analysis = new ArbitrageAnalysis(MWithRedundantBond(106.5));
        Func<object?>[] questions =
        [
            () => analysis.Value([1, 0, 0]), analysis.DiscountFactorBounds, () => analysis.Replicate([1, 0, 0]),
            analysis.UnitZeros, () => analysis.SplitIntoZeros("1"), () => new ArbitrageAnalysis(M).DifferenceFrom(analysis),
        ];
        Assert.All(questions, ask => Assert.Same(analysis.Portfolio, Assert.Throws<InconsistentPricesException>(ask).Portfolio));
    }

    [Fact]
    public void An_answer_that_does_not_add_up_is_a_solver_failure()
    {
        Assert.Contains(
            "pays -105", Assert.Throws<SolverException>(() => new Portfolio(M, [-1, 0, 0]).Verified(0, 1e-9)).Message);
        Assert.Contains("costs 94", Assert.Throws<SolverException>(() => new Portfolio(M, [1, 0, 0]).Verified(0, 1e-9)).Message);
        Assert.Contains("bond 1", Assert.Throws<SolverException>(() => new[] { 0.9, 0.8, 0.7 }.Verified(M, new())).Message);
    }

    private static double ZeroPct(StatePrice price) => price.ZeroRate(Compounding.Semiannual).Pct;

    private static QuotedMarket MWithBidsAndAsks(double? bid, double? ask, double size = 1) =>
        new(MWithRedundantBond(0).Payoffs, [.. M.WithHalfSpread(0.1).Prices, new(bid, ask, size)]);
}
