using System.Text.Json;
using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class ArbitrageCommandTests
{
    private const string Matrix = "id,price,6M,12M,18M\nA,94,105,0,0\nB,97,5,105,0\nC,89,4,4,104\n";

    private static readonly double[] Factors = [94.0 / 105, 1943.0 / 2205, 180577.0 / 229320];

    [Fact]
    public void A_complete_market_fixes_every_factor()
    {
        var result = Of(Matrix, "--bootstrap --compounding semiannual --split B");
        Assert.Equal((false, true, true), (result.Flag("arbitrage"), result.Flag("complete"), result.Flag("unique")));
        result.AssertColumn("discount_factors", "low", Factors);
        result.AssertColumn("discount_factors", "high", Factors);
        result.AssertColumn("discount_factors", "zero_pct", [23.404255, 13.058023, 16.582400]);
        result.AssertColumn("zeros", "value", [5 * Factors[0], 105 * Factors[1]]);
        var bootstrap = result.GetProperty("bootstrap");
        bootstrap.AssertColumn("factors", "discount_factor", Factors);
        Assert.Equal(-1.0 / 2205, bootstrap.Rows("inverse")[3].Number("units"), 1e-12);
    }

    [Fact]
    public void Given_cash_flows_are_replicated()
    {
        var replication = Of(Matrix, "--replicate 10,20,30").GetProperty("replication");
        replication.AssertColumn("exact", "units", [0.075702, 0.179487, 0.288462]);
        Assert.Equal(50.199328, replication.Number("cheapest_cost"), 1e-6);
    }

    [Theory]
    [InlineData("", 0, 0.821337)]
    [InlineData("--carry", 0.786905, 0.790917)]
    public void An_incomplete_market_only_bounds_a_payment(string flags, double low, double high)
    {
        var result = Of("id,price,1,2,3\nA,94,105,0,0\nC,89,4,4,104\n", $"--replicate 0,0,1 {flags}");
        var replication = result.GetProperty("replication");
        Assert.Equal((false, false), (result.Flag("complete"), replication.Flag("replicable")));
        result.AssertColumn("unfixed", "years", [2, 3]);
        Assert.Equal(low, replication.Number("low"), 1e-6);
        Assert.Equal(high, replication.Number("high"), 1e-6);
    }

    [Fact]
    public void A_mispriced_redundant_bond_is_an_arbitrage()
    {
        var result = Of($"{Matrix}D,106.5,10,110,0\n");
        Assert.Equal(("strong", 0.589827), (result.Text("kind"), Math.Round(result.Number("cash_today"), 6)));
        result.AssertColumn("portfolio", "units", [0.043290, 1, -0.954545]);
        Assert.Equal(105.882086, result.Row("redundant", "D").Number("cost"), 1e-6);
        Assert.Equal(2 * 0.589827, Of($"{Matrix}D,106.5,10,110,0\n", "--size 2").Number("cash_today"), 2e-6);
    }

    [Fact]
    public void Bid_and_ask_hide_what_mid_prices_would_show()
    {
        const string Sides =
            "id,bid,ask,1,2,3\nA,93.9,94.1,105,,\nB,96.9,97.1,5,105,\nC,88.9,89.1,4,4,104\nD,105.95,106.05,10,110,\n";
        Assert.False(Of(Sides).Flag("arbitrage"));
        Assert.Equal(0.112554, Of(Sides, "--side mid").Number("cash_today"), 1e-6);
    }

    [Theory]
    [InlineData("id,price,6M,12M,18M\nA,94,105,0,0\nB,97,5,105,0\nE,186,9,109,104\n", true)]
    [InlineData("id,price,6M,12M,18M\nA,94,105,0,0\nB,97,5,105,0\n", false)]
    [InlineData("id,price,6M,12M,18M\nA,96,105,0,0\nB,97,8,108,0\nC,89,3,3,103\n", false)]
    public void Markets_are_equivalent_when_they_make_the_same_flows_at_the_same_prices(string other, bool isEquivalent)
    {
        using TempFile first = new(Matrix), second = new(other);
        var result = Run.Json("arbitrage {} --equivalent {}", first, second);
        Assert.Equal(isEquivalent, result.GetProperty("equivalence").Flag("equivalent"));
    }

    [Theory]
    [InlineData("", 0.143780)]
    [InlineData("--carry", 0.149112)]
    [InlineData("--half-spread 1/32", null)]
    [InlineData("--half-spread 1/32 --carry", 0.006252)]
    public void The_quotes_of_2003_give_their_published_gains(string flags, double? cashToday)
    {
        var result = Run.Json($"arbitrage {{}} --settle 2003-08-28 {flags}", Sample("treasury-2003-08-28.csv"));
        Assert.Equal((33, 59, 31), (result.Number("bonds"), result.Number("dates"), result.Number("rank")));
        Assert.Equal(cashToday is not null, result.Flag("arbitrage"));
        Assert.Equal(cashToday ?? 0, result.IsNull("cash_today") ? 0 : result.Number("cash_today"), 1e-5);
    }

    [Fact]
    public void A_file_of_debts_is_met_by_the_cheapest_bonds()
    {
        using TempFile bills = new("id,type,maturity,price\nA,bill,2024-06-03,98\nB,bill,2024-09-03,97\n");
        using TempFile debts = new("date,amount\n2024-07-01,500\n");
        var replication = Run.Json("arbitrage {} --date 2024-02-07 --carry --replicate {}", bills, debts)
            .GetProperty("replication");
        Assert.Equal(490, replication.Number("cheapest_cost"), 1e-6);
        Assert.Equal(500, replication.Row("cheapest", "A").Number("face"), 1e-6);
    }

    [SkippableTheory]
    [InlineData("", 2.0258)]
    [InlineData("--carry", 2.8097)]
    public void FedInvests_portfolio_never_pays_out_when_its_flows_are_added_up(string flags, double cashToday) =>
        AssertNeverPaysOut(Shared("data/treasury/fedinvest-2024-02-07.csv"), flags, cashToday);

    /// <summary>A is sold. 102/103 of B covers its last payment, and with carry 104/106 covers both.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("--carry")]
    public void A_made_up_portfolio_never_pays_out_when_its_flows_are_added_up(string flags)
    {
        using var file = new TempFile(
            "id,coupon,maturity,price\nA,4,2025-02-15,100\nB,6,2025-02-15,99.75\n", "close-2024-02-14.csv");
        AssertNeverPaysOut($"{file}", flags, flags == "" ? 100 - (99.75 * 102 / 103) : 100 - (99.75 * 104 / 106));
    }

    private static void AssertNeverPaysOut(string path, string flags, double cashToday)
    {
        var result = Run.Json($"arbitrage {{}} {flags}", path);
        Assert.Equal(cashToday, result.Number("cash_today"), 5e-5);

        var faces = result.Rows("portfolio").ToDictionary(trade => trade.Text("id") ?? "", trade => trade.Number("face"));
        double Held(JsonElement flow) => flow.Number("amount") * faces.GetValueOrDefault(flow.Text("id") ?? "") / 100;
        var byDate = Run.Json("price {} --cash-flows", path).Rows("cash_flows").GroupBy(flow => flow.Text("date"), Held)
            .OrderBy(date => date.Key, StringComparer.Ordinal);
        var cash = -result.Rows("portfolio").Sum(trade => trade.Number("face") * trade.Number("price") / 100)
            - result.Number("cash_today");
        Assert.True(cash > -1e-7, $"{cash} today");
        foreach (var date in byDate)
        {
            cash = (flags == "" ? 0 : cash) + date.Sum();
            Assert.True(cash > -1e-7, $"{cash} on {date.Key}");
        }
    }

    [Theory]
    [InlineData("", "--replicate 1,2", "3")]
    [InlineData("", "--size X=2", "bond X is not in the market")]
    [InlineData("D,106.5,10,110,0\n", "--replicate 1,2,3", "inconsistent")]
    [InlineData("D,105.882086,10,110,0\n", "--bootstrap", "4 bonds")]
    public void What_cannot_be_answered_exits_2(string moreRows, string flags, string message)
    {
        using var file = new TempFile(Matrix + moreRows);
        Run.Of($"arbitrage {{}} {flags}", file).AssertFails(2, message);
    }

    private static JsonElement Of(string content, string flags = "")
    {
        using var file = new TempFile(content);
        return Run.Json($"arbitrage {{}} {flags}", file);
    }
}
