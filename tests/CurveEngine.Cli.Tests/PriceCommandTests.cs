using System.Globalization;
using System.Text.Json;
using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class PriceCommandTests
{
    private const string Header = "id,type,coupon,dated,maturity,price,yield,rate\n";

    [Theory]
    [InlineData("bond,6.125,,2027-11-15,104-05,,", "--settle 1998-05-29", "dv01", 0.144461)]
    [InlineData("note,4.375,,2024-10-31,99.765625,,", "--date 2024-07-22", "yield_pct", 5.19778)]
    [InlineData("note,4.375,,2024-10-31,99.765625,,", "--date 2024-07-22 --yield-convention compounded", "yield_pct", 5.22859)]
    [InlineData("bond,4.625,,2044-11-15,,4.9,", "--settle 2025-01-31", "clean", 96.534345)]
    [InlineData("bond,4.625,,2044-11-15,,4.9,", "--settle 2025-01-31 --auction", "clean", 96.527371)]
    [InlineData("note,8.5,1990-04-02,1992-03-31,,8.59,", "--date 1990-03-27 --auction", "clean", 99.838183)]
    [InlineData("bill,,,2026-07-09,,,3.925", "--settle 2025-07-10", "yield_pct", 4.10202)]
    [InlineData("bond,4.5,,2034-09-07,99.566,,", "--market uk-gilt --settle 2025-08-29", "accrued", -0.110054)]
    [InlineData("bond,2.2,,2034-02-15,97.036,,", "--market de-bund --date 2025-08-20", "yield_pct", 2.592714)]
    [InlineData("note,7,,2026-02-15,103.79,,", "--settle 2024-02-15 --compounding annual", "equivalent_yield_pct", 5.04759)]
    [InlineData("note,8,,2026-08-15,,8.12,", "--settle 2024-02-15 --shift-bp 38", "price_change", -0.83852)]
    [InlineData("note,6,,2025-02-15,100,,", "--settle 2024-02-15 --horizon 1Y --reinvest 6", "return_pct", 6.09)]
    public void A_row_gives_its_published_figure(string row, string flags, string column, double expected) =>
        Assert.Equal(expected, Priced($"{Header}X,{row}\n", flags).Row("instruments", "X").Number(column), 1e-5);

    [Fact]
    public void A_when_issued_bond_gets_the_coupon_and_the_price_of_its_auction()
    {
        var note = Priced($"{Header}WI,note,,2026-06-30,2031-06-30,,4.2,\n", "--date 2026-06-24 --auction")
            .Row("instruments", "WI");
        Assert.Equal(("2026-06-30", 4.125, 99.664909), (note.Text("settle"), note.Number("coupon_pct"), note.Number("clean")));
    }

    [Fact]
    public void An_old_bond_with_no_coupon_is_rejected_and_a_linker_is_only_listed()
    {
        const string Rows = $"{Header}A,note,4,,2031-06-30,99,,\nI,tips,1,,2031-07-15,99,,\n";
        using TempFile linker = new(Rows), old = new($"{Rows}OLD,note,,2021-06-30,2031-06-30,,4.2,\n");
        var excluded = Run.Json("price {} --date 2026-06-24 --strict", linker).Row("excluded", "I");
        Assert.Contains("inflation-linked", excluded.Text("reason"), StringComparison.Ordinal);
        Run.Of("price {} --date 2026-06-24 --strict", old).AssertFails(2, "line 4 (OLD): coupon is missing");
    }

    [Fact]
    public void A_callable_bond_is_priced_only_when_asked()
    {
        using var file = new TempFile("id,coupon,maturity,call_date,yield\nC,12,2013-08-15,2008-08-15,3.5093\n");
        Run.Of("price {} --settle 2003-08-28", file).AssertFails(2, "callable");
        var bond = Run.Json("price {} --settle 2003-08-28 --callable quoted", file).Row("instruments", "C");
        Assert.Equal(6.6667, bond.Number("yield_to_maturity_pct"), 1e-4);
    }

    [Fact]
    public void Foreign_ISINs_in_the_default_market_draw_a_warning()
    {
        using var file = new TempFile("id,coupon,maturity,price\nGB00B52WS153,4.5,2034-09-07,99.566\n");
        Assert.Contains("without --market", Run.Of("price {} --date 2025-08-20", file).Error, StringComparison.Ordinal);
        Assert.Equal("", Run.Of("price {} --date 2025-08-20 --market uk-gilt", file).Error);
    }

    [SkippableFact]
    public void Every_auction_of_a_bill_note_or_bond_has_its_official_price()
    {
        var path = Shared("data/treasury/auctions-2025-2026.csv");
        var rows = File.ReadLines(path).Select(line => line.Split(';')).ToArray();
        var official = rows[1..].Where(row => row[Array.IndexOf(rows[0], "Type")] is not ("TIPS" or "FRN"))
            .Select(row => Parsed(row[Array.IndexOf(rows[0], "PricePer100")])).ToArray();
        Assert.Equal(91 + 123, official.Length);
        Run.Json("price {}", path).AssertColumn("instruments", "clean", official, 1e-9);
    }

    [SkippableTheory]
    [InlineData("uk-gilt", "UKT", 66, 60)]
    [InlineData("de-bund", "DBR OBL BKO", 75, 54)]
    public void European_closes_match_their_published_figures(string market, string tickers, int all, int match)
    {
        var path = Shared("data/europe/closing-prices-2025-08-20.csv");
        var priced = Run.Json($"price {{}} --market {market} --strict", path);
        var rows = File.ReadLines(path).Select(line => line.Trim('"').Split("\",\""))
            .Where(row => tickers.Split(' ').Contains(row[0].Split(' ')[0]) && row[3] == "Conventional").ToArray();
        bool IsClose(string[] row, int cell, string column, double tolerance) => Math.Abs(
            (row[cell] == "N/A" ? 0 : Parsed(row[cell]))
            - priced.Row("instruments", row[2]).Number(column)) <= tolerance;
        var matching = rows.Count(row =>
            IsClose(row, 8, "yield_pct", 0.001) && IsClose(row, 9, "modified_duration", 1e-5)
            && IsClose(row, 10, "accrued", 1e-5));
        Assert.Equal((all, match), (rows.Length, matching));
    }

    [SkippableTheory]
    [InlineData("2006-12-29")]
    [InlineData("2020-12-31")]
    [InlineData("2023-06-30")]
    public void A_CRSP_file_settles_on_its_date_and_fits_the_Federal_Reserves_zeros(string date)
    {
        var path = Shared($"data/treasury/crsp-{date}.xlsx");
        Assert.Equal(date, Run.Json("price {}", path).Rows("instruments")[0].Text("settle"));
        var published = File.ReadLines(Shared("data/published-curves/fed-svensson-zeros.csv"))
            .Single(line => line.StartsWith(date, StringComparison.Ordinal)).Split(',')[1..21];
        Run.Json($"fit {{}} --at {string.Join(',', Enumerable.Range(1, 20).Select(years => $"{years}Y"))}", path)
            .AssertColumn("points", "zero_pct", [.. published.Select(pct => Parsed(pct))], 0.1);
    }

    private static double Parsed(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static JsonElement Priced(string content, string flags)
    {
        using var file = new TempFile(content);
        return Run.Json($"price {{}} {flags}", file);
    }
}
