using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

public class QuotedMarketTests
{
    private static readonly Instrument Note = Instrument.Bond("N", 4, Date("2025-02-15"));

    [Fact]
    public void A_redundant_bond_is_shown_with_its_combination_and_gap()
    {
        var redundancy = Assert.Single(MWithRedundantBond(106.5).Redundancies());
        Assert.Equal("4", redundancy.Id);
        Near([0.045351, 1.047619, 0, 0], redundancy.Combination.Units);
        Near([105.882086, 106.5 - 105.882086], [redundancy.Combination.Cost, redundancy.Gap]);
    }

    [Fact]
    public void Both_sides_become_dirty_prices_and_win_over_a_single_value()
    {
        var bill = new Instrument("B", InstrumentType.Bill) { Maturity = Date("2024-08-13") };
        var market = FromBonds((Note, new(QuoteKind.Price, 98, Bid: 99)), (bill, new(QuoteKind.Rate, null, Bid: 4.4, Ask: 4)));
        Assert.Null(market.Prices[0].Ask);
        Near([99 + (2 * 90 / 182.0), 98.9, 99],
            [market.Prices[0].Floor, market.Prices[1].Floor, market.Prices[1].Ceiling], 1e-12);
        Assert.Equal(market.Prices, market.WithHalfSpread(1).Prices);
    }

    [Fact]
    public void What_is_not_a_plain_bond_with_a_sound_quote_is_listed()
    {
        var price = Quote.Price(99);
        var market = FromBonds(
            (Note, price), (Note, price), (Note with { Id = "I", IsInflationLinked = true }, price),
            (Note with { Id = "C", IsCallable = true }, price), (Note with { Id = "F", Type = InstrumentType.Frn }, price),
            (Note with { Id = "M", Maturity = Date("2024-05-15") }, price),
            (Note with { Id = "W", Dated = Date("2024-08-15") }, price),
            (Note with { Id = "X" }, new(QuoteKind.Price, null, 100, 99)), (Note with { Id = "E" }, default));
        Assert.Equal(["N"], market.Payoffs.Ids);
        Assert.Equal(["N", "I", "C", "F", "M", "W", "X", "E"], market.AtMid().Excluded.Select(quote => quote.Id));
        Assert.Equal(
            ["same id", "inflation-linked", "callable", "frn", "matured", "settles on 2024-08-15", "crossed", "no price"],
            market.Excluded.Select(quote => quote.Reason),
            (first, second) => second.Contains(first, StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_prices_are_refused_by_bond()
    {
        static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;
        static string Third(TwoWayPrice price) => Refusal(() => new QuotedMarket(M.Payoffs, [M.Prices[0], M.Prices[1], price]));
        Assert.Equal("bond 3: bid 90 is above ask 89", Third(new(90, 89)));
        Assert.Equal("bond 3: size -1 is negative", Third(new(89, 90, -1)));
        Assert.Equal("bond 3: price NaN is not a finite number", Third(new(double.NaN, double.NaN)));
        Assert.Equal("bond 3 has neither a bid nor an ask", Third(new(null, null)));
        Assert.Equal("there are 3 bonds, but 2 prices", Refusal(() => HalfYearly(RowsOfM, [94, 97])));
        Assert.Contains("(N: callable", Refusal(() => FromBonds((Note with { IsCallable = true }, Quote.Price(99)))));
        Assert.Contains(
            "not after settlement", Refusal(() => FromBonds((Note, Quote.Price(99))).WithDates([Date("2024-05-15")])));
    }

    private static QuotedMarket FromBonds(params (Instrument, Quote)[] quotes) =>
        QuotedMarket.FromBonds(quotes, Market.UsTreasury, Date("2024-05-15"));
}
