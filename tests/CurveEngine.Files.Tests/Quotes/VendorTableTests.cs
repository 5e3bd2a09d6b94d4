using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Files.Tests;

/// <summary>Quotes as vendors, exchanges and brokers lay them out.</summary>
public sealed class VendorTableTests
{
    private const string FedInvest = "CUSIP,SECURITY TYPE,RATE,MATURITY DATE,CALL DATE,BUY,SELL,END OF DAY";

    private static readonly ReadOptions Sofr = new() { Market = Market.UsdSofr, FuturesRoot = "SR3" };

    [Theory]
    [InlineData("99.6,99.5,0", QuoteSide.Mid, true, 99.55)]
    [InlineData("99.6,99.5,99.7", QuoteSide.Mid, false, 99.7)]
    [InlineData("99.6,99.5,99.7", QuoteSide.Bid, true, 99.5)]
    [InlineData("99.4,99.5,99.7", QuoteSide.Ask, true, 99.4)]
    [InlineData("0,0,99.7", QuoteSide.Ask, true, null)]
    public void FedInvest_s_buy_and_sell_settle_on_their_day_and_its_close_on_the_next(
        string prices, QuoteSide side, bool isSameDay, double? price)
    {
        var table = Quotes($"912797AA1,MARKET BASED BILL,0.0,03/20/2025,,{prices}", new() { Side = side });
        Assert.Equal((isSameDay, price), (table.SettlesOnQuoteDate, table.Rows[0].Quote?.On(side)));
    }

    [Theory]
    [InlineData(FedInvest, "912828AA1,MARKET BASED NOTE,0.04,2030-03-15,,99,98,99")]
    [InlineData("Gilt Name,ISIN,Type,Coupon,Maturity,Clean Price", "UKT 4 03/30,GB00AAAAAAA1,Conventional,4,2030-03-15,99")]
    [InlineData("Maturity,Coupon,Bid,Asked,Asked Yield", "2030-03-15,4,99.10,99.12,4.1")]
    [InlineData("tcusip,tmatdt,tcouprt,itype,tdnomprc", "912828AA1,2030-03-15,4,2,99")]
    public void An_odd_first_coupon_counts_in_every_layout(string header, string row)
    {
        var table = Quotes($"{header},Dated Dt,First Coupon\n{row},2025-01-20,2025-09-15", new() { Market = Market.UkGilt });
        var terms = Assert.Single(table.Rows).Instrument;
        Assert.Equal((Date("2025-01-20"), Date("2025-09-15")), (terms.Dated, terms.FirstCoupon));
        Assert.Empty(table.Notes);
    }

    /// <summary>On 2025-04-15 a regular coupon of 4 % has accrued 2 × 31/184, which is 0.336957.</summary>
    [Theory]
    [InlineData("0.336957", "0.3375", null)]
    [InlineData("0.336957", "0.1", "1 of 2 rows, first on line 3 (B): 0.100000 against 0.336957")]
    [InlineData("84.24", "168.48", null)]
    public void A_file_s_accrued_interest_is_checked_unless_it_is_money(string first, string second, string? warning)
    {
        var table = Quotes($"id,coupon,maturity,price,Accrued Int\nA,4,2030-03-15,99,{first}\nB,4,2031-03-15,99,{second}");
        var warnings = AccruedCheck.Warnings(Name, table.Rows, Market.UsTreasury, _ => Date("2025-04-15"));
        Assert.Equal(
            warning is null ? [] : [true], warnings.Select(one => one.Contains(warning ?? "", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Description", "\"US Treasury TIP 2% 02/15/2050, 912810SM1\"", "912810SM1 linked bond")]
    [InlineData("Security Name", "UST INFL IDX 912810SM2", "T-0-2050-02-15 linked bond")]
    [InlineData("name", "0¼% Index-linked Treasury Gilt", "0¼% Index-linked Treasury Gilt linked bond")]
    [InlineData("id", "TII_2050", "TII_2050 linked bond")]
    [InlineData("id", "multiple", "multiple bond")]
    [InlineData("Index Ratio", "1.21", "T-0-2050-02-15 linked bond")]
    [InlineData("type", "TIPS note", "T-0-2050-02-15 linked bond")]
    [InlineData("type", "NotesBonds", "T-0-2050-02-15 bond")]
    [InlineData("type", "U.S. Treasury Notes", "T-0-2050-02-15 note")]
    [InlineData("Product,Description", "Treasury,UNITED STATES TREAS BILLS", "BILL-2050-02-15 bill")]
    [InlineData("Product,Description", "Treasury,TREAS BD STRIPP ZERO CPN", "STRIP-2050-02-15 strip")]
    [InlineData("Description", "US TREASURY FRN", "FRN-2050-02-15 frn")]
    public void A_description_or_a_type_shows_the_kind(string header, string cells, string expected)
    {
        var terms = Assert.Single(Quotes($"{header},coupon,maturity,price\n{cells},0,2050-02-15,93").Rows).Instrument;
        Assert.Equal(expected, $"{terms.Id} {(terms.IsInflationLinked ? "linked " : "")}{Names.Of(terms.Type)}");
    }

    [Theory]
    [InlineData("Tenor,Rate\n0.5,4.2\n1,4.1\n2,3.8")]
    [InlineData("Term (months),Mid\n6,4.2\n12,4.1\n24,3.8")]
    [InlineData("Years,Swap Rate\n0.4986,4.2\n1,4.1\n2,3.8")]
    [InlineData("Term,Unit,Bid,Ask\n6,MO,4.2,4.2\n1,YR,4.1,4.1\n2,YR,3.8,3.8")]
    [InlineData(",0.5,1,2\n2025-06-10,4.2,4.1,3.8")]
    [InlineData("Ticker,PX_LAST\nUSOSFRF BGN Curncy,4.2\nUSOSFR1 Curncy,4.1\nusosfr2,3.8")]
    [InlineData("Dates,USOSFRF Curncy,USOSFR1 BGN Curncy,USOSFR2 Curncy\n2025-06-10,4.2,4.1,3.8")]
    public void Tenors_or_tickers_with_rates_are_the_market_s_swaps(string text) => Assert.Equal(
        ["Ois 6M 4.2", "Ois 1Y 4.1", "Ois 2Y 3.8"],
        Quotes(text, Sofr).Rows.Select(row => $"{row.Instrument.Type} {row.Instrument.Maturity} {row.Quote?.On(QuoteSide.Mid)}"));

    [Fact]
    public void What_was_assumed_is_noted_and_months_are_not_taken_for_years()
    {
        var table = Quotes("Tenor,Rate,Volume,Fixed Basis Code\n2,4.2,1,x\n360,4.5,1,x");
        Assert.Equal((InstrumentType.Par, 3), (Assert.Single(table.Rows).Instrument.Type, Assert.Single(table.Rejected).Line));
        Assert.Equal(
            ["a column is not read: 'Fixed Basis Code'", "a tenor and a rate with no type are read as a par yield",
                "a tenor with no unit is read as years"],
            table.Notes.Select(note => note[(Name.Length + 2)..]));
        Assert.Contains("'120' is not", FaultOf(() => Quotes("date,6,120\n2025-06-10,4,4")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("USOSFR1F BGN Curncy", "Ois  18M")]
    [InlineData("USOSFR2Z Curncy", "Ois  2W")]
    [InlineData("T 4 1/4 02/15/54 Govt", "Bond 4.25 2054-02-15")]
    [InlineData("T 4.5 05/07/2030", "Bond 4.5 2030-05-07")]
    [InlineData("B 07/10/25 Govt", "Bill  2025-07-10")]
    [InlineData("B 0 07/17/25", "Bill  2025-07-17")]
    [InlineData("SERF6 Comdty", "Future  ")]
    public void A_ticker_gives_the_terms(string ticker, string expected)
    {
        var terms = Assert.Single(Quotes($"Security,PX_LAST\n{ticker},4").Rows).Instrument;
        Assert.Equal(expected, $"{terms.Type} {terms.CouponPct} {terms.Maturity}");
    }

    [Theory]
    [InlineData("Contract Code,price\nSR3N25,95.9\nSR3Z25,96.1")]
    [InlineData("date,SR3N25,SR3U25,SR3Z25\n2025-06-10,95.9,,96.1")]
    [InlineData("MONTH,LAST,SETTLE\nJLY 25,95.91B,95.9\nDEC 25,-,96.1\nTotal,,")]
    [InlineData("Contract,Latest\nSQN25 (Jul '25),95.9s\nSQZ25 (Dec '25),96.1s")]
    [InlineData("id,type,settle price,last\nSR3N25 Comdty,future,95.9,95\nSR3Z25 Comdty,future,96.1,96")]
    public void A_table_of_futures_needs_no_type(string text) => Assert.Equal(
        [(new("SR3N25", InstrumentType.Future), 95.9), (new("SR3Z25", InstrumentType.Future), 96.1)],
        Quotes(text, Sofr).Rows.Select(row => (row.Instrument, row.Quote?.Value.GetValueOrDefault() ?? 0)));

    [Fact]
    public void Beside_ticks_a_settlement_price_is_not_the_quote()
    {
        var ticks = TickFile.Read(Input("time,id,last,settle\n09:00,SFRZ5 Comdty,96.1,95"));
        Assert.Equal([("SFRZ5", 96.1)], ticks.Entries.Select(entry => (entry.Tick?.Id, entry.Tick?.Quote.Value)));
        Assert.Equal([$"{Name}: a column is not read: 'settle'"], ticks.Notes);
    }

    [Fact]
    public void Months_alone_need_their_root() =>
        Assert.Contains("--root SR3", FaultOf(() => Quotes("MONTH,SETTLE\nSEP 25,95.9")), StringComparison.Ordinal);

    [Fact]
    public void A_bid_row_and_an_ask_row_make_one_quote()
    {
        var table =
            Quotes("id,coupon,maturity,Quote,price\nA,4,2030-03-15,Ask,99.2\nA,4,2030-03-15,Bid,99\nA,4,2030-03-15,Bid,98");
        Assert.Equal(new Quote(QuoteKind.Price, null, 99, 99.2), Assert.Single(table.Rows).Quote);
        Assert.Equal(4, Assert.Single(table.Rejected).Line);
    }

    [Fact]
    public void A_stray_cell_in_a_workbook_s_last_column_costs_no_row()
    {
        string[][] rows =
        [
            ["id", "maturity", "coupon", .. Enumerable.Repeat("", 16_380), "stray"],
            .. Enumerable.Range(0, 1_300).Select(k => new[] { $"B{k}", "5Y", "n:4" }),
        ];
        Assert.Equal(1_300, QuoteFile.Read(Input(Xlsx(rows))).Rows.Count);
    }

    [Fact]
    public void A_row_in_another_currency_is_left_out()
    {
        var table = Quotes("id,coupon,maturity,price,ccy\nA,4,2030-03-15,99,USD\nB,4,2030-03-15,99,EUR");
        Assert.Equal(("A", "B"), (Assert.Single(table.Rows).Instrument.Id, Assert.Single(table.Rejected).Id));
    }
}
