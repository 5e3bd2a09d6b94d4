using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

public sealed class GsecCommandTests : IDisposable
{
    private const string Range = "gsec {} --strict --history {} --out {} --from";

    private static readonly string Month = Sample("gsec");

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("curve-engine-");

    private string History => In("history");

    public void Dispose() => _scratch.Delete(recursive: true);

    [Fact]
    public void A_month_comes_out_the_same_in_one_run_day_by_day_again_and_after_an_interruption()
    {
        var days = Run.Json($"{Range} 2025-06-02 --to 2025-06-18", Month, In("whole/history"), In("whole/out")).Rows("days");
        Assert.Equal(12, days.Length);

        Run.Json($"{Range} 2025-06-02 --to 2025-06-12", Month, In("parts/history"), In("parts/out"));
        File.WriteAllText(In("parts/history/2025-06-13.json.partial"), "{ \"format\": ");
        foreach (var date in new[] { "13", "16", "17", "18", "04", "17" })
        {
            var run = Run.Of($"{Range} 2025-06-{date} --to 2025-06-{date}", Month, In("parts/history"), In("parts/out"));
            Assert.Equal((0, false), (run.Code, run.Error.Contains("later days", StringComparison.Ordinal)));
        }

        Assert.Equal(Contents("whole"), Contents("parts"));
        Assert.Contains(
            "run --from 2025-06-05 --to 2025-06-18 again",
            Run.Of("gsec {} --history {} --date 2025-06-04 --penalty-scale 5", Month, In("parts/history")).Error);
    }

    [Fact]
    public void Each_price_names_its_rule_and_the_line_of_its_trade()
    {
        var day = Run.Json("gsec {} --date 2025-06-02 --out {}", Month, In("out"));
        var (lines, bond) = (File.ReadAllLines(Path.Combine(Month, "trades.csv")), day.Row("valuation", "SIM-6.80-2034"));
        var last = Array.FindLastIndex(lines, line => line[..10] == "2025-06-02" && line.Contains("SIM-6.80-2034,om"));
        Assert.Equal(("nodal-trade", lines[last].Split(',')[5]), (bond.Text("rule"), $"{bond.Number("yield"):F4}"));
        Assert.Contains($"(trades line {last + 1})", bond.Text("evidence"));

        var written = File.ReadAllLines(In("out/2025-06-02/valuation.csv"));
        Assert.StartsWith(
            "date,settlement,id,coupon,maturity,price,yield,accrued,source,nodal,model_yield,factor_bp,", written[0]);
        Assert.Contains(written, line => line.Contains($"SIM-6.80-2034,6.8000,2034-10-08,{bond.Number("price"):F4},"));
        Assert.Equal(201, File.ReadAllLines(In("out/2025-06-02/curve.csv")).Length);
    }

    [Fact]
    public void An_indicative_or_failed_day_keeps_nothing_and_a_locked_or_damaged_history_is_named()
    {
        Run.Json("gsec {} --date 2025-06-02 --history {}", Month, History);
        var before = Contents("history");
        Assert.Equal(
            "11:00:00", Run.Json("gsec {} --date 2025-06-03 --until 11:00 --history {}", Month, History).Text("indicative_at"));
        Run.Of("gsec {} --date 2025-06-03 --bills all --history {} --out {}", Month, History, History)
            .AssertFails(3, "no traded bill");
        Assert.Equal(before, Contents("history"));

        Run Next() => Run.Of("gsec {} --date 2025-06-03 --history {}", Month, History);
        using (Files.HistoryFolder.OpenToWrite(History))
            Next().AssertFails(2, "is another run writing it");
        var (file, text) = (In("history/2025-06-02.json"), File.ReadAllText(In("history/2025-06-02.json")));
        File.WriteAllText(file, text.Replace("\"version\": 1", "\"version\": 2"));
        Next().AssertFails(2, "is in version 2, and this program reads up to version 1; run a newer curve-engine");
        Run.Of("gsec {} --date 2025-06-02 --history {}", Month, History).AssertFails(2, "is in version 2");
        Assert.Contains("\"version\": 2", File.ReadAllText(file));
        File.WriteAllText(file, text[..500]);
        Next().AssertFails(2, "run 2025-06-02 again");
        Run.Json("gsec {} --date 2025-06-02 --history {}", Month, History);
        Assert.Equal(0, Next().Code);
    }

    [Theory]
    [InlineData("trades", "2025-06-02,10:00,nobody,om,,6.4,5", "'nobody' is not one of the securities")]
    [InlineData("trades", "2025-06-02,10:00,SIM-6.80-2034,phone,,6.4,5", "is not one of om, reported")]
    [InlineData("trades", "2025-06-02,10:00,SIM-6.80-2034,om,,,5", "price or yield is missing")]
    [InlineData("trades", "2025-06-02,10:00,SIM-6.80-2034,om,,6.4,50000000", "amount, in crore,")]
    [InlineData("trades", "2025-06-10,10:00,SIM-6.80-2034,om,,6.4,5", "not a working day")]
    [InlineData("securities", "SIM-6.80-2034,again,bond,6.8,2021-01-01,2034-10-08", "duplicate id")]
    [InlineData("quotes", "2025-06-02,12:00,SIM-6.80-2034,6.4,6.3,10,10,1.5,1", "bid_count 1.5")]
    [InlineData("quotes", "2025-06-02,13:00,SIM-6.80-2034,6.3,6.4,10,10,1,1", "bid_yield 6.3 is below offer_yield 6.4")]
    [InlineData("nodal", "25-06,SIM-7.10-2034,full", "month '25-06' is not a month such as 2025-06, Jun-25 or June 2025")]
    [InlineData("rates", "2025-05-28,cutoff,91,5.6", "duplicate date, kind and days")]
    [InlineData("nodal", "2025-06,SIM-7.10-2034,full", "duplicate month and year")]
    public void A_bad_row_is_rejected_by_file_and_line(string name, string row, string cause)
    {
        string[] lines = [.. File.ReadLines(Path.Combine(Month, $"{name}.csv")).Take(100), row];
        File.WriteAllLines(In("bad.csv"), lines);
        var run = Run.Of($"gsec {{}} --date 2025-06-02 --strict --{name} {{}}", Month, In("bad.csv"));
        run.AssertFails(2, $"bad.csv, line {lines.Length}");
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("", "give --date, or --from and --to")]
    [InlineData("--date 2025-06-10", "not a working day")]
    [InlineData("--date 2025-06-02 --market uk-gilt", "gsec values in-gsec")]
    [InlineData("--date 2025-06-02 --penalties 1,2", "need 3 penalties")]
    [InlineData("--date 2025-06-02 --until 2:30", "'2:30' is before the market opens")]
    [InlineData("--date 2025-06-02 --mot-times 12:00,2:00,4:00", "'2:00' is before the market opens")]
    [InlineData("--date 2025-06-02 --settle 2025-06-04", "settles on 2025-06-03")]
    public void A_wrong_call_says_why(string flags, string message) =>
        Run.Of($"gsec {{}} {flags}", Month).AssertFails(2, message);

    [Fact]
    public async Task Trades_move_a_served_spline_and_with_it_the_indicative_prices()
    {
        var close = Run.Json("gsec {} --from 2025-06-02 --to 2025-06-04 --history {} --out {}", Month, History, In("out"));
        var closed = close.Rows("valuation").Last(row => row.Text("id") == "SIM-6.55-2032");
        await using var server =
            await Serve.StartAsync("--market", "in-gsec", "--date", "2025-06-04", "--quotes", In("out/2025-06-04/opening.csv"));
        System.Text.Json.JsonElement Live() =>
            Run.Json("gsec {} --watch in-gsec --count 1 --history {} --server {}", Month, History, server)
                .Row("valuation", "SIM-6.55-2032");
        Assert.Equal(closed.Number("model_yield"), Live().Number("model_yield"), 2e-4);
        Assert.Equal(closed.Number("factor_bp"), Live().Number("factor_bp"));

        var trades = close.Rows("inputs").Where(row => row.Text("date") == "2025-06-04")
            .Select(row => $"{row.Text("id")},{row.Number("yield") + 0.02}");
        File.WriteAllLines(In("ticks.csv"), ["time,id,yield", .. trades.Select(trade => $"17:30:00,{trade}")]);
        Assert.Equal(0, Run.Of("publish {} --server {}", In("ticks.csv"), server).Code);
        Assert.Equal(closed.Number("model_yield") + 0.02, Live().Number("model_yield"), 1e-3);
    }

    [SkippableFact]
    public void The_administrators_files_open_as_they_are()
    {
        const string Day = "--market in-gsec --date 2026-09-11 --holidays 2026-09-14 --strict";
        static string Fbil(string name) => Shared($"data/india/fbil-{name}-2026-09-11.csv");
        var nodal = Shared("spec/tables/gsec-nodal-2026-09-11.csv");
        var distance = Run.Json($"gsec --inputs {{}} --overnight 4.72 --published {{}} {Day}", nodal, Fbil("curve"))
            .GetProperty("published");
        Assert.Equal(
            (2.23, 4.72), (Math.Round(distance.Number("par_rmse_bp"), 2), Math.Round(distance.Number("zero_rmse_bp"), 2)));
        Assert.Equal(98.7250, Run.Json($"price {{}} {Day}", Fbil("bills")).Row("instruments", "BILL-3M").Number("clean"), 1e-4);

        var fit = Run.Json($"fit {{}} {Day} --at 10Y", Fbil("bonds"));
        Assert.Equal("gsec-spline", fit.Text("method"));
        Assert.Equal(7.05, fit.Rows("points")[0].Number("par_pct"), 0.06);
    }

    private string In(string path) => Path.Combine(_scratch.FullName, path);

    private string[] Contents(string folder) =>
    [
        .. Directory.EnumerateFiles(In(folder), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(file => $"{Path.GetRelativePath(In(folder), file)}\n{File.ReadAllText(file)}"),
    ];
}
