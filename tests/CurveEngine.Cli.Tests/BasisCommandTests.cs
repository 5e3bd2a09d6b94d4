using System.Text.Json;
using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class BasisCommandTests
{
    private static readonly string Notes = Sample("notes-2025-02-26.csv");

    [Theory]
    [InlineData("ZFM5", "107.40625")]
    [InlineData("FVM5", "107-13")]
    public void The_five_year_basket_gives_its_published_basis(string contract, string price)
    {
        var basis = Run.Json($"basis {{}} --contract {contract} --futures-price {price} --repo 4.37 --position-dv01 5000", Notes);
        Assert.Equal(("ZFM25", "T-3.625-2029-08"), (basis.Text("contract"), basis.Text("cheapest")));
        basis.AssertColumn("deliverables", "conversion_factor", [0.9135, 0.9293, 0.9307], 1e-12);
        basis.AssertColumn("deliverables", "gross_basis_32nds", [32 * -0.185922, 32 * 0.124872, 32 * 0.505753], 32e-6);
        basis.AssertColumn("deliverables", "net_basis_32nds", [32 * 0.070648, 32 * 0.234250, 32 * 0.567989], 32e-6);
        basis.AssertColumn("deliverables", "implied_repo_pct", [4.163891, 3.702357, 2.759825]);
        Assert.Equal(99_346.93, basis.Rows("deliverables")[0].Number("invoice"));
        Assert.Equal(41.05, basis.Number("futures_dv01"), 0.005);
        Assert.Equal(121.8, basis.Number("contracts_to_sell"), 0.05);
        Assert.Equal("2025-07-03", basis.GetProperty("calendar").Text("last_delivery_day"));
        Assert.Equal(5, basis.Row("excluded", "T-4.625-2035-02").Number("line"));
    }

    [Theory]
    [InlineData("--repo 4.3", 0.71918, 0.03082, 0.00544, 0, 99.31555)]
    [InlineData("--repo 8", 0.73529, 0.03144, 0.03494, 0.07492, 100.31578)]
    [InlineData("--repo 8 --volatility-bp 0", 0, 0, 0, 0.20197, 100.99040)]
    public void The_delivery_options_have_their_published_values(
        string flags, double quality, double endOfMonth, double wildCard, double timing, double fair)
    {
        var options = LongBonds(flags).GetProperty("options");
        Assert.Equal(
            [quality, endOfMonth, wildCard, timing, fair],
            new[] { "quality", "end_of_month", "wild_card", "timing", "fair_price" }.Select(name => options.Number(name)),
            (expected, actual) => Math.Abs(expected - actual) < 1e-4);
    }

    [Fact]
    public void The_shortest_bond_is_cheapest_when_yields_fall_and_the_longest_when_they_rise() => Assert.Equal(
        ["A", "C"], LongBonds("--repo 4.3 --shift-bp -100,100").Rows("yield_shifts").Select(shift => shift.Text("cheapest")));

    [Fact]
    public void Terms_alone_give_factors_and_leave_the_rest_empty()
    {
        using var file = new TempFile("id,type,coupon,maturity\nA,note,3.625,2029-08-31\n");
        var run = Run.Of("basis {} --contract ZFM25 --date 2025-03-13 --format json", file);
        var (basis, bond) = (JsonElement.Parse(run.Out), JsonElement.Parse(run.Out).Row("deliverables", "A"));
        Assert.Equal(0.9135, bond.Number("conversion_factor"));
        Assert.True(bond.IsNull("net_basis_32nds") && basis.IsNull("cheapest"));
        Assert.Contains("original term is not checked", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_deliverable_without_a_price_is_named()
    {
        using var file = new TempFile("id,coupon,maturity,price\nA,4.75,2041-02-15,88\nB,4.625,2044-11-15,\n");
        var run = Run.Of("basis {} --contract ZBM25 --date 2025-03-13 --futures-price 100 --format json", file);
        Assert.Contains("1 of 2 deliverables have no price", run.Error, StringComparison.Ordinal);
        Assert.Equal(3, JsonElement.Parse(run.Out).Row("unpriced", "B").Number("line"));
    }

    [SkippableFact]
    public void A_basket_workbook_brings_its_own_date_and_futures_price()
    {
        var basis = Run.Json("basis {} --contract FVM5", Shared("data/bond-futures/basket-FVM5.xlsx"));
        basis.AssertColumn("deliverables", "conversion_factor", [0.9135, 0.9074, 0.9293, 0.9281, 0.9367, 0.9307], 1e-12);
        Assert.Equal(4.163891, basis.Row("deliverables", "91282CLK").Number("implied_repo_pct"), 1e-6);
    }

    [Theory]
    [InlineData("", "--contract")]
    [InlineData("--contract XXM5", "XXM5")]
    [InlineData("--contract UBM5", "deliverable")]
    [InlineData("--contract ZFM5 --futures-price 107-33", "--futures-price")]
    [InlineData("--contract ZFM5 --futures-price -1", "futures price")]
    [InlineData("--contract ZFM5 --volatility-bp 90", "--volatility-bp needs --repo")]
    [InlineData("--contract ZFM5 --delivery-date 2025-09-01", "2025-09-01")]
    public void Bad_input_exits_2(string flags, string message) => Run.Of($"basis {{}} {flags}", Notes).AssertFails(2, message);

    private static JsonElement LongBonds(string flags)
    {
        using var file = new TempFile(
            "id,coupon,maturity,price\nA,4.75,2041-02-15,88\nB,4.625,2044-11-15,84.75\nC,2.25,2049-08-15,53\n");
        return Run.Json($"basis {{}} --contract ZBM25 --date 2025-03-13 {flags}", file);
    }
}
