using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using CurveEngine.Client;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace CurveEngine.Server.Tests;

public sealed class ClientTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_subscription_carries_on_at_the_next_server_and_says_so()
    {
        await using var first = await Hosted.StartAsync(Sofr);
        await using var second = await Hosted.StartAsync(Sofr);
        await second.PublishAsync(Hosted.Yield("S5", 3.25));
        var (one, two, news) = (first.Server.GrpcUrl, second.Server.GrpcUrl, new ConcurrentQueue<string>());
        using var client = new CurveEngineClient($"{one}, {two}", new()
        {
            Disconnected = (url, _) => news.Enqueue($"lost {url}"),
            Reconnected = url => news.Enqueue($"back {url}"),
        });
        await using var updates = client.SubscribeAsync(new() { Curves = { "sofr" } }).GetAsyncEnumerator();
        await NextAsync(updates);
        await first.StopAsync();

        var curve = (await NextAsync(updates)).Curves[0].Model.ToCurve();
        Assert.Equal(3.25, curve?.ParRatePct(Dates.Tenor.FromYears(5)) ?? double.NaN, 1e-9);
        Assert.Equal([$"lost {one}", $"back {two}"], news);
        Assert.Equal(two, client.Address);
    }

    [Fact]
    public async Task Updates_never_go_back_within_a_log_and_epoch()
    {
        await using var server = await Script.StartAsync(
            ["a/1/10"], ["a/1/7", "a/1/9", "a/1/10", "a/1/12"], ["b/1/2"], ["a/1/11", "a/1/13"], ["a/2/3"]);
        using var client = new CurveEngineClient(server.Urls.Single());
        var seen = await client.SubscribeAsync(new()).Take(6)
            .Select(update => $"{update.Cursor.LogId}/{update.Cursor.Epoch}/{update.Cursor.Position}").ToListAsync();
        Assert.Equal(["a/1/10", "a/1/10", "a/1/12", "b/1/2", "a/1/13", "a/2/3"], seen);
    }

    [Fact]
    public async Task A_stream_that_outlives_its_token_asks_for_another_and_stops_if_that_is_refused()
    {
        await using var server = await Script.StartAsync(["a/1/1", "expire"], ["a/1/2", "expire"], ["expire"]);
        var (asked, seen) = (0, 0);
        using var client = new CurveEngineClient(server.Urls.Single(), new() { GetToken = _ => new($"token{++asked}") });
        await Hosted.AssertFailsAsync(StatusCode.Unauthenticated, "Bearer token3", async () =>
        {
            await foreach (var update in client.SubscribeAsync(new()))
                seen++;
        });
        Assert.Equal(2, seen);
    }

    [Fact]
    public async Task A_batch_whose_acknowledgement_is_lost_is_applied_once()
    {
        await using var server = await Hosted.StartAsync(Sofr);
        using var relay = new Relay(server.Server.GrpcUrl);
        using var client = new CurveEngineClient($"{relay}");
        await client.PublishAsync("feed", [Hosted.Yield("S1", 2)]);
        var before = await TicksTotalAsync(server);

        relay.LoseAnswers();
        var lost = client.PublishAsync("feed", [Hosted.Yield("S2", 2.5), Hosted.Yield("S5", 3)]);
        while (await TicksTotalAsync(server) < before + 2)
            await Task.Delay(5);
        relay.Cut(null);
        var later = client.PublishAsync("feed", [Hosted.Yield("S5", 3.1), Hosted.Yield("nobody", 3)]);
        relay.Cut(server.Server.GrpcUrl);

        var acks = await Task.WhenAll(lost, later).WaitAsync(Patience);
        Assert.Equal([(0u, 2u, 0), (1u, 0u, 1)], acks.Select(ack => (ack.Accepted, ack.Repeated, ack.Rejects.Count)));
        Assert.Equal(before + 3, await TicksTotalAsync(server));
    }

    [Fact]
    public async Task Every_tick_arrives_once_and_in_order_through_many_cuts()
    {
        const int Batches = 600;
        await using var server = await Hosted.StartAsync(Sofr);
        using Relay one = new(server.Server.GrpcUrl), two = new(server.Server.GrpcUrl);
        using var client = new CurveEngineClient($"{one},{two}");
        var (random, before, acks) = (new Random(7), await TicksTotalAsync(server), new List<Task<V1.PublishResponse>>());
        var reused = Hosted.Yield("S5", 0);
        for (var k = 1; k <= Batches; k++)
        {
            // A tick that came out of order would be rejected as late.
            (reused.YieldPct.Value, reused.TimeUnixNs) = (3 + (k * 1e-4), NewYork("2022-03-10", 10) + k);
            acks.Add(client.PublishAsync("feed", [reused]));
            if (random.Next(40) > 0)
                continue;
            await acks[Math.Max(0, k - 1 - random.Next(20))].WaitAsync(Patience);
            one.Cut(server.Server.GrpcUrl);
            two.Cut(server.Server.GrpcUrl);
        }

        Assert.All(await Task.WhenAll(acks).WaitAsync(Patience), ack => Assert.Equal(1u, ack.Accepted + ack.Repeated));
        Assert.Equal(before + Batches, await TicksTotalAsync(server));
        var book = await server.MarketData.GetBookAsync(new());
        Assert.Equal(3.06, book.Entries.Single(entry => entry.Id == "S5").YieldPct, 1e-12);
    }

    [Fact]
    public async Task A_read_fails_over_and_a_change_does_only_if_it_was_never_sent()
    {
        await using var server = await Hosted.StartAsync(Sofr, Treasury);
        using var closed = ClosedPort();
        using var broken = new Relay(null);
        var url = server.Server.GrpcUrl;
        using CurveEngineClient reader = new($"{broken},{url}"), unsure = new($"{broken},{url}");
        using var sure = new CurveEngineClient($"{closed.LocalEndPoint},{url}");

        await Assert.ThrowsAsync<RpcException>(async () => await unsure.Curves.DeleteCurveAsync(new() { Name = "sofr" }));
        await sure.Curves.DeleteCurveAsync(new() { Name = "bonds" });
        Assert.Equal("sofr", Assert.Single((await reader.Curves.ListCurvesAsync(new())).Curves).Definition.Name);
    }

    [Fact]
    public async Task A_wrong_request_is_not_sent_again_and_the_client_stays_usable()
    {
        await using var server = await Hosted.StartAsync(Sofr);
        using var client = new CurveEngineClient($"{server.Server.GrpcUrl}");
        await Hosted.AssertFailsAsync(
            StatusCode.NotFound, "nobody", async () => await client.SubscribeAsync(new() { Curves = { "nobody" } }).FirstAsync());
        await Hosted.AssertFailsAsync(StatusCode.InvalidArgument, "source", () => client.PublishAsync(new('x', 300), []));
        Assert.Equal(1u, (await client.PublishAsync("feed", [Hosted.Yield("S1", 2)])).Accepted);
    }

    [Fact]
    public async Task With_no_server_it_waits_until_it_may_give_up_or_is_disposed()
    {
        using var closed = ClosedPort();
        using var hasty =
            new CurveEngineClient($"{closed.LocalEndPoint}", new() { GiveUpAfter = TimeSpan.FromMilliseconds(100) });
        await Hosted.AssertFailsAsync(StatusCode.Unavailable, "", () => hasty.PublishAsync("feed", []));
        await Hosted.AssertFailsAsync(StatusCode.Unavailable, "", async () => await hasty.SubscribeAsync(new()).FirstAsync());

        var losses = Channel.CreateUnbounded<Uri>();
        var patient =
            new CurveEngineClient($"{closed.LocalEndPoint}", new() { Disconnected = (url, _) => losses.Writer.TryWrite(url) });
        Task[] waiting = [patient.PublishAsync("feed", []), patient.SubscribeAsync(new()).FirstAsync().AsTask()];
        await losses.Reader.ReadAllAsync().Take(2).CountAsync();
        patient.Dispose();
        foreach (var task in waiting)
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => task.WaitAsync(Patience));
    }

    [Fact]
    public async Task A_publisher_with_nothing_to_send_has_no_outage()
    {
        await using var server = await Hosted.StartAsync(new ServerSettings(), Sofr);
        using var relay = new Relay(server.Server.GrpcUrl);
        var outages = 0;
        using var client = new CurveEngineClient($"{relay}", new()
        {
            Disconnected = (_, _) => Interlocked.Increment(ref outages),
            Reconnected = _ => Interlocked.Decrement(ref outages),
        });
        await client.PublishAsync("feed", []);
        relay.Cut(server.Server.GrpcUrl);
        await server.UntilMetricAsync("streams 0");
        await Task.Delay(200);
        Assert.Equal(1u, (await client.PublishAsync("feed", [Hosted.Yield("S1", 2)])).Accepted);
        Assert.Equal(0, outages);
    }

    [Theory]
    [InlineData("", null, "addresses such as")]
    [InlineData("localhost:1,ftp://localhost:2", null, "addresses such as")]
    [InlineData("localhost:1", "two words", "one token")]
    [InlineData("localhost:1,http://curves.invalid:2", "secret", "curves.invalid unencrypted")]
    public void Bad_settings_are_refused_before_any_connection(string addresses, string? token, string cause) => Assert.Contains(
        cause, Assert.Throws<ArgumentException>(() => new CurveEngineClient(addresses, new() { Token = token })).Message,
        StringComparison.Ordinal);

    /// <summary>A socket of the test's own that is bound and does not listen, so it refuses every connection.</summary>
    private static Socket ClosedPort()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    private static async Task<ulong> TicksTotalAsync(Hosted server) =>
        (await server.Curves.GetCurveAsync(new() { Name = "sofr" })).Curve.TicksTotal;

    private static async Task<V1.SubscribeResponse> NextAsync(IAsyncEnumerator<V1.SubscribeResponse> updates)
    {
        Assert.True(await updates.MoveNextAsync().AsTask().WaitAsync(Patience));
        return updates.Current;
    }

    /// <summary>Gives each new subscriber the next list of cursors, as log/epoch/position, and then hangs up.</summary>
    private sealed class Script(ConcurrentQueue<string[]> calls) : V1.CurveService.CurveServiceBase
    {
        public static async Task<WebApplication> StartAsync(params string[][] calls)
        {
            var builder = WebApplication.CreateEmptyBuilder(new());
            builder.WebHost.UseKestrelCore()
                .ConfigureKestrel(
                    kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2));
            builder.Services.AddSingleton(new Script(new(calls))).AddRouting().AddGrpc();
            var app = builder.Build();
            app.MapGrpcService<Script>();
            await app.StartAsync();
            return app;
        }

        public override async Task Subscribe(
            V1.SubscribeRequest request, IServerStreamWriter<V1.SubscribeResponse> responseStream, ServerCallContext context)
        {
            foreach (var step in calls.TryDequeue(out var steps) ? steps : ["expire"])
            {
                if (step.Split('/') is not [var log, var epoch, var position])
                    throw new RpcException(
                        new(StatusCode.Unauthenticated, $"{context.RequestHeaders.GetValue("authorization")}"));
                await responseStream.WriteAsync(
                    new()
                    {
                        Cursor = new() { LogId = log, Epoch = uint.Parse(epoch, null), Position = ulong.Parse(position, null) },
                    });
            }
        }
    }
}
