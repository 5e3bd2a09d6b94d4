using System.Text.Json;
using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public class PriceOnCurveTests
{
    /// <summary>Zeros of 365 and 730 days on a flat continuous curve of 5 %.</summary>
    private static readonly string Flat =
        $"type,maturity,price\nstrip,2026-01-06,{100 * Math.Exp(-0.05):R}\nstrip,2027-01-06,{100 * Math.Exp(-0.1):R}\n";

    [Fact]
    public void A_zero_has_the_spread_and_the_carry_of_its_closed_form()
    {
        var price = 100 * Math.Exp(-2 * 0.0525);
        var zero = OnFlat($"id,type,maturity,price\nZ,strip,2027-01-06,{price:R}\n", "--horizon 1Y --repo 3.6")
            .Row("instruments", "Z");
        Assert.Equal(100 * Math.Exp(-0.1), zero.Number("model_price"), 1e-9);
        Assert.Equal(25, zero.Number("z_spread_bp"), 1e-6);
        Assert.Equal(price * 1.0365, zero.Number("forward_clean"), 1e-9);
        Assert.Equal(0, zero.Number("roll_down_bp"), 1e-6);
        Assert.InRange(zero.Number("error_bp"), -26, -25);
    }

    [Fact]
    public void Ranking_puts_the_richest_first_and_leaves_out_what_the_curve_cannot_judge()
    {
        const string Zeros = "id,type,maturity,price\nLONG,strip,2035-01-06,99\nCHEAP,strip,2026-01-06,95\n"
            + "NONE,strip,2026-07-06,\nRICH,strip,2027-01-06,91\n";
        var rows = OnFlat(Zeros, "--rank").Rows("instruments");
        Assert.Equal(["RICH", "CHEAP", "LONG", "NONE"], rows.Select(row => row.Text("id")));
        Assert.Equal((1, 2, true), (rows[0].Number("rank"), rows[1].Number("rank"), rows[2].Flag("extrapolated")));
        Assert.True(rows[2].IsNull("rank") && rows[3].IsNull("z_spread_bp"));
        Assert.Equal(100 * Math.Exp(-0.05 * 546 / 365), rows[3].Number("clean"), 1e-9);
    }

    [Fact]
    public void A_floater_with_no_margin_is_worth_100_on_a_reset()
    {
        const string Floater = "id,type,maturity,price\nF,frn,2027-01-06,100\n";
        var priced = OnFlat(Floater, "--cash-flows");
        Assert.Equal(100, priced.Row("instruments", "F").Number("model_price"), 1e-9);
        Assert.Equal(0, priced.Row("instruments", "F").Number("discount_margin_bp"), 1e-6);
        Assert.Equal(100, priced.Rows("cash_flows").Sum(flow => flow.Number("value")), 1e-9);
        using var file = new TempFile(Floater);
        Run.Of("price {} --settle 2025-01-06", file).AssertFails(2, "priced only with --curve");
    }

    [Fact]
    public void A_FRA_that_built_the_curve_gets_its_rate_back()
    {
        using TempFile fra = new("id,type,maturity\nF,fra,3x6\n");
        using TempFile curve = new("type,maturity,rate\ndeposit,3M,4.95\nfra,3x6,5.35\n", "libor-2023-02-23.csv");
        var row = Run.Json("price {} --curve {} --market usd-libor", fra, curve).Row("instruments", "F");
        Assert.Equal(5.35, row.Number("model_yield_pct"), 1e-8);
        Assert.Equal("2023-05-30", row.Text("settle"));
    }

    [Fact]
    public void A_file_on_its_own_curve_has_the_errors_of_fit()
    {
        const string Flags = "--settle 2003-08-28 --method b-spline";
        var path = Sample("treasury-2003-08-28.csv");
        var priced = Run.Json($"price {{}} --curve {{}} {Flags}", path, path);
        Assert.All(Run.Json($"fit {{}} {Flags}", path).Rows("instruments"), fitted =>
            Assert.Equal(fitted.Number("error_bp"), priced.Row("instruments", fitted.Text("id") ?? "").Number("error_bp"), 1e-8));
    }

    [Theory]
    [InlineData("--method svensson")]
    [InlineData("--rank")]
    [InlineData("--repo 4")]
    public void A_curves_flag_needs_a_curve(string flag) => Run.Of($"price x {flag}").AssertFails(2, "needs --curve");

    private static JsonElement OnFlat(string content, string flags)
    {
        using TempFile file = new(content), curve = new(Flat);
        return Run.Json($"price {{}} --curve {{}} --method bootstrap --settle 2025-01-06 {flags}", file, curve);
    }
}
