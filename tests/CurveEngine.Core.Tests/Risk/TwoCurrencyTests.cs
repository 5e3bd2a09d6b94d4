using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

/// <summary>Gilts come first and Treasuries second, and each has a 5Y and a 10Y. Only the gilts have a 30Y.</summary>
public class TwoCurrencyTests
{
    private static readonly QuoteSet Gilts = Issues(Market.UkGilt, "G", 5, 10, 30);
    private static readonly QuoteSet Treasuries = Issues(Market.UsTreasury, "U", 5, 10);

    private static RiskAnalysis DollarBook => Analyse(new Position("10Y", 1e6), new Position("U5", 1e6));

    [Fact]
    public void An_alias_is_the_bond_of_the_portfolios_currency_in_positions_scenarios_hedges_and_risk()
    {
        var (aliased, named) = (DollarBook, Desk.Analyse(Treasuries, new Position("U10", 1e6), new Position("U5", 1e6)));
        static double? Profit(RiskAnalysis book, string id) => book.Revalue([Shift(id)])[0].Profit;

        Assert.Equal(("USD", true, named.Totals.Pv), (aliased.Totals.Currency, aliased.Totals.IsComplete, aliased.Totals.Pv));
        Assert.InRange(Profit(named, "U10").GetValueOrDefault(), -9000, -7000);
        Assert.Equal(Profit(named, "U10"), Profit(aliased, "10Y"));
        Assert.Equal([("U5", -1e6), ("U10", -1e6)], aliased.Hedge(["5Y", "10Y"]).Trades.Select(one => (one.Id, one.Size)));
        Assert.Equal(["U5", "U10"], aliased.Benchmarks(["5Y", "10Y"]).Select(one => one.Id));
        Assert.Equal("U10", Assert.Single(aliased.CrossGamma(["10Y"]).Quotes).Id);
        Assert.Empty(aliased.Warnings);
    }

    [Fact]
    public void An_alias_that_only_another_currency_has_is_refused() => Assert.Contains(
        "'30Y' is not an instrument of any curve in USD",
        Assert.Throws<InputException>(() => DollarBook.Revalue([Shift("30Y")])).Message);

    [Fact]
    public void A_column_named_as_another_currencys_id_is_a_tenor()
    {
        var par = QuoteSet.Of(Market.UkGilt, Desk.Day, "10Y,par,10Y,4");
        var book = Desk.Analyse(Desk.Curves(par, Treasuries), new Position("U10", 1e6));
        Assert.InRange(book.Revalue([book.ScenarioOf("up", [new("10Y", 10)])])[0].Profit.GetValueOrDefault(), -9000, -7000);
    }

    [Fact]
    public void Aliases_alone_take_the_first_curve_and_say_so_unless_a_position_tells()
    {
        var (alias, future) = (new Position("10Y", 1e6), new Position("ZNH22", -5));
        var guessed = Analyse(alias);

        Assert.Equal("GBP", guessed.Totals.Currency);
        Assert.StartsWith("curves of several currencies have 10Y", Assert.Single(guessed.Warnings));
        Assert.All(
            [Analyse(alias with { Currency = "usd" }), Analyse(alias with { Curve = "us-treasury" }), Analyse(alias, future)],
            book => Assert.Equal(("USD", "U10"), (book.Totals.Currency, book.Benchmarks(["10Y"])[0].Id)));
    }

    [Fact]
    public void A_quote_for_an_alias_of_two_currencies_is_refused()
    {
        var curves = Desk.Curves(Gilts, Treasuries);
        Assert.Equal(
            "alias 10Y names G10 in GBP and U10 in USD; use the bond's own id",
            Assert.Throws<InputException>(() => curves.SetQuote("10Y", Quote.Price(99))).Message);
        curves.SetQuote("30Y", Quote.Price(99));
        Assert.Equal(99, curves.Fit("uk-gilt").Instruments[^1].Price);
    }

    private static Scenario Shift(string id) => new(id) { ByQuoteBp = new Dictionary<string, double> { [id] = 10 } };

    private static RiskAnalysis Analyse(params Position[] positions) => Desk.Analyse(Desk.Curves(Gilts, Treasuries), positions);

    private static QuoteSet Issues(Market market, string prefix, params int[] terms)
    {
        var dated = Date("2021-10-15");
        Instrument[] bonds =
            [.. terms.Select(years => Instrument.Bond($"{prefix}{years}", 4, dated.AddYears(years)) with { Dated = dated })];
        return new(
            new(market.Name, market, bonds) { Method = CurveMethod.Bootstrap },
            Desk.Day,
            bonds.ToDictionary(bond => bond.Id, _ => Quote.Price(100)));
    }
}
