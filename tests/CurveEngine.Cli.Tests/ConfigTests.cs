namespace CurveEngine.Cli.Tests;

public sealed class ConfigTests
{
    private const string Rows = """[{ "type": "ois", "maturity": "1Y", "rate": 4 }]""";

    [Theory]
    [InlineData("{\n\"prot\": 1 }", "line 2: there is no setting 'prot'")]
    [InlineData("{\n\n\"port\": \"many\" }", "line 3: port: 'many' is not a whole number")]
    [InlineData("{ \"port\": 1,\n\"port\": 2 }", "line 2: 'port' is given twice")]
    [InlineData("{\n\"curves\": [ }", "line 2: this is not JSON")]
    [InlineData("{}\n{}", "line 2: this is not JSON")]
    [InlineData("", "this is not JSON")]
    [InlineData("[]", "line 1: an object is expected")]
    [InlineData("{ \"curves\": {} }", "curves must be a list")]
    [InlineData("{ \"curves\": [{}] }", "quotes is missing")]
    [InlineData("{ \"curves\": [{ \"quotes\": \"none.csv\" }] }", "none.csv: there is no such file")]
    [InlineData("{ \"curves\": [{\n\"method\": \"magic\" }] }", "line 2: method: the value 'magic'")]
    [InlineData("{ \"curves\": [{\n\"robust\": \"yes\" }] }", "line 2: robust must be true or false")]
    [InlineData(
        "{ \"curves\": [\n{ \"knot_years\": [1, 2], \"market\": \"usd-sofr\", \"quotes\": ROWS }] }",
        "line 2: method bootstrap takes no knots")]
    [InlineData("{ \"curves\": [{ \"spread_over\": \"x\", \"quotes\": ROWS }] }", "'x', which is not defined")]
    [InlineData("{ \"curves\": [{ \"quotes\": ROWS }, { \"quotes\": ROWS }] }", "two curves are named")]
    [InlineData(
        "{ \"curves\": [{ \"quotes\": ROWS }, { \"name\": \"b\", \"quotes\": [\n{ \"type\": \"ois\", \"maturity\": \"1Y\", "
            + "\"rate\": 5 }] }] }", "line 2: id 'OIS-1Y' has other terms or another quote")]
    [InlineData(
        "{ \"curves\": [{ \"quotes\": [{ \"type\": \"ois\", \"maturity\": \"1Y\" },\n\n{ \"type\": \"ois\", \"maturity\": "
            + "\"soon\" }] }] }", "line 3: maturity")]
    public void A_mistake_is_named_with_its_line(string text, string message)
    {
        using var config = new TempFile(text.Replace("ROWS", Rows, StringComparison.Ordinal), "desk.json");
        Run.Of("replay {} --config {} --date 2025-01-15 --strict", TestFiles.Sample("desk-ticks.csv"), config)
            .AssertFails(2, message);
    }

    [Fact]
    public void A_setting_means_what_its_flag_does()
    {
        var quotes = TestFiles.Sample("desk-treasury.csv");
        using var config = new TempFile(
            $$"""
            { "date": "2025-01-15", // A comment, and a last comma.
              "curves": [{ "quotes": {{System.Text.Json.JsonSerializer.Serialize(quotes)}},
                           "method": "b-spline", "knot_years": [3, 10], "robust": true,
                           "weights_by_id": { "UST10Y-2034-11": 5 }, "exclude": "2Y", "include_bills": false, "side": null }], }
            """,
            "desk.jsonc");
        var flagged = Run.Of(
            "fit {} --date 2025-01-15 --method b-spline --knot-years 3,10 --robust --weights-by-id UST10Y-2034-11=5 "
            + "--exclude 2Y --format json",
            quotes);
        Assert.Equal((0, flagged.Out), (flagged.Code, Run.Of("fit --config {} --format json", config).Out));
    }

    [Fact]
    public void Curves_that_depend_on_each_other_are_solved_together_and_carry_risk_through()
    {
        using var config = new TempFile(
            """
            { "date": "2022-03-10",
              "curves": [
                { "name": "libor", "market": "usd-libor", "discount_curve": "sofr",
                  "quotes": [{ "type": "swap", "maturity": "2Y", "rate": 2 },
                             { "type": "swap", "maturity": "10Y", "rate": 2.5 }] },
                { "name": "sofr", "market": "usd-sofr", "spread_over": "libor",
                  "quotes": [{ "type": "ois", "maturity": "3Y", "rate": 1.8 },
                             { "type": "ois", "maturity": "10Y", "rate": 2.2 }] }] }
            """,
            "desk.json");
        using var positions = new TempFile("id,notional,fixed_rate\nSWAP-10Y,1000000,4\n");
        Run.Json("fit --config {} --curve sofr --at 3Y,10Y", config).AssertColumn("points", "par_pct", [1.8, 2.2], 1e-9);
        var risk = Run.Json("risk {} --config {}", positions, config);
        Assert.InRange(risk.Row("quote_deltas", "SWAP-10Y").Number("delta_per_bp"), -950, -850);
        Assert.InRange(risk.Row("quote_deltas", "OIS-10Y").Number("delta_per_bp"), -100, -30);
    }

    [Fact]
    public void Two_markets_that_make_the_same_id_each_keep_their_own_quote()
    {
        using var config = new TempFile(
            """
            { "date": "2025-01-15", "curves": [
              { "name": "ust", "quotes": [{ "type": "par", "maturity": "10Y", "rate": 4 }] },
              { "name": "gilts", "market": "uk-gilt", "quotes": [{ "type": "par", "maturity": "10Y", "rate": 5 }] }] }
            """,
            "desk.json");
        using var positions = new TempFile("id,face,fixed_rate,curve\nPAR-10Y,100,5,gilts\n");
        (string?, double) Quoted(string curve)
        {
            var row = Run.Json($"fit --config {{}} --curve {curve}", config).GetProperty("instruments")[0];
            return (row.GetProperty("id").GetString(), Math.Round(row.Number("model_yield_pct"), 9));
        }

        var risk = Run.Json("risk {} --config {} --shift-bp PAR-10Y=100", positions, config);

        Assert.Equal([("PAR-10Y", 4), ("UK-GILT-PAR-10Y", 5)], [Quoted("ust"), Quoted("gilts")]);
        Assert.Equal(100, risk.Number("pv"), 1e-9);

        // Twenty coupons that fall 0.5 short of par, at 3 % a period.
        Assert.Equal(-0.5 * (1 - Math.Pow(1.03, -20)) / 0.03, risk.GetProperty("scenarios")[0].Number("profit"), 0.01);
    }
}
