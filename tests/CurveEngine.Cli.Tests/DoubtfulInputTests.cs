namespace CurveEngine.Cli.Tests;

/// <summary>Rows that can be read, and are still not what the user meant.</summary>
public class DoubtfulInputTests
{
    private const string Strip = "id,type,coupon,maturity,price,rate\nD,deposit,,3M,,0.5\nEDH22,future,,,99.4,\n";
    private const string FitStrip = "fit {} --market usd-libor --date 2022-02-15";

    [Theory]
    [InlineData("EDH21,future,,,99,", "expired on 2021-03-15")]
    [InlineData("XXH3,future,,,99,", "'XX' is not the root")]
    [InlineData("SR3H3,future,,,99,", "SR3 futures belong to market usd-sofr")]
    [InlineData("B,bond,2,2021-01-04,100,", "matured on 2021-01-04")]
    [InlineData("S,,,5Y,,2", "coupon is missing; a par yield or a swap rate needs its type")]
    public void Terms_that_a_curve_cannot_use_are_rejected_aloud(string row, string reason)
    {
        using var file = new TempFile($"{Strip}{row}\n");
        var run = Run.Of($"{FitStrip} --format csv", file);
        Assert.Equal(0, run.Code);
        Assert.Contains($"line 4 ({row.Split(',')[0]}): {reason}", run.Error, StringComparison.Ordinal);
        Run.Of($"{FitStrip} --strict", file).AssertFails(2, "1 row rejected");
        Assert.Equal(0, Run.Of($"{FitStrip} --strict --exclude {row.Split(',')[0]}", file).Code);
    }

    [Theory]
    [InlineData("fit {} --market usd-libor --from 2022-02-15")]
    [InlineData("serve --quotes {} --market usd-libor --port 0 --http-port 0")]
    public void A_matured_row_fails_a_strict_history_and_a_strict_server(string line)
    {
        using var file = new TempFile($"{Strip}B,bond,2,2021-01-04,100,\n", "2022-02-15.csv");
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var run = Run.Of($"{line} --strict", [file], commands: null, cancellation: stop.Token);
        run.AssertFails(2, "line 4 (B): matured on 2021-01-04");
    }

    [Fact]
    public async Task A_row_that_has_matured_since_it_was_loaded_does_not_stop_a_strict_restart()
    {
        using var file = new TempFile(Strip);
        var journal = Path.Combine(Path.GetDirectoryName($"{file}") ?? "", "journal");
        foreach (var date in new[] { "2022-02-15", "2022-03-16" })
        {
            await using var server = await Serve.StartAsync(
                "--quotes", file, "--market", "usd-libor", "--date", date, "--data", journal, "--strict");
            Assert.DoesNotContain("rejected", server.Messages, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Kinds_that_no_curve_uses_pass_a_strict_run()
    {
        using var file = new TempFile($"{Strip}I,tips,1,2030-01-15,99,\nF,frn,1,2024-01-31,100,\nC,callable,9,2030-01-15,120,\n");
        Assert.Equal(3, Run.Json($"{FitStrip} --strict --interpolation log-linear", file).Rows("excluded")
            .Count(row => row.Text("id") is "I" or "F" or "C"));
    }

    [Fact]
    public void Rows_that_a_later_step_rejects_are_counted_as_more()
    {
        using var file = new TempFile($"{Strip}EDM22,future,,,NaN,\nEDH21,future,,,99,\n");
        Assert.Contains("1 more row rejected", Run.Of(FitStrip, file).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rate_in_the_price_column_draws_a_warning()
    {
        using TempFile strip = new($"{Strip}EDM22,future,,,1.1,\n"), bill = new("id,type,maturity,price\nB,bill,3M,5.2\n");
        Assert.Contains("unlikely yield or rate: EDM22 at 98.9 %", Run.Of(FitStrip, strip).Error, StringComparison.Ordinal);
        Assert.Contains(
            "unlikely yield or rate: B at", Run.Of("price {} --settle 2024-02-15", bill).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("type,maturity,bid,ask\nbill,2024-05-15,4.94,4.92\n", "discount rates go in bid_rate and ask_rate")]
    [InlineData("coupon,dated,maturity,price\n4,2031-01-01,2030-02-15,99\n", "dated 2031-01-01 is not before maturity")]
    public void A_refusal_names_the_likely_cause(string table, string message)
    {
        using var file = new TempFile(table);
        Run.Of("price {} --settle 2024-02-15", file).AssertFails(2, message);
    }

    [Fact]
    public void One_bond_can_be_priced_at_several_prices_but_a_curve_takes_it_once()
    {
        using var file = new TempFile("coupon,maturity,price\n8.25,2021-05-24,16.25\n8.25,2021-05-24,105\n");
        Run.Json("price {} --settle 2021-05-10", file).AssertColumn("instruments", "yield_pct", [10838.613389, -111.239989]);
        Run.Of("fit {} --settle 2021-05-10 --strict", file).AssertFails(2, "give each row an id");
    }

    [Fact]
    public void The_warning_of_negative_forwards_spans_them_all()
    {
        using var file = new TempFile("type,maturity,rate\npar,1Y,-0.5\npar,2Y,-0.5\npar,3Y,1\npar,4Y,0.5\n");
        Assert.Contains(
            "negative between 2021-03-01 and 2023-03-01, and again as late as 2025-03-01",
            Run.Of("fit {} --settle 2021-03-01 --market de-bund", file).Error,
            StringComparison.Ordinal);
    }
}
