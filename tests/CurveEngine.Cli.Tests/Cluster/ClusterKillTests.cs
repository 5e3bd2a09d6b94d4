using System.Diagnostics;
using System.Globalization;
using Xunit.Abstractions;
using static CurveEngine.Cli.Tests.ClusterLoad;
using static CurveEngine.Tests.NatsCluster;

namespace CurveEngine.Cli.Tests;

/// <summary>
/// Three NATS servers and two engines under load, of which one process after another gets SIGKILL and is started again: the
/// stream's leader, another server (the metadata's leader, if it can be) and one engine. With CURVE_ENGINE_CLUSTER_ROUNDS=N all
/// five die, N times over: a server also freezes, each stays dead until its elections are over, and an engine starts without one.
/// </summary>
[Collection(nameof(ClusterKillTests))]
[CollectionDefinition(nameof(ClusterKillTests), DisableParallelization = true)]
public class ClusterKillTests(ITestOutputHelper output)
{
    private const string Stream = "curve-engine";

    private static readonly int[] Servers = [0, 1, 2];

    private static readonly int? Rounds = Environment.GetEnvironmentVariable("CURVE_ENGINE_CLUSTER_ROUNDS") is { } text
        ? int.Parse(text, CultureInfo.InvariantCulture)
        : null;

    [SkippableFact]
    public async Task Killing_any_one_process_loses_no_tick_and_repeats_none()
    {
        using var nats = await StartAsync(Servers.Length);
        using EngineNode first = new(nats), second = new(nats);
        try
        {
            await Task.WhenAll(first.StartAsync(), second.StartAsync());
            await RunAsync(nats, [first, second]);
        }
        finally
        {
            output.WriteLine($"{first.Log}\n\n{second.Log}\n\n{nats.Logs}");
        }
    }

    private static async Task<V1.SubscribeResponse> CurvesAsync(EngineNode node)
    {
        using var channel = node.Connect();
        using var stream = new V1.CurveService.CurveServiceClient(channel).Subscribe(new() { Curves = { BondCurve, SwapCurve } });
        Assert.True(await stream.ResponseStream.MoveNext(CancellationToken.None));
        return stream.ResponseStream.Current;
    }

    /// <summary>Both nodes' curves at one position, which is past all that has been acknowledged.</summary>
    private static async Task<V1.SubscribeResponse[]> SettledAsync(EngineNode[] nodes)
    {
        V1.SubscribeResponse[] both = [];
        var end = (await Task.WhenAll(nodes.Select(CurvesAsync))).Max(update => update.Cursor.Position);

        // Timer events move both on, so on a busy machine two reads seldom fall on the same position together.
        var seen = Array.ConvertAll(nodes, _ => new Dictionary<V1.Cursor, V1.SubscribeResponse>());
        await UntilAsync($"both nodes have shown one cursor from {end} on", async () =>
        {
            foreach (var (updates, update) in seen.Zip(await Task.WhenAll(nodes.Select(CurvesAsync))))
                updates[update.Cursor] = update;
            if (seen[0].Keys.Intersect(seen[1].Keys).FirstOrDefault(cursor => cursor.Position >= end) is not { } shared)
                return false;
            both = Array.ConvertAll(seen, updates => updates[shared]);
            return true;
        });
        return both;
    }

    private static double MaxPauseSeconds(long from, IEnumerable<long> timestamps)
    {
        long[] times = [from, .. timestamps.Where(time => time > from).Order()];
        return times.Zip(times.Skip(1), Stopwatch.GetElapsedTime).Max().TotalSeconds;
    }

    private async Task RunAsync(NatsCluster nats, EngineNode[] nodes)
    {
        var before = (await SettledAsync(nodes))[0].Curves;
        var load = new ClusterLoad(nodes, nats.Folder, ticksPerSecond: 500);
        using CancellationTokenSource stopFeeds = new(), stopWatchers = new();
        Task[] feeds = [.. nodes.SelectMany((node, k) => new[]
        {
            Task.Run(() => load.PublishAsync(k, stopFeeds.Token)), Task.Run(() => load.ProbeAsync(node, stopFeeds.Token)),
        })];
        Task[] watchers =
        [
            Task.Run(() => load.WatchAsync(stopWatchers.Token)),
            .. nodes.Select(node => Task.Run(() => load.CompareAsync(node, stopWatchers.Token))),
        ];
        try
        {
            // A client that fails says why, where the kills would only time out.
            await await Task.WhenAny([KillInTurnAsync(nats, nodes, load), .. feeds, .. watchers]);
            await stopFeeds.CancelAsync();
            await Task.WhenAll(feeds);
            var after = await SettledAsync(nodes);
            Check(load, [.. before], after);
            var total = (long)after[0].Curves[0].TicksTotal;
            await UntilAsync("watch shows the last tick", () => load.Watched.Last().TicksTotal == total);
        }
        finally
        {
            await Task.WhenAll(stopFeeds.CancelAsync(), stopWatchers.CancelAsync());
        }

        await Task.WhenAll(watchers);
    }

    private async Task KillInTurnAsync(NatsCluster nats, EngineNode[] nodes, ClusterLoad load)
    {
        async Task FlowsAsync(IEnumerable<EngineNode> up)
        {
            var (since, published) = (Stopwatch.GetTimestamp(), load.Published);
            await UntilAsync("ticks and updates flow", () =>
                load.Published > published && load.Watched.Any(update => update.Timestamp > since)
                && up.All(node => load.Acks.Count(ack => ack.Node == node && ack.Timestamp > since) >= 10));
        }

        // Returns the longest pause in a surviving node's acks, from the death until all is back.
        async Task<double> KillAsync(string what, Func<Task> kill, Func<Task> restart, EngineNode[] survivors)
        {
            var (killed, when) = (Stopwatch.GetTimestamp(), DateTime.Now);
            await kill();
            await FlowsAsync(survivors);
            await restart();
            await FlowsAsync(nodes);
            var acks = survivors.Max(node =>
                MaxPauseSeconds(killed, load.Acks.Where(ack => ack.Node == node).Select(ack => ack.Timestamp)));
            var updates = MaxPauseSeconds(killed, load.Watched.Select(update => update.Timestamp));
            Report($"{when:HH:mm:ss.f} {what}: acks paused for {acks:F2} s, and watch for {updates:F2} s");
            return acks;
        }

        Task<NatsRoles[]> RolesAsync(IEnumerable<int> servers) => Task.WhenAll(servers.Select(k => nats.RolesAsync(k, Stream)));

        Task ElectedAsync(string what, IEnumerable<int> servers, Func<NatsRoles, bool> leads) =>
            UntilAsync($"{what} has a leader", async () => (await RolesAsync(servers)).Any(leads));

        async Task KillServerAsync(int index, bool isFrozen)
        {
            await nats.SettledLeaderAsync(Stream);
            var (roles, others, electionSeconds) = (await nats.RolesAsync(index, Stream), Servers.Except([index]), 0.0);
            async Task DieAsync()
            {
                var clock = Stopwatch.StartNew();
                (isFrozen ? (Action<int>)nats.Freeze : nats.Kill)(index);
                await ElectedAsync("the stream", others, one => one.LeadsStream);
                electionSeconds = roles.LeadsStream ? clock.Elapsed.TotalSeconds : 0;
                if (Rounds is not null)
                    await ElectedAsync("the metadata", others, one => one.LeadsMetadata);
            }

            var what = $"{(isFrozen ? "frozen" : "killed")} {roles}";
            var pauseSeconds = await KillAsync(what, DieAsync, () => nats.RestartAsync(index), nodes);
            Report($"  the stream's election took {electionSeconds:F2} s; beyond it {pauseSeconds - electionSeconds:F2} s");
        }

        await FlowsAsync(nodes);
        for (var round = 0; round < (Rounds ?? 1); round++)
        {
            await KillServerAsync(await nats.SettledLeaderAsync(Stream), isFrozen: false);
            var (leader, roles) = (await nats.SettledLeaderAsync(Stream), await RolesAsync(Servers));
            var followers = Servers.Except([leader]).OrderByDescending(index => roles[index].LeadsMetadata);
            foreach (var index in followers.Take(Rounds is null ? 1 : 2))
                await KillServerAsync(index, isFrozen: false);
            if (Rounds is not null)
                await KillServerAsync(round % Servers.Length, isFrozen: true);
            await KillAsync("killed engine", () => Task.Run(nodes[0].Kill), nodes[0].StartAsync, [nodes[1]]);
            if (Rounds is null)
                continue;
            var follower = (await nats.SettledLeaderAsync(Stream) + 1) % Servers.Length;
            nats.Kill(follower);
            await KillAsync("killed engine, with a server dead", () => Task.Run(nodes[1].Kill), nodes[1].StartAsync, [nodes[0]]);
            await nats.RestartAsync(follower);
        }
    }

    private void Check(ClusterLoad load, V1.Curve[] before, V1.SubscribeResponse[] after)
    {
        double[] waitsMs = [.. load.Acks.Select(ack => ack.Took.TotalMilliseconds).Order()];
        var lastGapBp = GapBp(ZerosPct(after[0].Curves), ZerosPct(after[1].Curves));
        var probesApplied = (long)(after[0].Curves[1].TicksTotal - before[1].TicksTotal);
        Report($"{load.Published} numbered ticks; unnumbered ones (sent, acknowledged) {load.Probes}, applied {probesApplied}");
        Report($"median ack {waitsMs[waitsMs.Length / 2]:F1} ms; {load.Watched.Count} updates watched");
        Report($"widest gap {load.GapsBp.Max():G2} bp over {load.GapsBp.Count} shared positions; at the end {lastGapBp:G2} bp");

        Assert.All(after, update =>
        {
            Assert.Equal(load.Published, (long)(update.Curves[0].TicksTotal - before[0].TicksTotal));
            Assert.Equal(after[0].Curves[1].TicksTotal, update.Curves[1].TicksTotal);
            Assert.All(update.Curves, curve => Assert.Equal(V1.CurveStatus.Live, curve.Status));
        });

        // Only a probe that was under way in a killed engine may go either way.
        Assert.InRange(probesApplied, load.Probes.Acknowledged, load.Probes.Sent);
        Assert.InRange(load.Probes.Sent - load.Probes.Acknowledged, 0, 2 * Rounds ?? 1);
        Assert.InRange(Math.Max(lastGapBp, load.GapsBp.Max()), 0, 0.01);
        Assert.Equal(load.Watched.Select(update => update.Position).Order(), load.Watched.Select(update => update.Position));
    }

    private void Report(FormattableString line) => output.WriteLine(FormattableString.Invariant(line));
}
