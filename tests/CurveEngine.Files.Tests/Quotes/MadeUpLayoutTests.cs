using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Files.Tests;

/// <summary>Each publisher's layout, with made-up rows.</summary>
public class MadeUpLayoutTests
{
    private const string EuropeanCloses = """
        Gilt Name,Close of Business Date,ISIN,Type,Coupon,Maturity,Clean Price
        UKT 3 06/31,3/17/2026,GB0000000001,Conventional,3.000,6/22/2031,95.5
        DBR 0 02/32,3/17/2026,DE0000000002,Conventional,N/A,2/15/2032,86.25
        BUBILL 09/26,3/17/2026,DE0000000003,Conventional,N/A,9/16/2026,99
        """;

    [Fact]
    public void FedInvest_has_no_header_and_coupons_as_fractions_and_zero_for_no_price()
    {
        var rows = Quotes("""
            MADEUP001,MARKET BASED BILL,0.0,06/18/2026,,0.000000,99.1,99.15
            MADEUP002,MARKET BASED NOTE,0.03125,05/31/2030,,98.5,98.25,98.375
            MADEUP003,TIPS,0.0125,04/15/2031,,97.5,97.25,97.375
            MADEUP004,MARKET BASED FRN,0.04,01/31/2028,,100.02,100.01,100.01
            """).Rows;

        Assert.Equal(new Quote(QuoteKind.Price, 99.15, Bid: 99.1), rows[0].Quote);
        Assert.Equal((3.125, new Quote(QuoteKind.Price, 98.375, 98.25, 98.5)), (rows[1].Instrument.CouponPct, rows[1].Quote));
        Assert.Equal((true, InstrumentType.Frn), (rows[2].Instrument.IsInflationLinked, rows[3].Instrument.Type));
    }

    [Fact]
    public void Crsp_numbers_its_types_and_settles_on_the_quote_date()
    {
        var table = Quotes("""
            caldt,tcusip,tmatdt,tcouprt,itype,tdnomprc,tdatdt,tfcpdt,tfcaldt
            2026-03-17,MADEUP01,2030-11-15,2.5,2,99.5,2025-11-15,2026-05-15,
            2026-03-17,MADEUP02,2026-06-18,0,4,99,,,
            2026-03-17,MADEUP03,2040-05-15,9,5,120,2010-05-15,2010-11-15,2035-05-15
            2026-03-17,MADEUP04,2031-04-15,1,12,98,2021-04-15,2021-10-15,
            """);
        Instrument[] terms = [.. table.Rows.Select(row => row.Instrument)];

        Assert.Equal((Date("2026-03-17"), true), (table.Date, table.SettlesOnQuoteDate));
        Assert.Equal(1.25 * 122 / 181, new SettledBond(terms[0], Market.UsTreasury, Date("2026-03-17")).Accrued, 1e-12);
        Assert.Equal((InstrumentType.Bill, Date("2035-05-15")), (terms[1].Type, terms[2].CallDate));
        Assert.Equal([false, false, false, true], terms.Select(one => one.IsInflationLinked));
    }

    [Fact]
    public void Auction_results_settle_on_issue_and_give_prices_to_six_decimals()
    {
        var rows = Quotes("""
            Cusip;IssueDate;SecurityType;MaturityDate;HighYield;HighDiscountRate;InterestRate;FloatingRate;Spread
            MADEUP001;2027-01-07T00:00:00;Bill;2027-04-08T00:00:00;;3.5;;No;
            MADEUP002;2027-01-15T00:00:00;Note;2028-01-15T00:00:00;5;;4;No;
            MADEUP003;2027-02-01T00:00:00;Note;2029-01-31T00:00:00;;;;Yes;0.125
            """).Rows;
        static double Price(QuoteRow row) =>
            new SettledBond(row.Instrument, Market.UsTreasury, Assert.NotNull(row.Instrument.Settle))
                .AuctionPrice(Assert.NotNull(row.Quote));

        Assert.Equal(Math.Round(100 - (3.5 * 91 / 360), 6), Price(rows[0]));
        Assert.Equal(Math.Round((2 / 1.025) + (102 / 1.025 / 1.025), 6), Price(rows[1]));
        Assert.Equal((InstrumentType.Frn, 12.5), (rows[2].Instrument.Type, rows[2].Instrument.MarginBp));
    }

    [Fact]
    public void European_closes_are_sorted_into_markets_by_ISIN()
    {
        var (gilts, bunds) =
            (Quotes(EuropeanCloses, new() { Market = Market.UkGilt }), Quotes(EuropeanCloses, new() { Market = Market.DeBund }));

        Assert.Equal((3, Date("2026-03-17")), (Assert.Single(gilts.Rows).Instrument.CouponPct, gilts.Date));
        Assert.Equal(
            [(InstrumentType.Bond, 0), (InstrumentType.Bill, null)],
            bunds.Rows.Select(row => (row.Instrument.Type, row.Instrument.CouponPct)));
        Assert.Contains("is not in the de-bund market", Assert.Single(bunds.Rejected).Reason);
        Assert.Contains("--market uk-gilt or --market de-bund", FaultOf(() => Quotes(EuropeanCloses)));
    }

    [Fact]
    public void A_par_history_keeps_a_zero_yield_and_rejects_an_empty_day()
    {
        var table = Quotes("Date,1 Mo,2 Yr,10 Yr\n03/18/26,0.00,1.5,2.5\n03/17/26,,,\n03/16/26,,1.4,2.4\n");

        Assert.Equal(("PAR-1M", Quote.Rate(0)), (table.Rows[0].Instrument.Id, table.Rows[0].Quote));
        Assert.Equal((5, null), (table.Rows.Count, table.Date));
        Assert.Equal(new RejectedRow("03/17/26", 3, "the day has no rates"), Assert.Single(table.Rejected));
    }

    [Fact]
    public void The_exchanges_securities_are_dated_from_the_coupon_date_before_their_issue() => Assert.Equal(
        [(InstrumentType.Note, Date("2026-02-15")), (InstrumentType.Bond, Date("2026-05-15"))],
        Quotes("""
            OTR Issue,Coupon,Issue Date,Maturity Date,CUSIP
            ,4.25,2026-02-17,2036-02-15,MADEUP001
            ,4.75,2026-06-01,2046-05-15,MADEUP002
            """).Rows.Select(row => (row.Instrument.Type, row.Instrument.Dated)));

    [Fact]
    public void A_basket_workbook_gives_notes_from_one_sheet_and_the_future_from_another()
    {
        var table = QuoteFile.Read(Input(Xlsx(
            [
                ["ticker", "last_update_dt", "px_last", "maturity", "cpn"],
                ["91282ZZZ Govt", "2026-03-17", "n:99.25", "2030-11-30", "n:3.5"],
            ],
            [["field", "FVM6 Comdty"], ["px_last", "n:108.5"]])));
        var note = Assert.Single(table.Rows);

        Assert.Equal(
            ("91282ZZZ", InstrumentType.Note, Quote.Price(99.25)), (note.Instrument.Id, note.Instrument.Type, note.Quote));
        Assert.Equal(("FVM6", Quote.Price(108.5)), (table.BasketFuture?.Instrument.Id, table.BasketFuture?.Quote));
    }

    [Fact]
    public void A_zero_curve_is_not_taken_for_quotes() => Assert.Contains(
        "line 1: no header was found", FaultOf(() => Quotes("Date,SVENY01,SVENY02\n2026-03-17,3.5,3.6\n")));

    [Fact]
    public void A_TRACE_row_is_a_trade_by_price_with_its_size()
    {
        var table = TickFile.Read(Input(Gzip("""
            tradeTime,cusip,priceType,tradeDate,reportedTradeVolume,lastSaleYield,lastSalePrice
            09:30:01,MADEUP001,D,2026-03-17,500000.00,3.9,99.75
            """u8.ToArray())));

        var time = new TickTime(Date("2026-03-17"), new TimeOnly(9, 30, 1), null);
        Assert.Equal(
            new TickRow(time, "MADEUP001", Quote.Price(99.75), 2) { IsTrade = true, Size = 500_000 },
            Assert.Single(table.Entries).Tick);
    }
}
