using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Live.Tests;
using Microsoft.Extensions.Logging.Abstractions;
using static CurveEngine.Tests.NatsCluster;

namespace CurveEngine.Journal.Tests;

public sealed class NodeHeldTickTests : IDisposable
{
    private readonly Store _store = new();

    public void Dispose() => _store.Dispose();

    [SkippableFact]
    public async Task A_node_records_once_what_came_while_it_was_down_and_names_what_a_snapshot_hides()
    {
        using var nats = await StartAsync(1);
        var cluster = new ClusterSettings([.. nats.Urls.Select(NatsAddress.Parse)])
        {
            PositionsPerSnapshot = 500,
            SnapshotPeriod = TimeSpan.FromDays(50 * 365),
        };
        Task<JetStreamLog> ConnectAsync() => JetStreamLog.ConnectAsync(cluster, NullLogger.Instance, default);
        await using var other = new LiveEngine(_store.EngineSettings, await ConnectAsync());
        Task RejectAsync(string id) => other.SubmitAsync(new TickBatch([new(id, Quote.Price(1))]), default);
        async Task<(string Ids, IReadOnlyList<string> Gaps)> RunNodeAsync(string meanwhile)
        {
            await using (var node = new LiveEngine(_store.EngineSettings, new NodeHistory(await ConnectAsync(), _store.Settings)))
            {
                await RejectAsync(meanwhile);
                await node.SubmitAsync(new TimerEvent(), default);
            }

            using var reader = new JournalReader(_store.Settings.Folder);
            return (string.Concat(HeldTickTests.All(reader).Select(tick => tick.Id)), ((IHeldTicks)reader).Gaps());
        }

        await other.RedefineAsync(new DefineCurves(Desk.Sofr), default);
        await RejectAsync("a");
        await RunNodeAsync("b");
        await RejectAsync("c");
        var (ids, gaps) = await RunNodeAsync("d");
        Assert.Equal(("abcd", 0), (ids, gaps.Count));

        await RejectAsync("e");
        await other.SubmitAsync(new TickBatch([.. Enumerable.Repeat(Desk.Quotes(Desk.Sofr)[0], 500)]), default);
        await UntilAsync("a snapshot is stored", async () =>
        {
            await using var diskless = new LiveEngine(_store.EngineSettings, await ConnectAsync());
            return diskless.Feed.Held.Gaps().Count > 0;
        });
        (ids, gaps) = await RunNodeAsync("f");
        Assert.Equal("abcdf", ids);
        Assert.EndsWith("while this node was down", Assert.Single(gaps), StringComparison.Ordinal);
    }
}
