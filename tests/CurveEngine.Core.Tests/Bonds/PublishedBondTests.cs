using System.Globalization;
using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bonds;

public class PublishedBondTests
{
    [Theory]
    [InlineData("bills", InstrumentType.Bill, "1998-05-29", 31, 0.005)]
    [InlineData("strips", InstrumentType.Strip, "1998-06-01", 93, 0.011)]
    public void The_1998_yields_follow_from_the_ask(string table, InstrumentType type, string settle, int count, double tolerance)
    {
        var rows = Rows($"samples/{table}-1998-05-28.csv");
        Assert.Equal(count, rows.Count);
        foreach (var row in rows)
        {
            var bond = Treasury(new(row["id"], type) { Maturity = Date(row["maturity"]) }, settle);
            Assert.Equal(Number(row["yield"]), bond.Measure(Quote.Price(Number(row["ask"]))).YieldPct, tolerance);
        }
    }

    [SkippableFact]
    public void The_2003_yields_follow_from_the_prices()
    {
        var published = Rows("spec/tables/treasury-2003-08-28-yields.csv").ToDictionary(row => row["id"], row => row["yield"]);
        var rows = Rows("samples/treasury-2003-08-28.csv");
        Assert.Equal(33, rows.Count);
        foreach (var row in rows)
        {
            var bond = Treasury(Terms(Number(row["coupon"]), row["maturity"]), "2003-08-28");
            Assert.Equal(Number(published[row["id"]]), bond.Measure(Quote.Price(Number(row["price"]))).YieldPct, 0.01);
        }
    }

    [SkippableFact]
    public void Every_auctioned_bill_has_its_official_price_and_investment_rate()
    {
        var rows = Rows("data/treasury/auctions-2025-2026.csv", ';').FindAll(row => row["SecurityType"] == "Bill");
        Assert.Equal(91, rows.Count);
        foreach (var row in rows)
        {
            var bill =
                Treasury(new("B", InstrumentType.Bill) { Maturity = Date(row["MaturityDate"][..10]) }, row["IssueDate"][..10]);
            var price = bill.AuctionPrice(Quote.Rate(Number(row["HighDiscountRate"])));
            Assert.Equal(Number(row["HighPrice"]), price);
            Assert.Equal(Number(row["HighInvestmentRate"]), bill.Measure(Quote.Price(price)).YieldPct, 5e-4);
        }
    }

    [SkippableFact]
    public void Every_auctioned_note_and_bond_has_its_official_price()
    {
        var rows = Rows("data/treasury/auctions-2025-2026.csv", ';').FindAll(row => row["Type"] is "Note" or "Bond");
        Assert.Equal(123, rows.Count);
        foreach (var row in rows)
        {
            var terms = Terms(Number(row["InterestRate"]), row["MaturityDate"][..10], row["DatedDate"][..10]);
            var price = Treasury(terms, row["IssueDate"][..10]).AuctionPrice(Quote.Yield(Number(row["HighYield"])));
            Assert.Equal(Number(row["HighPrice"]), price);
        }
    }

    // The rest are in their last year, where the publisher's yields are simple, or have odd first coupons that it does not give.
    [SkippableTheory]
    [InlineData("uk-gilt", "UKT", 66, 60)]
    [InlineData("de-bund", "DBR OBL BKO", 75, 54)]
    public void Gilts_and_Bunds_match_their_closing_figures(string marketName, string tickers, int count, int matching)
    {
        var market = Market.Parse(marketName);
        var rows = Rows("data/europe/closing-prices-2025-08-20.csv")
            .FindAll(row => tickers.Split(' ').Contains(row["Gilt Name"].Split(' ')[0]) && row["Type"] == "Conventional");
        Assert.Equal(count, rows.Count);
        Assert.Equal(matching, rows.Count(row =>
        {
            double Cell(string name) => row[name] == "N/A" ? 0 : Number(row[name]);
            var terms = Instrument.Bond("X", Cell("Coupon"), DateOnly.Parse(row["Maturity"], CultureInfo.InvariantCulture));
            var bond = new SettledBond(terms, market, market.SettlementDate(Date("2025-08-20")));
            var at = bond.Measure(Quote.Price(Cell("Clean Price")));
            return Math.Abs(at.Accrued - Cell("Accrued Interest")) < 1e-5 && Math.Abs(at.YieldPct - Cell("Yield")) < 1e-3
                && Math.Abs(at.ModifiedDuration - Cell("Mod Duration")) < 1e-5;
        }));
    }
}
