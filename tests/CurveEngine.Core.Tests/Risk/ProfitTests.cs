using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class ProfitTests
{
    [Fact]
    public void Within_a_day_all_profit_is_the_curves_move()
    {
        var curves = Desk.Curves(Desk.Treasuries, MadeUpMarkets.Sofr);
        var pricer = Desk.Pricer(curves, [.. Desk.Securities, .. Desk.Derivatives, new("ZNH2", 20)]);
        var mark = pricer.Analyse();
        foreach (var id in new[] { "T48", "S7Y", "T20" })
        {
            curves.ShiftQuote(id, 5);
            var now = pricer.Analyse();
            AssertProfit(now.ProfitSince(mark), carry: 0, curveMove: now.Totals.Pv - mark.Totals.Pv, rest: 0);
        }
    }

    [Fact]
    public void Carry_is_interest_on_the_marks_curve_and_the_move_is_the_rest_of_the_change()
    {
        var flow = Desk.Flow("2031-11-03", 1e6);
        double Value(double rate, string date) => 1e6 * Math.Exp(-rate * Date(date).YearsUntil(Date("2031-11-03")));
        var profit = Desk.Analyse(Desk.Flat(5, "2022-02-01"), flow).ProfitSince(Desk.Analyse(Desk.Flat(4), flow));
        var aged = Value(0.04, "2022-02-02");
        AssertProfit(profit, carry: aged - Value(0.04, "2021-11-03"), curveMove: Value(0.05, "2022-02-02") - aged, rest: 0);
    }

    // With no interest, whatever leaves the value must arrive as cash.
    [Theory]
    [InlineData("us-treasury", "2021-11-16", "2030-11-15", 2)]
    [InlineData("us-treasury", "2022-12-01", "2022-05-15", 104)]
    [InlineData("uk-gilt", "2021-11-10", "2030-11-15", 2)]
    [InlineData("uk-gilt", "2022-05-10", "2022-05-15", 4)]
    public void Coupons_and_principal_are_no_loss(string market, string traded, string maturity, double cash)
    {
        var bond = Desk.Bond("bond", 4, maturity, 100);
        var mark = Desk.Analyse(Desk.Flat(0, "2021-10-20", Market.Parse(market)), bond);
        var profit = Desk.Analyse(Desk.Flat(0, traded, Market.Parse(market)), bond).ProfitSince(mark);
        AssertProfit(profit, carry: 0, curveMove: 0, rest: 0);
        Assert.Equal(cash, profit.CashReceived, 1e-9);
    }

    [Theory]
    [InlineData("usd-libor", "EDZ21")]
    [InlineData("usd-sofr", "SR1Z21")]
    public void Nor_are_the_payments_of_swaps_deposits_and_expired_futures(string market, string future)
    {
        var fixings = new Fixings(Desk.Fixings.RatesPct.Select(pair => KeyValuePair.Create(pair.Key, 0.0)));
        Position[] positions =
            [.. Desk.Derivatives.Select(one => one with { FixedRatePct = 3 }), new(future, 5) { TradePrice = 99 }];
        RiskAnalysis On(string traded) =>
            Desk.Analyse(QuoteSet.Calibrator(Desk.Flat(0, traded, Market.Parse(market)).With(fixings)), positions);
        var profit = On("2022-06-13").ProfitSince(On("2021-11-02"));
        AssertProfit(profit, carry: 0, curveMove: 0, rest: 0);
        Assert.True(profit.CashReceived > 500_000);
    }

    [Fact]
    public void A_generic_future_stays_the_contract_that_it_was_at_the_mark()
    {
        var (set, future) = (MadeUpMarkets.Strip, new Position("ED#3", 4));
        var profit =
            Desk.Analyse(set with { Day = TradingDay.Traded(Date("2022-01-10")) }, future).ProfitSince(Desk.Analyse(set, future));
        var change = set.Quotes["ED#2"].Value - set.Quotes["ED#3"].Value;
        Assert.Equal(4 * 2500 * change.GetValueOrDefault(), profit.Total, 1e-6);
    }

    [Fact]
    public void A_new_trade_counts_from_its_own_price_and_a_purchase_is_no_profit()
    {
        var curves = Desk.Curves(Desk.Treasuries, MadeUpMarkets.Strip);
        var (bond, future) = (Desk.Treasuries.Quotes["T9"].Value, MadeUpMarkets.Strip.Quotes["ED#2"].Value);
        var held = new Position("ED#2", 3) { TradePrice = future - 0.5 };
        var mark = Desk.Analyse(curves, new("T5", 1e6), held, Desk.Swap("closed", null, "9Y", 5e6, 5));
        var now = Desk.Analyse(
            curves,
            new("T5", 3e6),
            held with { Size = 4, Book = "moved" },
            new("T9", 2e6) { TradePrice = bond - 0.25 },
            new("L3M", 9e6));
        AssertProfit(now.ProfitSince(mark), carry: 0, curveMove: 0, rest: (0.5 * 2500) + (2e6 * 0.0025));
    }

    [Fact]
    public void Striking_and_pinning_a_position_is_no_new_trade()
    {
        var curves = Desk.Curves(MadeUpMarkets.Strip);
        var pricer = Desk.Pricer(curves, new("ED#3", 10), Desk.Swap("swap", null, "9Y", 5e6, 5));
        var mark = pricer.Analyse();
        curves.ShiftQuote("ED#3", 5);
        var now = new PortfolioPricer(pricer.Struck(), curves).Analyse();
        AssertProfit(now.ProfitSince(mark), carry: 0, curveMove: now.Totals.Pv - mark.Totals.Pv, rest: 0);
    }

    [Fact]
    public void A_swap_that_lacks_a_fixing_since_the_mark_is_named()
    {
        var swap = new Position("S5Y", 1e6);
        var mark = Desk.Analyse(QuoteSet.Calibrator(MadeUpMarkets.Sofr), swap);
        var now =
            Desk.Analyse(QuoteSet.Calibrator(MadeUpMarkets.Sofr with { Day = TradingDay.Traded(Date("2021-11-09")) }), swap);
        Assert.Equal(new Exclusion("S5Y", "the fixing of 2021-11-04 is missing"), Assert.Single(now.ProfitSince(mark).Unpriced));
        Assert.Throws<InputException>(() => mark.ProfitSince(now));
    }

    private static void AssertProfit(Profit profit, double carry, double curveMove, double rest)
    {
        Assert.Empty(profit.Unpriced);
        Assert.Equal([carry, curveMove, rest], [profit.Carry, profit.CurveMove, profit.Rest], (a, b) => Math.Abs(a - b) < 1e-4);
    }
}
