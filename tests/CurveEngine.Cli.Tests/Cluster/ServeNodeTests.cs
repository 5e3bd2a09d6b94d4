using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Journal;
using CurveEngine.Live;
using CurveEngine.Markets;
using CurveEngine.Server;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace CurveEngine.Cli.Tests;

/// <summary><c>serve --nats</c> in this process, on one NATS server.</summary>
public class ServeNodeTests
{
    private static readonly string Desk = TestFiles.Sample("desk.jsonc");

    [SkippableFact]
    public async Task Nodes_that_start_together_or_later_undo_no_tick_and_no_setting()
    {
        using var nats = await NatsCluster.StartAsync(1);
        using var bare = new TempFile($$"""{ "nats": ["{{nats.Urls[0]}}"] }""", "node.jsonc");
        Task<Serve> NodeAsync() => Serve.StartAsync("--config", Desk, "--nats", nats.Urls[0]);
        var together = await Task.WhenAll(NodeAsync(), NodeAsync());
        await using Serve first = together[0], second = together[1];
        Run.Json("publish {} --server {}", TestFiles.Sample("desk-ticks.csv"), second);
        var ticked = Curve(second);

        await using Serve later = await NodeAsync(), withNoFiles = await Serve.StartAsync("--config", bare);
        Assert.All([first, second, later, withNoFiles], node =>
        {
            var curve = Curve(node);
            Assert.Equal(Field(ticked, "ticks_total", "curve_date", "epoch"), Field(curve, "ticks_total", "curve_date", "epoch"));
            Assert.Equal(TenYearPct(ticked), TenYearPct(curve), 1e-4);
        });
    }

    [SkippableFact]
    public async Task A_nodes_folder_keeps_its_history_and_marks_and_serves_nothing_else()
    {
        using var nats = await NatsCluster.StartAsync(1);
        var (folder, lone) = (Path.Combine(nats.Folder, "node"), Path.Combine(nats.Folder, "lone"));
        JsonElement opening;
        await using (var node = await Serve.StartAsync("--config", Desk, "--nats", nats.Urls[0], "--data", folder))
        {
            opening = Curve(node);
            Run.Json("mark open --create --server {}", node);
            Run.Json("publish {} --server {}", TestFiles.Sample("desk-ticks.csv"), node);
        }

        await using (var node = await Serve.StartAsync("--nats", nats.Urls[0], "--data", folder))
        {
            Assert.NotEqual(TenYearPct(opening), TenYearPct(Curve(node)), 1e-4);
            Assert.All(["mark open --curve us-treasury", "history us-treasury --as-of 08:00"], past =>
                Assert.Equal(TenYearPct(opening), TenYearPct(Run.Json($"{past} --at 10Y --server {{}}", node)), 1e-4));
        }

        await (await Serve.StartAsync("--config", Desk, "--data", lone)).DisposeAsync();
        const string Line = "serve --port 0 --http-port 0 --data {}";
        Run.Of(Line, folder).AssertFails(ExitCode.BadInput, "its events are on NATS");
        Run.Of($"{Line} --nats {{}}", lone, nats.Urls[0]).AssertFails(ExitCode.BadInput, "the journal of a server on its own");
        Run.Of($"{Line} --nats {{}} --nats-stream other", folder, nats.Urls[0])
            .AssertFails(ExitCode.BadInput, "the history of another stream");
    }

    [SkippableFact]
    public async Task A_node_computes_only_its_groups_and_sends_a_client_on_for_the_others()
    {
        using var nats = await NatsCluster.StartAsync(1);
        await using var whole = await Serve.StartAsync("--config", Desk, "--nats", nats.Urls[0]);
        Assert.Equal(ExitCode.Done, Run.Of("portfolio desk --delete --server {}", whole).Code);
        await using var swaps = await Serve.StartAsync("--nats", nats.Urls[0], "--groups", "usd-sofr,sofr");
        Run.Json("publish {} --server {}", TestFiles.Sample("desk-ticks.csv"), swaps);

        const string Watch = "--count 1 --at 10Y --server {}";
        Assert.Contains("no curve or portfolio is named 'sofr'", swaps.Messages, StringComparison.Ordinal);
        Run.Of($"watch us-treasury --reconnect-seconds 0 {Watch}", swaps).AssertFails(3, "not among this node's --groups");
        var (own, passedOn) =
            (Run.Json($"watch usd-sofr {Watch}", swaps), Run.Json($"watch us-treasury {Watch}", $"{swaps},{whole}"));

        // A write is answered once its node has read all before it.
        Run.Json("book --relax-guard-seconds 0 --server {}", whole);
        Assert.Equal(TenYearPct(Run.Json($"watch usd-sofr {Watch}", whole)), TenYearPct(own), 1e-9);
        Assert.Equal("us-treasury", passedOn.Text("curve"));
    }

    [SkippableFact]
    public async Task A_node_that_is_cut_off_ends_its_subscriptions()
    {
        using var nats = await NatsCluster.StartAsync(1);
        var clock = new ManualClock();
        var cluster = new ClusterSettings([NatsAddress.Parse(nats.Urls[0])]) { Clock = clock };
        var events = await JetStreamLog.ConnectAsync(cluster, NullLogger.Instance, default);
        await using var engine = new LiveEngine(new(EngineClock.Wall, null), events);
        var curve = new CurveDefinition("bonds", Market.UsTreasury, [Instrument.Bond("B", 3, Date("2060-02-15"))]);
        await engine.RedefineAsync(new DefineCurves(curve), default);
        await using var server = await EngineServer.StartAsync(
            engine, new() { Port = 0, HttpPort = 0 }, NullLoggerProvider.Instance, default);
        using var channel = GrpcChannel.ForAddress(
            server.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        using var stream = new V1.CurveService.CurveServiceClient(channel).Subscribe(new() { Curves = { "bonds" } });
        Assert.True(await stream.ResponseStream.MoveNext());

        nats.Kill(0);
        await Assert.ThrowsAsync<LogException>(() => clock.RunUntilAsync(engine.SubmitAsync(new TimerEvent(), default)));
        var end = await Assert.ThrowsAsync<RpcException>(
            () => stream.ResponseStream.ReadAllAsync().ToListAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal((StatusCode.Unavailable, engine.Log.Fault), (end.StatusCode, end.Status.Detail));
    }

    [Theory]
    [InlineData("--nats-stream desk", "need --nats")]
    [InlineData("--groups desk", "need --nats")]
    [InlineData("--nats http://HERE", "not of the form nats://HOST:PORT")]
    [InlineData("--nats nats://desk:se/cret@HERE", "not of the form nats://HOST:PORT")]
    [InlineData("--nats HERE --nats-stream a.b", "'a.b' is not a name")]
    [InlineData("--nats HERE --nats-creds no-such-secret", "--nats-creds: there is no such file")]
    [InlineData("--nats HERE --nats-creds {}", "this is no NATS credentials file")]
    public void A_wrong_setting_is_refused_and_no_secret_is_repeated(string flags, string cause)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var file = new TempFile("a secret", "desk.creds");
        var here = flags.Replace("HERE", $"{listener.LocalEndpoint}", StringComparison.Ordinal);
        var run = Run.Of($"serve --port 0 --http-port 0 {here}", file);
        run.AssertFails(ExitCode.BadInput, cause);
        Assert.DoesNotContain("cret", run.Error, StringComparison.Ordinal);
    }

    private static JsonElement Curve(Serve node) => Run.Json("watch us-treasury --count 1 --at 10Y --server {}", node);

    private static double TenYearPct(JsonElement curve) => curve.GetProperty("points")[0].GetProperty("zero_pct").GetDouble();

    private static string[] Field(JsonElement curve, params string[] names) =>
        [.. names.Select(name => $"{curve.GetProperty(name)}")];
}
