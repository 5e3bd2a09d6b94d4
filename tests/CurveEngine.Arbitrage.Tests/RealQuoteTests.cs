using System.Globalization;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Arbitrage.Tests.Examples;

namespace CurveEngine.Arbitrage.Tests;

public class RealQuoteTests
{
    [Theory]
    [InlineData(0, false, 0.143780)]
    [InlineData(0, true, 0.149112)]
    [InlineData(1, false, null)]
    [InlineData(1, true, 0.006252)]
    [InlineData(2, false, null)]
    [InlineData(2, true, null)]
    public void A_spread_closes_the_arbitrage_in_the_2003_Treasuries(int halfSpread32nds, bool carry, double? cash)
    {
        var market = Treasuries(2003).WithHalfSpread(halfSpread32nds / 32.0);
        Assert.Equal((33, 59, 31), (market.Payoffs.Ids.Count, market.Payoffs.Times.Count, market.Payoffs.Rank));

        var analysis = new ArbitrageAnalysis(market, new() { Carry = carry });
        Assert.Equal(cash is null ? ArbitrageKind.None : ArbitrageKind.Strong, analysis.Kind);
        if (cash is { } expected)
            Assert.Equal(expected, AssertNeverPaysOut(analysis), 1e-5);
    }

    [SkippableTheory]
    [InlineData(false, 2.0258)]
    [InlineData(true, 2.8097)]
    public void The_FedInvest_buy_and_sell_prices_hold_a_strong_arbitrage(bool carry, double cash)
    {
        var market = FedInvest(row => new(QuoteKind.Price, null, Bid: Price(row[6]), Ask: Price(row[5])));
        Assert.StartsWith("matured", Assert.Single(market.Excluded).Reason, StringComparison.Ordinal);
        var analysis = new ArbitrageAnalysis(market, new() { Carry = carry });
        Assert.Equal(ArbitrageKind.Strong, analysis.Kind);
        Assert.Equal(cash, AssertNeverPaysOut(analysis), 5e-5);
    }

    [SkippableTheory]
    [InlineData(2003)]
    [InlineData(2024)]
    public void Every_redundant_bond_pays_what_its_combination_does(int year)
    {
        var market = Treasuries(year);
        var redundancies = market.Redundancies();
        Assert.Equal(market.Payoffs.Ids.Count - market.Payoffs.Rank, redundancies.Count);
        foreach (var (id, combination, _) in redundancies)
            Near(market.Payoffs.Row(market.Payoffs.Ids.ToList().IndexOf(id)).ToArray(), combination.Flows, 1e-8);
    }

    [SkippableTheory]
    [InlineData(2003, 0, false)]
    [InlineData(2003, 0.03, true)]
    [InlineData(2024, 0, false)]
    [InlineData(2024, 0, true)]
    [InlineData(2024, 0.03, false)]
    [InlineData(2024, 0.03, true)]
    public void Bonds_priced_on_a_flat_curve_bound_it_on_every_date(int year, double halfSpread, bool carry)
    {
        var payoffs = Treasuries(year).Payoffs;
        double[] factors = [.. payoffs.Times.Select(time => Math.Exp(-0.04 * time.Years))];
        double[] prices =
            [.. payoffs.Ids.Select((_, bond) => factors.Select((factor, column) => factor * payoffs[bond, column]).Sum())];
        var analysis =
            new ArbitrageAnalysis(new QuotedMarket(payoffs, prices).WithHalfSpread(halfSpread), new() { Carry = carry });

        var unfixed = payoffs.UnfixedTimes();
        foreach (var (factor, range, time) in factors.Zip(analysis.DiscountFactorBounds(), payoffs.Times))
        {
            Assert.InRange(factor, range.Low - 1e-8, range.High + 1e-8);
            Assert.Equal(halfSpread > 0 || unfixed.Contains(time), range.High - range.Low > 1e-8);
        }
    }

    /// <summary>The sample of 2003, or FedInvest's closing prices of 2024.</summary>
    private static QuotedMarket Treasuries(int year)
    {
        if (year == 2024)
            return FedInvest(row => Quote.Price(Number(row[7])));
        var quotes = Cells("samples/treasury-2003-08-28.csv").Skip(1)
            .Select(row => (Instrument.Bond(row[0], Number(row[2]), Date(row[3])), Quote.Price(Number(row[4]))));
        return QuotedMarket.FromBonds(quotes, Market.UsTreasury, Date("2003-08-28"));
    }

    private static QuotedMarket FedInvest(Func<string[], Quote> quoteOf)
    {
        var quotes =
            from row in Cells("data/treasury/fedinvest-2024-02-07.csv")
            let terms = Instrument.Bond(row[0], 100 * Number(row[2]), DateOnly.Parse(row[3], CultureInfo.InvariantCulture))
            where row[1] is not ("TIPS" or "MARKET BASED FRN")
            select (row[1] == "MARKET BASED BILL" ? terms with { Type = InstrumentType.Bill } : terms, quoteOf(row));
        return QuotedMarket.FromBonds(quotes, Market.UsTreasury, Date("2024-02-08"));
    }

    private static IEnumerable<string[]> Cells(string path) =>
        File.ReadLines(TestFiles.Find(path)).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double? Price(string text) => Number(text) is > 0 and var price ? price : null;
}
