using System.Text;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class QuoteFileTests
{
    [Fact]
    public void Every_term_has_a_column()
    {
        var table = Quotes("""
            id,type,coupon,maturity,start,dated,first_coupon,frequency,settle,convexity_bp,margin_bp,call_date,inflation_linked,x
            A,frn,4.5,2030-05-15,1M,2024-03-01,2024-11-15,quarterly,2024-03-04,0.25,12,2028-05-15,yes,ignored
            """);
        var expected = new Instrument("A", InstrumentType.Frn)
        {
            CouponPct = 4.5,
            Maturity = Date("2030-05-15"),
            Start = Tenor.FromMonths(1),
            Dated = Date("2024-03-01"),
            FirstCoupon = Date("2024-11-15"),
            Frequency = 4,
            Settle = Date("2024-03-04"),
            ConvexityBp = 0.25,
            MarginBp = 12,
            CallDate = Date("2028-05-15"),
            IsCallable = true,
            IsInflationLinked = true,
        };

        Assert.Equal(new QuoteRow(expected, null, 2), Assert.Single(table.Rows));
    }

    [Fact]
    public void A_missing_id_comes_from_the_terms()
    {
        var rows = Quotes("type,coupon,maturity\n,4.25,2054-02-15\nois,,10Y\nfra,,3x6\nTIPS,1,5Y\ncallable,8,9Y\n").Rows;

        Assert.Equal(["T-4.25-2054-02-15", "OIS-10Y", "FRA-3x6"], rows.Take(3).Select(row => row.Instrument.Id));
        Assert.Equal((true, true), (rows[3].Instrument.IsInflationLinked, rows[4].Instrument.IsCallable));
    }

    [Theory]
    [InlineData("bond,99.5,99,100,,4", QuoteKind.Price, 99.5, 99.0, 100.0)]
    [InlineData("bill,,99,99.5,4.1,4.2", QuoteKind.Price, null, 99.0, 99.5)]
    [InlineData("bill,,99,,4.1,4.2", QuoteKind.Rate, 4.1, null, null)]
    [InlineData("bond,N/A,,,,4.2", QuoteKind.Yield, 4.2, null, null)]
    [InlineData("bond,,,100,,", QuoteKind.Price, null, null, 100.0)]
    [InlineData("swap,,4.1,4.2,4.4,", QuoteKind.Rate, null, 4.1, 4.2)]
    [InlineData("swap,,-0.4,,-0.3,", QuoteKind.Rate, -0.3, -0.4, null)]
    [InlineData("bond,99-162,,,,", QuoteKind.Price, 99 + (16.25 / 32), null, null)]
    [InlineData("bond,99-165,,,,", QuoteKind.Price, 99 + (16.625 / 32), null, null)]
    [InlineData("future,99-165,,,,", QuoteKind.Price, 99 + (16.5 / 32), null, null)]
    public void Price_wins_then_the_sides_then_rate_then_yield(
        string cells, QuoteKind kind, double? value, double? bid, double? ask) =>
        Assert.Equal(
            new Quote(kind, value, bid, ask),
            Quotes($"id,maturity,type,price,bid,ask,rate,yield\nZNH5,1Y,{cells}\n").Rows[0].Quote);

    [Theory]
    [InlineData("B,bond,4,5Y,NaN,,", "price 'NaN' is not a finite number")]
    [InlineData("B,bond,4,5Y,-99,,", "price -99 is not positive")]
    [InlineData("B,bond,4,5Y,99-32,,", "price '99-32' has 32 32nds")]
    [InlineData("B,bond,4,5Y,,100,99", "crossed quote: bid 100 is above ask 99")]
    [InlineData("B,bond,4,2030-02-30,99,,", "maturity '2030-02-30' is not a day of the calendar")]
    [InlineData("B,bond,4,soon,99,,", "maturity 'soon' is neither a date")]
    [InlineData("B,bond,4,,99,,", "maturity is missing")]
    [InlineData("B", "maturity is missing")]
    [InlineData("B,bnd,4,5Y,99,,", "type 'bnd' is not one of")]
    [InlineData("B,bond,four,5Y,99,,", "coupon 'four' is not a number")]
    [InlineData("B,fra,,6x3,,4,5", "maturity '6x3' does not end after it starts")]
    [InlineData("B,bond,4,5Y,99,5,,", "the row has 8 cells and the header 7")]
    [InlineData("B,bond,4,5Y,\u001b[2J,,", "price '?[2J' is not a price")]
    [InlineData("A,bond,4,6Y,98,,", "duplicate id: 'A' is already on line 2")]
    [InlineData("T 4 Feb 2030 on the run", "maturity is missing")]
    [InlineData("Old bond:,bond,4,,99,,", "maturity is missing")]
    public void A_bad_cell_rejects_its_row_alone(string row, string reason)
    {
        var table = Quotes($"id,type,coupon,maturity,price,bid,ask\nA,bond,4,2Y,99,,\n{row}\nC,bond,4,7Y,97,,\n");
        var rejected = Assert.Single(table.Rejected);

        Assert.Equal(["A", "C"], table.Rows.Select(good => good.Instrument.Id));
        Assert.Equal((row.Split(',')[0], 3), (rejected.Id, rejected.Line));
        Assert.StartsWith(reason, rejected.Reason);
    }

    [Fact]
    public void A_history_may_repeat_an_id_on_another_day()
    {
        var table =
            Quotes("date,type,maturity,rate\n2024-01-02,par,2Y,4.3\n2024-01-03,par,2Y,4.4\n2024-01-03,par,2Y,4.5\n,par,3Y,4\n");

        Assert.Equal([Date("2024-01-02"), Date("2024-01-03")], table.Rows.Select(row => row.Date));
        Assert.Equal([4, 5], table.Rejected.Select(row => row.Line));
        Assert.Null(table.Date);
    }

    [Fact]
    public void A_bad_cell_of_a_wide_history_costs_only_its_tenor()
    {
        var table = Quotes("Date,1.5 Month,2 Yr,10 Yr\n02/18/2025,4.4,x,0.00\n");

        Assert.Equal([("PAR-6W", 4.4), ("PAR-10Y", 0)], table.Rows.Select(row => (row.Instrument.Id, row.Quote?.Value ?? -1)));
        Assert.Equal("2 Yr 'x' is not a number", Assert.Single(table.Rejected).Reason);
    }

    [Theory]
    [InlineData("ust_20240207.csv", "2024-02-07")]
    [InlineData("2020-01-01/ust-2024-02-07.csv.gz", "2024-02-07")]
    [InlineData("2024-02-07-to-2024-02-09.csv", null)]
    [InlineData("par-2004-12.csv", null)]
    public void The_name_gives_the_date_when_it_holds_just_one(string name, string? date) => Assert.Equal(
        date is null ? null : Date(date),
        QuoteFile.Read(
            new MemoryStream(Encoding.UTF8.GetBytes("Exported 2025-01-01\nid,maturity\n2030-05-15 A,2030-05-15\n")), name).Date);

    [Fact]
    public void The_FedInvest_web_page_reads_like_the_download()
    {
        var download = Quotes("912828AA1,MARKET BASED NOTE,0.04125,02/15/2030,,99.1,99.2,99.3\n").Rows[0];
        var page = Quotes("""
            Prices For: February 7, 2024
            CUSIP,SECURITY TYPE,RATE,MATURITY DATE,CALL DATE,BUY,SELL,END OF DAY
            912828AA1,MARKET BASED NOTE,4.125%,02/15/2030,,99.1,99.2,99.3
            """);

        Assert.Equal((4.125, Quote.Price(99.3)), (download.Instrument.CouponPct, download.Quote));
        Assert.Equal((download with { Line = 3 }, Date("2024-02-07")), (page.Rows[0], page.Date));
    }

    [Fact]
    public void A_newspaper_page_survives_a_spreadsheet_that_drops_trailing_zeros()
    {
        var table =
            Quotes("Maturity,Coupon,Bid,Asked,Chg,Asked Yield\n7/31/2030,1.75,99.3,100,0,4\n8/31/2030,2,99.266,99.27,0,4\n");
        Assert.Equal(
            [(99 + (30 / 32.0), 100), (99 + (26.75 / 32), 99 + (27 / 32.0))],
            table.Rows.Select(row => (row.Quote?.Bid ?? 0, row.Quote?.Ask ?? 0)));
    }

    [Fact]
    public void A_newspaper_page_with_no_coupons_is_bills_at_discount_rates() => Assert.Equal(
        new Quote(QuoteKind.Rate, null, 5.25, 5.24),
        Quotes("MATURITY\tBID\tASKED\tCHG\tASKED YIELD\n7/30/2024\t5.250\t5.240\t0.01\t5.32\n").Rows[0].Quote);
}
