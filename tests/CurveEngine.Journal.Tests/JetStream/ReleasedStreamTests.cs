using CurveEngine.Live;
using Microsoft.Extensions.Logging.Abstractions;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.ObjectStore;
using static CurveEngine.Tests.NatsCluster;

namespace CurveEngine.Journal.Tests;

/// <summary>
/// <c>stream-1</c> is what release 0.1.0 left on NATS for the sample desk, in base64: its messages, and a snapshot that lacks the
/// last twelve ticks. Beside them is that node's book.
/// </summary>
public sealed class ReleasedStreamTests
{
    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_node_on_a_stream_of_format_1_has_its_book_and_its_rules_and_takes_ticks(bool hasSnapshot)
    {
        using var nats = await StartAsync(1);
        var cluster = new ClusterSettings([.. nats.Urls.Select(NatsAddress.Parse)]);
        Task<JetStreamLog> ConnectAsync() => JetStreamLog.ConnectAsync(cluster, NullLogger.Instance, default);

        // The first connection creates the stream, and writes nothing.
        (await ConnectAsync()).Dispose();
        await using var connection = new NatsConnection(new() { Url = nats.Urls[0] });
        var jetStream = new NatsJSContext(connection);
        foreach (var message in Lines("messages"))
            (await jetStream.PublishAsync($"{cluster.Stream}.events", Convert.FromBase64String(message))).EnsureSuccess();
        var snapshots = await new NatsObjContext(jetStream).GetObjectStoreAsync(cluster.Bucket);
        if (hasSnapshot)
            await snapshots.PutAsync("first", Convert.FromBase64String(Lines("snapshot")[0]));

        var log = await ConnectAsync();
        await using var node = new LiveEngine(Assert.IsType<EngineSettings>(log.Found), log);
        var (_, (rules, book)) = await node.ReadAsync(engine => (engine.Settings.Rules, engine.Book.Rows.ToArray()), default);
        Assert.Equal(1, rules);
        Assert.Equal(
            Lines("book"),
            from row in book
            let latest = row.BySource[^1]
            select FormattableString.Invariant($"{row.Id} {latest.Source} {latest.Quote?.Value}"));
        Assert.Same(Outcome.Clean, (await node.SubmitAsync(new TickBatch([new(book[0].Id, null)]), default)).Outcome);
    }

    private static string[] Lines(string name) => File.ReadAllLines(
        Path.Combine(TestFiles.Root, "tests", "CurveEngine.Journal.Tests", "JetStream", "stream-1", $"{name}.txt"));
}
