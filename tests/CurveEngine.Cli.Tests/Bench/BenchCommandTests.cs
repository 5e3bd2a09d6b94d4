using System.Diagnostics;
using System.Net.Sockets;
using CurveEngine.Bonds;
using CurveEngine.Cli.Bench;
using CurveEngine.Client;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Tests;

public sealed class BenchCommandTests
{
    private const string Brief = "--seconds 0.2 --rounds 2 --warm-up-seconds 0";

    [Fact]
    public void A_run_on_its_own_servers_gives_every_figure_for_both_sides_and_a_plot()
    {
        using var plot = new TempFile("", "latency.svg");
        var json = Run.Json($"bench {Brief} --rates 500,2000 --subscribers 2 --fan-out 120 --plot {{}}", plot);

        Assert.Equal((324, 0, 0), (json.Number("bonds"), json.Number("rejected"), json.Number("held_back")));

        // A delta has at least its bond's id of nine letters and a double.
        Assert.True(json.Number("update_bytes") > 324 * (9 + 8));
        Assert.Equal([(500, 2), (2000, 2)], json.Rows("runs").Select(run => (run.Number("rate"), run.Number("subscribers"))));
        foreach (var side in new[] { "", "floor_" })
        {
            Assert.All(json.Rows("runs"), run => Assert.InRange(run.Number($"{side}p50_us"), 1e-3, run.Number($"{side}p99_us")));
            Assert.All(json.Rows("stages"), stage => Assert.True(stage.Number($"{side}p999_us") >= 0));
            Assert.True(Assert.Single(json.Rows("throughput")).Number($"{side}ticks_per_second") > 0);
            Assert.True(Assert.Single(json.Rows("fan_out")).Number($"{side}updates_per_second") > 0);
        }

        Assert.Equal((2 * 6, 4 * 2 * 2), (json.Rows("stages").Length, json.Rows("each_round").Length));
        Assert.Contains("<svg", File.ReadAllText($"{plot}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_on_a_desk_keeps_out_of_its_markets_and_leaves_only_unquoted_instruments()
    {
        await using var server = await Serve.StartAsync("--config", TestFiles.Sample("desk.jsonc"));
        using var client = new CurveEngineClient($"{server}");
        async Task<string> DeskAsync()
        {
            var treasury = await client.Curves.GetCurveAsync(new() { Name = "us-treasury" });
            var quoted = (await client.MarketData.GetBookAsync(new())).Entries.Where(entry => entry.HasYieldPct);
            return string.Join(
                '\n',
                (treasury.TimeUnixNs, treasury.Curve.TicksTotal),
                await client.Curves.ListCurvesAsync(new()),
                await client.Risk.ListPortfoliosAsync(new()),
                string.Join(' ', quoted.Select(entry => (entry.Id, entry.YieldPct))));
        }

        var before = await DeskAsync();
        var json = Run.Json($"bench {Brief} --measure throughput --ride benchmarks --no-floor --server {{}}", server);

        Assert.Equal(("uk-gilt", 0, 0), (json.Text("market"), json.Number("rejected"), json.Number("held_back")));
        Assert.True(json.Rows("throughput")[0].IsNull("floor_ticks_per_second"));
        Assert.Equal(before, await DeskAsync());
    }

    [Fact]
    public async Task When_it_is_killed_its_servers_end_and_their_journal_goes()
    {
        using var scratch = new TempFile("");
        var temp = Directory.CreateDirectory($"{scratch}.temp");
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "curve-engine.dll"), "bench"])
        {
            RedirectStandardError = true,
            Environment = { ["TMPDIR"] = temp.FullName, ["TMP"] = temp.FullName },
        };
        using var bench = Process.Start(start) ?? throw new IOException("bench did not start");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        List<Uri> servers = [];
        try
        {
            while (servers.Count < 2 && await bench.StandardError.ReadLineAsync(patience.Token) is { } line)
                servers.AddRange(line.Split(", at ").Skip(1).Select(url => new Uri(url)));
            Assert.Equal([true, true], servers.Select(Listens));
            Assert.Single(temp.GetDirectories("curve-engine-*"));
        }
        finally
        {
            bench.Kill();
        }

        while (servers.Any(Listens) || temp.GetDirectories("curve-engine-*").Length > 0)
            await Task.Delay(100, patience.Token);
    }

    [Fact]
    public void The_loop_of_ticks_moves_yields_about_half_a_basis_point_and_has_no_jump_between_laps()
    {
        var settle = new DateOnly(2024, 2, 8);
        var bonds = BenchBonds.Generate(settle);
        var tape = new TickTape(bonds, Market.UsTreasury, settle);
        var settled = bonds.ToDictionary(bond => bond.Terms.Id, bond => new SettledBond(bond.Terms, Market.UsTreasury, settle));
        double YieldBp(V1.Tick tick) => 100 * settled[tick.Id].Measure(Quote.Price(tick.Price.Value)).YieldPct;

        var opening = tape.Opening.ToDictionary(tick => tick.Id, YieldBp);
        var (latest, movesBp) = (opening.ToDictionary(), new List<double>());
        foreach (var tick in V1.PublishRequest.Parser.ParseFrom(tape.Cut(0, int.MaxValue).Bytes.Span).Ticks)
        {
            var yieldBp = YieldBp(tick);
            movesBp.Add(yieldBp - latest[tick.Id]);
            latest[tick.Id] = yieldBp;
        }

        Assert.InRange(Math.Sqrt(movesBp.Average(bp => bp * bp)), 0.45, 0.6);
        Assert.InRange(movesBp.Max(Math.Abs), 1, 3);
        Assert.All(opening, bond => Assert.Equal(bond.Value, latest[bond.Key], 1e-6));
    }

    [Theory]
    [InlineData("--rates 0", "--rates: '0' is not a whole number from 1")]
    [InlineData("--seconds 0", "--seconds")]
    [InlineData("--measure speed", "is not one of latency, throughput, fan-out")]
    [InlineData("--measure throughput --rates 10", "--rates needs latency in --measure")]
    [InlineData("--measure fan-out --plot x.png", "--plot needs latency in --measure")]
    [InlineData("--format csv --table summary --plot no/such/x.png", "there is no such folder")]
    [InlineData("--table run", "--table 'run' is not one of runs, tails")]
    [InlineData("--date 2024-02-07", "--date needs --quotes")]
    [InlineData("--token-file x", "--token-file needs --server")]
    public void Bad_usage_is_refused_before_the_run(string flags, string message) =>
        Run.Of($"bench {flags}").AssertFails(2, message);

    private static bool Listens(Uri url)
    {
        try
        {
            using var client = new TcpClient(url.Host, url.Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
