namespace CurveEngine.Cli.Tests;

public class MoneyMarketCommandTests
{
    private const string Libor = "--market usd-libor";

    private static readonly string Strip = TestFiles.Sample("eurodollar-1998-05-28.csv");

    private static string SofrFixings => TestFiles.Shared("data/money-market/sofr-fixings-2021-2026.csv");

    [Fact]
    public void A_sofr_swap_gives_its_quote_back_and_its_cash_flows_add_up()
    {
        using var quotes = new TempFile("type,maturity,rate\nois,1Y,3.7755\nois,2Y,3.4115\nois,3Y,3.3417");
        var json = Run.Json("swap 2Y --fixed-rate 3.5 --notional -1e7 --curve {} --market usd-sofr --date 2025-04-10", quotes);
        Assert.Equal(3.4115, json.Number("par_pct"), 1e-10);
        Assert.Equal(-8.85 * json.Number("pv01"), json.Number("pv"), 1e-6);
        Assert.Equal(json.Number("pv"), json.Rows("cash_flows").Sum(flow => flow.Number("pv")), 1e-6);
        Assert.Equal(["2026-04-16", "2027-04-16"], json.Rows("cash_flows").Select(flow => flow.Text("paid")).Distinct());
        Assert.Equal(-1e7 * 0.035 * 365 / 360, json.Rows("cash_flows")[0].Number("amount"), 1e-6);
    }

    [Fact]
    public void A_swap_is_discounted_on_another_curve_and_hedged_on_its_own()
    {
        using var flat = new TempFile("type,maturity,rate\nois,30Y,0.0");
        var json = Run.Json(
            $"swap 2Y --start 1Y --hedge --curve {{}} {Libor} --discount-curve {{}} --base-market usd-sofr", Strip, flat);
        Assert.All(json.Rows("cash_flows"), flow => Assert.Equal(1, flow.Number("discount_factor"), 1e-12));
        Assert.Equal(200, json.Number("pv01"), 1e-9);
        Assert.Equal(-1e6 * 731 / 360 / 10_000 / 25, json.Rows("hedge").Sum(row => row.Number("contracts")), 0.01);
    }

    [Fact]
    public void A_fra_settles_with_no_curve() => Assert.Equal(
        672.47,
        Run.Json($"fra 1998-12-16 --start 1998-09-16 --fixed-rate 5.63 --fixes-at 5.90 --notional -1e6 {Libor}")
            .Number("settlement_amount"),
        0.01);

    [Fact]
    public void A_fra_is_valued_on_deposits()
    {
        using var quotes = new TempFile("type,maturity,rate\ndeposit,3M,5.6875\ndeposit,6M,5.75");
        var json = Run.Json($"fra 3x6 --fixed-rate 5.70 --notional -1e6 --curve {{}} {Libor} --date 1998-05-28", quotes);
        Assert.Equal(5.729904, json.Number("par_pct"), 1e-6);
        Assert.Equal(73.44, json.Number("pv"), 0.01);
        Assert.Equal(73.44 / 0.98567351, json.Number("settlement_amount"), 0.01);
    }

    [Fact]
    public void A_deposit_gives_its_interest_with_no_curve()
    {
        var json = Run.Json($"deposit 3M --fixed-rate 5.6875 {Libor} --date 1998-05-28");
        Assert.Equal((92, "1998-09-01"), (json.Number("days"), json.Text("maturity")));
        Assert.Equal(0.98567351, json.Number("discount_factor"), 1e-8);
        Assert.Equal(1_014_534.72, json.Number("repayment"), 0.01);
    }

    [Fact]
    public void A_strip_gives_its_rates_and_hedge_ratios()
    {
        var json = Run.Json($"strip {{}} {Libor} --period 1998-06-17:1999-06-16,0D:1Y --pack EDU98", Strip);
        json.AssertColumn("strip_rates", "simple_pct", [5.858307, 5.855882]);
        Assert.Equal(0.58397628, json.Row("futures", "EDZ06").Number("discount_factor"), 1e-8);
        Assert.Equal(98.01, json.Row("futures", "EDU98").Number("contracts_per_100m"), 0.05);
        Assert.Equal(94.2425, json.Rows("packs")[^1].Number("price"), 1e-10);

        var fra = Run.Json($"fra 1998-12-16 --start 1998-09-16 --notional 1e8 --hedge --curve {{}} {Libor}", Strip);
        Assert.Equal(-98.01, Assert.Single(fra.Rows("hedge")).Number("contracts"), 0.05);
    }

    [Fact]
    public void The_TED_spread_is_the_banks_rate_less_the_bills()
    {
        using var bills =
            new TempFile("id,type,maturity,rate,price\nB,bill,1998-08-27,4.91,\nTBM98,future,,,94.99\nUSU98,future,,,121");
        Run.Json($"strip {{}} {Libor} --bills {{}}", Strip, bills).AssertColumn("ted", "spread_bp", [71.6, 68], 0.1);
    }

    [Fact]
    public void A_converted_strip_is_a_sofr_quote_file()
    {
        using var before = new TempFile("id,type,price\nEDM23,future,94.7\nEDU23,future,94.9\nEDZ23,future,95.20");
        var run = Run.Of($"strip {{}} {Libor} --date 2023-04-14 --to-sr3 --format csv", before);
        Assert.Contains("EDM23 ran to expiry", run.Error);
        using var after = new TempFile(run.Out);
        Run.Json("strip {} --market usd-sofr --date 2023-04-14", after).AssertColumn("futures", "price", [95.16161, 95.46161], 0);
    }

    [Fact]
    public void One_future_gives_its_value_and_gain()
    {
        var json = Run.Json("future EDM8 --date 1998-05-28 --price 94.13 --trade-price 94.12 --contracts -10");
        Assert.Equal(("EDM98", "1998-06-15"), (json.Text("code"), json.Text("last_trading_day")));
        Assert.Equal(985_325, json.Number("value"), 1e-6);
        Assert.Equal(-250, json.Number("gain"), 1e-6);
    }

    [SkippableTheory]
    [InlineData("SR3M24 --date 2024-09-18", "final_price", 94.6288, 0)]
    [InlineData("SR1Z24 --date 2025-06-02", "final_price", 95.481, 0)]
    [InlineData("SR3U24 --date 2024-11-01 --price 95.22", "rate_left_pct", 4.670160, 1e-6)]
    [InlineData("SR1U24 --date 2024-09-16 --price 94.85", "rate_left_pct", 4.9660, 1e-4)]
    [InlineData("SR1V24 --date 2024-09-16 --price 94.85", "rate_left_pct", 5.15, 1e-12)]
    public void A_future_settles_on_its_fixings(string line, string field, double expected, double tolerance) =>
        Assert.Equal(expected, Run.Json($"future {line} --fixings {{}}", SofrFixings).Number(field), tolerance);

    [Fact]
    public void Fixings_compound_over_Good_Friday_and_a_gap_is_named()
    {
        using var file = new TempFile("date,rate\n2023-04-05,4.81\n2023-04-06,4.81\n2023-04-10,4.81\n2023-04-11,4.80");
        var json = Run.Json("fixings {}", file);
        Assert.Equal(1.000935267587, json.Number("growth"), 1e-11);
        Assert.Equal(4.809948, json.Number("compounded_pct"), 1e-6);
        Run.Of("fixings {} --to 2023-04-13", file).AssertFails(2, "the fixing of 2023-04-12 is missing");
    }

    [Theory]
    [InlineData("swap 5Y --curve {}", "swap needs --market usd-libor or usd-sofr")]
    [InlineData("swap 5Y --market usd-sofr", "swap needs --curve")]
    [InlineData("swap 5Y --start 1998-01-15 --curve {} --market usd-libor", "the fixing of 1998-04-09 is missing")]
    [InlineData("swap 5Y --frequency 5 --curve {} --market usd-libor", "frequency 5")]
    [InlineData("fra 6x3 --curve {} --market usd-libor", "before its start")]
    [InlineData("fra 3xx --curve {} --market usd-libor", "'3xx'")]
    [InlineData("fra 3x6 --fixed-rate 5 --market usd-libor", "give --date or --settle")]
    [InlineData("fra 3x6 --fixed-rate 5 --market usd-libor --date 1998-05-28", "fra needs --curve or --fixes-at")]
    [InlineData("deposit 3M --hedge --market usd-libor", "--hedge needs --curve")]
    [InlineData("strip {}", "EDM98 needs --market usd-libor")]
    [InlineData("strip {} --market usd-libor --pack EDN98", "four quarterly contracts in a row from EDN98")]
    [InlineData("strip {} --market usd-libor --to-sr3", "expired after 2023-06-30")]
    [InlineData("future EDM8", "give --date")]
    [InlineData("future EDM8 --date 1998-05-28 --market usd-sofr", "belongs to market usd-libor")]
    public void Bad_usage_is_named(string line, string message) => Run.Of(line, Strip).AssertFails(2, message);
}
