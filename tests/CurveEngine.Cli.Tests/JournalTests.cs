using System.Net;
using System.Text.Json;
using CurveEngine.Journal;
using CurveEngine.Live;
using CurveEngine.Server;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace CurveEngine.Cli.Tests;

public sealed class JournalTests : IDisposable
{
    private const string Swaps = "id,type,maturity,rate\nA,ois,1Y,4.0\nB,ois,2Y,4.1\nC,ois,5Y,4.2\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");

    private string Data => Path.Combine(_folder.FullName, "data");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_restart_takes_what_changed_in_the_files_and_undoes_nothing_newer()
    {
        var (quotes, held) = (Write("swaps.csv", Swaps), Write("held.csv", "id,notional\nB,1000000\n"));
        Task<Serve> Start(string date = "2025-01-15") =>
            Serve.StartAsync("--quotes", quotes, "--market", "usd-sofr", "--date", date, "--positions", held, "--data", Data);
        JsonElement before;
        await using (var server = await Start())
        {
            Run.Json("publish {} --server {}", Write("ticks.csv", "time,id,rate\n10:00,B,4.12\n"), server);
            Run.Json("portfolio default --add {} --server {}", Write("trade.csv", "id,notional\nC,-500000\n"), server);
            before = Watch(server);
            Run.Of("serve --port 0 --http-port 0 --data {}", Data).AssertFails(2, "in use by another server");
        }

        foreach (var start in new[] { () => Start(), () => Serve.StartAsync("--data", Data) })
        {
            await using var server = await start();
            var after = Watch(server);
            after.AssertColumn("points", "par_pct", [4.0, 4.12, 4.2]);
            Assert.Equal(before.Number("ticks_total"), after.Number("ticks_total"));
            Assert.Equal(before.Text("curve_date"), after.Text("curve_date"));
            Assert.Equal(before.GetProperty("risk").Number("pv"), after.GetProperty("risk").Number("pv"), 1e-6);
        }

        // The file's new price counts where nothing has ticked, and its new positions cannot be merged with the client's.
        Write("swaps.csv", "id,type,maturity,rate\nA,ois,1Y,4.01\nB,ois,2Y,4.11\nC,ois,5Y,4.2\n");
        Write("held.csv", "id,notional\nB,2000000\n");
        await using (var server = await Start())
        {
            Watch(server).AssertColumn("points", "par_pct", [4.01, 4.12, 4.2]);
            Assert.Equal(2, Watch(server).GetProperty("risk").Rows("positions").Length);
            Assert.Contains("changed both in its file and on the server", server.Messages, StringComparison.Ordinal);
        }

        Write("swaps.csv", Swaps.Replace("4.1", "4.13", StringComparison.Ordinal));
        await using var nextDay = await Start("2025-01-16");
        Watch(nextDay).AssertColumn("points", "par_pct", [4.0, 4.13, 4.2]);
    }

    [Fact]
    public async Task The_past_is_told_by_a_server_and_by_its_folder_and_a_mark_prices_and_values()
    {
        var quotes = Write("swaps.csv", Swaps);
        var config = Write("desk.jsonc", """
            { "date": "2025-01-15", "data": "data",
              "curves": [{ "name": "usd-sofr", "market": "usd-sofr", "quotes": "swaps.csv" }] }
            """);
        await using (var server = await Serve.StartAsync("--config", config))
        {
            Run.Json("mark open --create --server {}", server);
            foreach (var (time, ratePct) in new[] { ("10:31:00", "4.11"), ("10:31:05", "4.12"), ("10:31:06", "4.13") })
                Run.Json("publish {} --server {}", Write("ticks.csv", $"time,id,rate\n{time},B,{ratePct}\n"), server);
            Run.Json("mark close --create --server {}", server);
            Run.Of("mark close --create --server {}", server).AssertFails(2, "never changes");
            Run.Json("history usd-sofr --server {} --as-of 10:31:05 --at 2Y", server).AssertColumn("points", "par_pct", [4.12]);
            Run.Of("history usd-sofr --server {} --as-of 2025-01-01", server).AssertFails(2, "starts after");
            Run.Json("price {} --at-mark close --server {}", quotes, server)
                .AssertColumn("instruments", "error_bp", [0, 3, 0], 1e-4);
        }

        Run.Json("history usd-sofr --data {} --from 10:31 --to 10:31:05 --at 2Y", Data)
            .AssertColumn("points", "par_pct", [4.11, 4.12]);
        Assert.Equal(
            2, Run.Of("history usd-sofr --data {} --from 10:00 --every-seconds 60 --at 2Y --format csv", Data).Lines.Length);
        Run.Of("history other --data {}", Data).AssertFails(2, "there is usd-sofr");
        Assert.Equal(["open", "close"], Run.Json("mark --data {}", Data).Rows("marks").Select(mark => mark.Text("name")));

        var held = Write("held.csv", "id,notional,fixed_rate\nB,1000000,4.1\n");
        var closing = Write("close.csv", Swaps.Replace("4.1", "4.13", StringComparison.Ordinal));
        var marked = Run.Json("risk {} --at-mark close --since-mark open --data {}", held, Data);
        var filed = Run.Json("risk {} --curve {} --market usd-sofr --date 2025-01-15", held, closing);
        foreach (var field in new[] { "pv", "delta_per_bp" })
            Assert.Equal(filed.Number(field), marked.Number(field), 1e-5);
        Assert.Equal(filed.Number("pv"), marked.GetProperty("profit").Number("curve_move"), 1e-5);

        Run.Json("replay {} --until 10:31:05 --at 2Y", Data).AssertColumn("points", "par_pct", [4.12]);
        Assert.Equal(Run.Json("replay {}", Data).GetRawText(), Run.Json("replay {}", Data).GetRawText());
        Run.Of("replay {} --date 2025-01-16", Data).AssertFails(2, "does not apply to a journal");

        File.WriteAllText(Path.Combine(Data, "journal.db"), new string('x', 5_000));
        Run.Of("serve --port 0 --http-port 0 --data {}", Data).AssertFails(3, "it is damaged");
    }

    [Fact]
    public async Task A_failing_disk_gives_a_publisher_the_cause_and_the_server_is_not_ready()
    {
        var isBroken = false;
        var settings = new JournalSettings(Data) { AroundCommit = (_, _) => _ = isBroken ? throw new IOException("no disk") : 0 };
        await using var engine = new LiveEngine(new(EngineClock.Wall, null), new SqliteLog(settings, TimeProvider.System));
        await using var server =
            await EngineServer.StartAsync(engine, new() { Port = 0, HttpPort = 0 }, NullLoggerProvider.Instance, default);
        using var handler = new SocketsHttpHandler { UseProxy = false };
        using var channel = GrpcChannel.ForAddress(server.GrpcUrl, new() { HttpHandler = handler });
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.HttpUrl };
        async Task<HttpStatusCode> Readiness() => (await web.GetAsync(new Uri("readyz", UriKind.Relative))).StatusCode;
        Assert.Equal(HttpStatusCode.OK, await Readiness());

        isBroken = true;
        using var stream = new V1.MarketDataService.MarketDataServiceClient(channel).Publish();
        await stream.RequestStream.WriteAsync(new() { Source = "feed" });
        var status = (await Assert.ThrowsAsync<RpcException>(() => stream.ResponseStream.MoveNext(default))).Status;
        Assert.Equal(StatusCode.Unavailable, status.StatusCode);
        Assert.Equal($"the journal in {Data} cannot be written: no disk", status.Detail);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Readiness());
    }

    private static JsonElement Watch(Serve server) =>
        Run.Json("watch usd-sofr --server {} --count 1 --at 1Y,2Y,5Y --portfolio default --risk positions", server);

    private string Write(string name, string content)
    {
        var path = Path.Combine(_folder.FullName, name);
        File.WriteAllText(path, content);
        return path;
    }
}
