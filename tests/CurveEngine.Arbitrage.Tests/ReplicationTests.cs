using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

public class ReplicationTests
{
    private static readonly QuotedMarket Incomplete = HalfYearly([RowsOfM[0], RowsOfM[2]], [94, 89]);

    [Theory]
    [InlineData(new[] { 0.0, 1, 0 }, new[] { -1 / 2205.0, 1 / 105.0, 0 }, 1943 / 2205.0)]
    [InlineData(new[] { 10.0, 20, 30 }, new[] { 0.075702, 0.179487, 0.288462 }, 50.199328)]
    public void A_complete_market_replicates_at_the_value_of_the_flows(double[] flows, double[] units, double cost)
    {
        var analysis = new ArbitrageAnalysis(M);
        var replication = analysis.Replicate(flows);
        Near(units, replication.Exact?.Units);
        Near(units, replication.Cheapest?.Units);
        Near([cost, cost], [replication.Exact?.Cost ?? 0, analysis.Value(flows)]);
        Near(cost, cost, replication.Bounds);
    }

    [Fact]
    public void An_exact_replication_uses_no_redundant_bond()
    {
        var analysis = new ArbitrageAnalysis(MWithRedundantBond((10 * 94 / 105.0) + (110 * 1943 / 2205.0)));
        Assert.Equal(["1", "2"], analysis.Replicate([10, 110, 0]).Exact?.Trades.Select(trade => trade.Id));
    }

    [Fact]
    public void Spreads_turn_prices_into_ranges()
    {
        var analysis = new ArbitrageAnalysis(M.WithHalfSpread(0.1));
        Near([0.894286, 0.880181, 0.786412], analysis.DiscountFactorBounds().Select(range => range.Low));
        Near([0.896190, 0.882177, 0.788479], analysis.DiscountFactorBounds().Select(range => range.High));
        Near(105.772789, 105.991383, analysis.Replicate([10, 110, 0]).Bounds);
    }

    [Fact]
    public void An_incomplete_market_fixes_some_prices_and_bounds_the_rest()
    {
        var analysis = new ArbitrageAnalysis(Incomplete);
        Assert.Equal((ArbitrageKind.None, 2, false), (analysis.Kind, Incomplete.Payoffs.Rank, analysis.StatePricesAreUnique));
        Assert.Equal([1, 1.5], Incomplete.Payoffs.UnfixedTimes().Select(time => time.Years));
        Assert.Equal(0.895238, analysis.StatePrices[0].DiscountFactor, 1e-6);
        Near([1, 1], analysis.Replicate([109, 4, 104]).Exact?.Units);
        Near(183, 183, analysis.Replicate([109, 4, 104]).Bounds);

        var last = analysis.Replicate([0, 0, 1]);
        Assert.Null(last.Exact);
        Near(0, 0.821337, last.Bounds);
        Near([0, 4 / 104.0, 1], last.Cheapest?.Flows);
        Near(0.786905, 0.790917, new ArbitrageAnalysis(Incomplete, Carry).Replicate([0, 0, 1]).Bounds);
    }

    [Fact]
    public void What_cannot_be_bought_has_no_upper_bound()
    {
        var analysis = new ArbitrageAnalysis(new(M.Payoffs, [new(94, 94), new(97, null), new TwoWayPrice(89, null)]));
        Assert.Equal(new Replication(null, null, new(0, double.PositiveInfinity)), analysis.Replicate([0, 0, 1]));
        Near([94 / 105.0, double.PositiveInfinity, double.PositiveInfinity],
            analysis.DiscountFactorBounds().Select(range => range.High));
    }

    [Fact]
    public void A_debt_due_between_payment_dates_is_met_by_keeping_cash()
    {
        CashFlow[] debts = [new(Date("2024-03-01"), 7), new(Date("2024-09-01"), 50)];
        var bill = new Instrument("B", InstrumentType.Bill) { Maturity = Date("2024-08-08") };
        var market = QuotedMarket.FromBonds([(bill, Quote.Price(98))], Market.UsTreasury, Date("2024-02-08"))
            .WithDates(debts.Select(debt => debt.Date));
        Assert.Null(new ArbitrageAnalysis(market).Replicate(market.Payoffs.AmountsOf(debts)).Cheapest);

        var cheapest = new ArbitrageAnalysis(market, Carry).Replicate(market.Payoffs.AmountsOf(debts)).Cheapest;
        Assert.Equal(7 + 49, cheapest?.Cost ?? 0, 1e-9);
        Near([7, 0, 50], cheapest?.CashKept);
        Near([7, 0, 50], cheapest?.Flows);
    }

    [Fact]
    public void A_bond_is_worth_its_zeros()
    {
        var zeros = new ArbitrageAnalysis(M).SplitIntoZeros("2");
        Assert.Equal([5, 105], zeros.Select(zero => zero.Amount));
        Assert.Equal(97, zeros.Sum(zero => zero.Amount * zero.Price.DiscountFactor), 1e-10);
    }

    [Fact]
    public void A_target_of_the_wrong_length_is_refused() => Assert.Contains(
        "2 cash flows, but there are 3", Assert.Throws<InputException>(() => new ArbitrageAnalysis(M).Replicate([1, 2])).Message);
}
