namespace CurveEngine.Cli.Tests;

public class RiskCommandTests
{
    private const string OnStrip = "risk {} --curve {} --market usd-libor";
    private const string OnB33 = "risk {} --curve {} --date 1998-05-28 --method bootstrap";
    private const string B33 = "id,coupon,maturity,price\nB33,6.125,2027-11-15,104-05\n";

    private static readonly string Strip = TestFiles.Sample("eurodollar-1998-05-28.csv");

    [Fact]
    public void A_bond_on_its_own_curve_has_its_published_price_and_risk()
    {
        using TempFile quotes = new(B33), positions = new("id,face\nB33,1000000\n");
        var json = Run.Json(OnB33, positions, quotes);
        Assert.Equal(("1998-05-29", true), (json.Text("valuation_date"), json.Flag("complete")));
        Assert.Equal(1_043_892.66, json.Number("pv"), 0.01);
        Assert.Equal(-1444.61, json.Number("delta_per_bp"), 0.01);
        Assert.Equal(294.175 * 1_043_892.66e-8, json.Number("gamma_per_bp2"), 1e-4);
        json.AssertColumn("quote_deltas", "delta_per_bp", [-1444.61], 0.01);
        json.AssertColumn("positions", "delta_per_bp", [-1444.61], 0.01);
        json.AssertColumn("positions", "pv", [1_043_892.66], 0.01);
        json.AssertColumn("benchmarks", "size", [1e6]);
        Assert.Equal("3M", json.Rows("key_rates")[0].Text("at"));
        Assert.Empty(json.Rows("unpriced"));
    }

    [Theory]
    [InlineData("positions", "treasury", "us-treasury")]
    [InlineData("swaps", "eurodollar", "usd-libor")]
    public void The_samples_are_complete_and_their_books_add_up(string positions, string quotes, string market)
    {
        var json = Run.Json(
            $"risk {{}} --curve {{}} --market {market} --key-rates 2Y,10Y --strict",
            TestFiles.Sample($"{positions}-1998-05-28.csv"),
            TestFiles.Sample($"{quotes}-1998-05-28.csv"));
        Assert.True(json.Flag("complete"));
        Assert.Equal(json.Number("pv"), json.Rows("books").Sum(book => book.Number("pv")), 0.01);
        Assert.Equal(json.Number("delta_per_bp"), json.Rows("books").Sum(book => book.Number("delta_per_bp")), 0.01);
        Assert.Equal(2, json.Rows("key_rates").Length);
        Assert.Equal(1, json.Number("zero_delta_per_bp") / json.Number("delta_per_bp"), 0.04);
    }

    [Fact]
    public void Rows_that_cannot_be_read_or_priced_make_the_total_incomplete()
    {
        using TempFile quotes = new(B33), positions = new("id,face\nB33,100\nB34,100\nB33,much\n");
        var json = Run.Json(OnB33, positions, quotes);
        Assert.False(json.Flag("complete"));
        Assert.False(json.Rows("books")[0].Flag("complete"));
        Assert.Equal(104.389266, json.Number("pv"), 1e-6);
        Assert.Equal(["B34", "B33"], json.Rows("unpriced").Select(row => row.Text("id")));
        Run.Of($"{OnB33} --strict", positions, quotes).AssertFails(2, "line 3 (B34): id 'B34' is not an instrument");
    }

    [Fact]
    public void With_nothing_priced_there_is_no_total()
    {
        using TempFile quotes = new(B33), positions = new("id,face\nB34,100\n");
        var json = Run.Json(OnB33, positions, quotes);
        Assert.True(json.IsNull("pv") && json.IsNull("delta_per_bp") && json.IsNull("gamma_per_bp2"));
    }

    [Fact]
    public void A_sold_FRA_is_hedged_in_whole_contracts()
    {
        using var positions = new TempFile("type,start,maturity,notional\nfra,1998-09-16,1998-12-16,100000000\n");
        var json = Run.Json($"{OnStrip} --hedge EDU98 --cross-gamma EDU98,EDZ98", positions, Strip);
        json.GetProperty("hedge").AssertColumn("trades", "size", [-98]);
        json.GetProperty("hedge").AssertColumn("trades", "exact_size", [-98.01], 0.05);

        // Its value is -2450.3 x / (1 + x 91 / 360 / 10,000) after a rise of x bp.
        json.AssertColumn("cross_gamma", "gamma_per_bp2", [2 * 2450.3 * 91 / 360 / 10_000 / 1.01443, 0, 0, 0], 1e-4);
    }

    [Fact]
    public void Scenarios_come_from_flags_and_from_a_file()
    {
        using TempFile positions = new("id,contracts\nEDZ98,10\n"), moves = new("name,EDZ98,EDH99\nsqueeze,12,3\n");
        var json = Run.Json(
            $"{OnStrip} --parallel-bp -100,50 --twist-bp 10 --butterfly-bp 4 --shift-bp EDZ98=-3 --scenarios {{}}",
            positions, Strip, moves);
        json.AssertColumn("scenarios", "profit", [25_000, -12_500, 1250, 500, 750, -3000]);
        Assert.Equal("squeeze", json.Rows("scenarios")[^1].Text("name"));
    }

    [Fact]
    public void Value_at_risk_comes_from_a_history_of_moves()
    {
        var days = Enumerable.Range(1, 20).Select(day => $"1998-04-{day:00},{day - 10},{day - 10}\n");
        using TempFile positions = new("id,contracts\nEDZ98,10\n"), history = new($"date,3M,10Y\n{string.Concat(days)}");
        var risk = Run.Json($"{OnStrip} --history {{}} --confidence 90", positions, Strip, history).GetProperty("value_at_risk");
        Assert.Equal(250 * 9, risk.Number("loss"), 1e-6);
        Assert.Equal(250 * 9.5, risk.Number("expected_shortfall"), 1e-6);
        Assert.Contains(
            "too few for 99 %", Run.Of($"{OnStrip} --history {{}}", positions, Strip, history).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Profit_since_a_mark_is_the_change_in_price_with_the_coupon()
    {
        using TempFile quotes = new(B33);
        using TempFile mark = new(B33.Replace("104-05", "103", StringComparison.Ordinal), "quotes-1998-05-13.csv");
        using TempFile positions = new("id,face,trade_price\nB33,100,\nB33,100,104\n"), held = new("id,face\nB33,100\n");
        var profit = Run.Json($"{OnB33} --mark {{}} --mark-positions {{}}", positions, quotes, mark, held).GetProperty("profit");
        Assert.Equal(3.0625, profit.Number("cash_received"), 1e-9);
        Assert.Equal(0.15625, profit.Number("rest"), 1e-9);
        Assert.Equal(104.389266 + 3.0625 - (103 + (3.0625 * 180 / 181)) + 0.15625, profit.Number("total"), 1e-6);
    }

    [Theory]
    [InlineData("--valuation-date 1998-05-01", "before the trade date")]
    [InlineData("--hedge EDQ7X", "hedge EDQ7X has no price")]
    [InlineData("--benchmarks nothing", "benchmark nothing has no price")]
    [InlineData("--shift-bp nothing=1", "'nothing' is not an instrument")]
    [InlineData("--confidence 95", "--confidence needs --history")]
    [InlineData("--mark-date 1998-05-01", "--mark-date needs --mark")]
    public void A_wrong_flag_is_named(string flags, string message) =>
        Run.Of($"{OnStrip} {flags}", TestFiles.Sample("swaps-1998-05-28.csv"), Strip).AssertFails(2, message);

    [Fact]
    public void Of_a_configs_curves_one_that_cannot_be_built_leaves_its_positions_unpriced()
    {
        using TempFile config = Config("2024-02-07", ", \"rate\": 4"), empty = Config("2024-02-07", "");
        using var positions = new TempFile("id,notional\nOIS-5Y,1000000\nSWAP-5Y,1000000\n");
        var json = Run.Json("risk {} --config {}", positions, config);
        Assert.Equal("OIS-5Y", Assert.Single(json.Rows("positions")).Text("id"));
        Assert.Contains("too few quotes", json.Row("unpriced", "SWAP-5Y").Text("reason"), StringComparison.Ordinal);
        Run.Of("risk {} --config {}", positions, empty).AssertFails(3, "too few quotes");
        Run.Of("risk {} --config {} --curve {}", positions, config, Strip).AssertFails(2, "cannot be used together");
        Run.Of("risk {} --config {} --method svensson", positions, config).AssertFails(2, "--method needs --curve");
    }

    [Fact]
    public void An_earlier_config_is_a_mark_on_its_own_date()
    {
        using TempFile config = Config("2024-02-07", ", \"rate\": 0"), mark = Config("2024-02-01", ", \"rate\": 4");
        using var positions = new TempFile("type,maturity,amount\ncash-flow,2026-01-01,100\n");
        var profit = Run.Json("risk {} --config {} --date 2024-02-07 --mark {}", positions, config, mark).GetProperty("profit");
        Assert.Equal("2024-02-01", profit.Text("mark_date"));
        Assert.Equal(100 - Run.Json("risk {} --config {}", positions, mark).Number("pv"), profit.Number("total"), 1e-9);
    }

    [Fact]
    public void No_curve_is_no_result()
    {
        using TempFile quotes = new(B33), positions = new("id,face\nB33,100\n");
        Run.Of("risk {} --curve {} --date 1998-05-28", positions, quotes).AssertFails(3, "too few quotes");
        Run.Of("risk {}", positions).AssertFails(2, "--curve");
    }

    private static TempFile Config(string date, string sofrQuote) => new(
        $$"""
        { "date": "{{date}}", "curves": [
          { "name": "sofr", "market": "usd-sofr", "quotes": [{ "type": "ois", "maturity": "5Y"{{sofrQuote}} }] },
          { "name": "libor", "market": "usd-libor", "quotes": [{ "type": "swap", "maturity": "5Y" }] } ] }
        """,
        "desk.json");
}
