using System.Collections.Concurrent;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Live.Tests;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.ObjectStore;
using static CurveEngine.Tests.NatsCluster;

namespace CurveEngine.Journal.Tests;

/// <summary>Engines in this process, on one NATS server. The command line's tests kill a whole cluster's processes.</summary>
public class JetStreamLogTests
{
    private const string Stream = ClusterSettings.DefaultStream;
    private const string Snapshots = $"OBJ_{Stream}-snapshots";

    private static readonly CancellationToken Never = CancellationToken.None;

    private readonly HeardLog _log = new();

    [SkippableFact]
    public async Task Nodes_that_both_append_have_one_book_and_one_cursor()
    {
        using var nats = await StartAsync(1);
        var nodes = await Task.WhenAll(JoinAsync(SettingsOf(nats)), JoinAsync(SettingsOf(nats)));
        await using LiveEngine first = nodes[0], second = nodes[1];
        await first.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        await Task.WhenAll(nodes.Select((node, k) => TickAsync(node, $"session {k}", batches: 40)));

        // The same ticks through the other node, as after a failover.
        var resent = await second.SubmitAsync(Batch("session 0", 39), Never);
        Assert.Equal(30, resent.Outcome.RepeatedTicks);
        await Assert.ThrowsAsync<UnknownNameException>(() => first.SubmitAsync(new BaselineRequested("none"), Never));
        await AssertAlikeAsync(first, second, ticks: 2 * 40 * 30);
    }

    [SkippableFact]
    public async Task A_cluster_keeps_its_rules_until_a_node_is_told_to_upgrade_them_and_never_goes_back()
    {
        using var nats = await StartAsync(1);
        async Task<LiveEngine> StartWith(int rules, bool upgrades) => new(
            new(EngineClock.Pinned, Desk.Day) { Rules = rules },
            await JetStreamLog.ConnectAsync(SettingsOf(nats) with { UpgradesRules = upgrades }, _log, Never));
        await using var first = await StartWith(rules: 1, upgrades: false);
        foreach (var (rules, upgrades, expected) in new[] { (2, false, 1), (2, true, 2), (1, true, 2) })
        {
            await using var joined = await StartWith(rules, upgrades);
            await first.SubmitAsync(new TimerEvent(), Never);
            foreach (var node in new[] { first, joined })
                Assert.Equal(expected, (await node.ReadAsync(engine => engine.Settings.Rules, Never)).Value);
        }

        Assert.Single(_log.Events, name => name == "ClusterRulesKept");
    }

    [SkippableFact]
    public async Task An_event_far_longer_than_a_message_arrives_whole()
    {
        using var nats = await StartAsync(1);
        await using LiveEngine first = await JoinAsync(SettingsOf(nats)), second = await JoinAsync(SettingsOf(nats));
        await first.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        var batch = new TickBatch([.. Enumerable.Range(0, 8_000).SelectMany(k => Batch("", k).Ticks)]);
        Assert.True(Codec.Encode(batch).Length > 2 << 20);
        await first.SubmitAsync(batch, Never);
        await AssertAlikeAsync(first, second, ticks: batch.Length);
    }

    [SkippableFact]
    public async Task A_new_node_starts_from_the_snapshot_when_the_stream_has_forgotten_its_start()
    {
        using var nats = await StartAsync(1);
        var settings = SettingsOf(nats) with { PositionsPerSnapshot = 500, Keep = TimeSpan.Zero, Clock = new ManualClock() };
        await using var first = await JoinAsync(settings);
        await first.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        await TickAsync(first, "session", batches: 25);
        await using var connection = Connect(nats);
        var stream = new NatsJSContext(connection);
        await UntilAsync("the stream is trimmed", async () => (await stream.GetStreamAsync(Stream)).Info.State.FirstSeq > 10);

        await using var second = await JoinAsync(settings);
        Assert.Equal(30, (await second.SubmitAsync(Batch("session", 0), Never)).Outcome.RepeatedTicks);
        await AssertAlikeAsync(first, second, ticks: 25 * 30);
        Assert.All(_log.Events, name => Assert.Equal("ClusterJoined", name));
    }

    [SkippableFact]
    public async Task A_snapshot_that_was_spoilt_half_way_leaves_its_copy()
    {
        using var nats = await StartAsync(1);
        var settings = SettingsOf(nats) with { PositionsPerSnapshot = 500, Keep = TimeSpan.Zero };
        await using var connection = Connect(nats);
        var streams = new NatsJSContext(connection);
        await using var first = await JoinAsync(settings);
        await first.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        await TickAsync(first, "session", batches: 25);
        await UntilAsync("the stream is trimmed", async () => (await streams.GetStreamAsync(Stream)).Info.State.FirstSeq > 10);

        var store = await new NatsObjContext(streams).GetObjectStoreAsync(settings.Bucket);
        var chunks = $"$O.{settings.Bucket}.C.{(await store.GetInfoAsync("first")).Nuid}";
        Assert.Equal(1, (await streams.PurgeStreamAsync(Snapshots, new() { Filter = chunks })).Purged);
        await using var second = await JoinAsync(settings);
        await AssertAlikeAsync(first, second, ticks: 25 * 30);
    }

    [SkippableFact]
    public async Task A_snapshot_drops_no_event_that_is_to_be_kept()
    {
        using var nats = await StartAsync(1);
        await using var node = await JoinAsync(SettingsOf(nats) with { PositionsPerSnapshot = 100 });
        await using var connection = Connect(nats);
        var streams = new NatsJSContext(connection);

        // Each snapshot is four messages, and the one before has been dealt with by then.
        var sent = 0;
        await UntilAsync("three snapshots are stored", async () =>
        {
            await node.SubmitAsync(Batch("session", sent++), Never);
            return (await streams.GetStreamAsync(Snapshots)).Info.State.LastSeq >= 12;
        });
        Assert.Equal(1UL, (await streams.GetStreamAsync(Stream)).Info.State.FirstSeq);
    }

    [SkippableFact]
    public async Task A_gap_is_never_skipped()
    {
        using var nats = await StartAsync(1);
        await using (var first = await JoinAsync(SettingsOf(nats)))
            await TickAsync(first, "session", batches: 5);
        await using var connection = Connect(nats);
        await new NatsJSContext(connection).PurgeStreamAsync(Stream, new() { Seq = 4 });

        var refusal = await Assert.ThrowsAsync<LogException>(() => JoinAsync(SettingsOf(nats)));
        Assert.Contains("is gone, and this node will not skip it", refusal.Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_deleted_stream_is_never_taken_for_a_new_one()
    {
        using var nats = await StartAsync(1);
        await using var first = await JoinAsync(SettingsOf(nats));
        await TickAsync(first, "session", batches: 5);
        await using var connection = Connect(nats);
        var streams = new NatsJSContext(connection);
        await UntilAsync("there is a snapshot", async () => (await streams.GetStreamAsync(Snapshots)).Info.State.LastSeq >= 2);
        await streams.DeleteStreamAsync(Stream);

        // The snapshot shows a new node that there was more, so it does not start afresh either.
        await Assert.ThrowsAsync<LogException>(() => JoinAsync(SettingsOf(nats)));
        await Assert.ThrowsAsync<LogException>(() => first.SubmitAsync(Batch("session", 5), Never));
        var fault = await Assert.ThrowsAsync<LogException>(() => first.Completion);
        Assert.Contains("it was deleted, or lost its end", fault.Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_stream_that_drops_messages_or_is_another_programs_is_refused()
    {
        using var nats = await StartAsync(1);
        await using var connection = Connect(nats);
        var streams = new NatsJSContext(connection);
        await streams.CreateStreamAsync(new("ageing", ["ageing.events"]) { MaxAge = TimeSpan.FromDays(1) });
        await streams.CreateStreamAsync(new("orders", ["orders.*"]));
        await streams.PublishAsync("orders.new", "two coffees");

        async Task<string> RefusalOf(string stream) =>
            (await Assert.ThrowsAsync<LogException>(() => JoinAsync(SettingsOf(nats) with { Stream = stream }))).Message;
        Assert.Contains("it is set to drop messages", await RefusalOf("ageing"), StringComparison.Ordinal);
        Assert.Contains("no curve-engine made it", await RefusalOf("orders"), StringComparison.Ordinal);
        Assert.Equal(1UL, (await streams.GetStreamAsync("orders")).Info.State.LastSeq);
    }

    [SkippableFact]
    public async Task Losing_nats_stops_the_acks_says_so_and_heals()
    {
        using var nats = await StartAsync(1);
        var clock = new ManualClock();
        await using var node = await JoinAsync(SettingsOf(nats) with { Clock = clock });
        await node.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        await TickAsync(node, "session", batches: 2);
        var cutOff = node.Log.CutOff;

        nats.Kill(0);
        var refusal =
            await Assert.ThrowsAsync<LogException>(() => clock.RunUntilAsync(node.SubmitAsync(Batch("session", 2), Never)));
        Assert.Contains("no server can be reached", refusal.Message, StringComparison.Ordinal);
        Assert.Equal((refusal.Message, true), (node.Log.Fault, cutOff.IsCancellationRequested));
        Assert.Equal(2 * 30, node.Current.Curves[0].TicksTotal);

        await nats.RestartAsync(0);
        await UntilAsync("the node heals", () => node.Log.Fault is null);
        Assert.False(node.Log.CutOff.IsCancellationRequested);
        await node.SubmitAsync(Batch("session", 2), Never);
        await using var other = await JoinAsync(SettingsOf(nats) with { Clock = clock });
        await AssertAlikeAsync(node, other, ticks: 3 * 30);
        Assert.Equal(["ClusterJoined", "ClusterLost", "ClusterBack", "ClusterJoined"], _log.Events);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_node_that_can_get_no_consumer_still_reads_and_writes(bool leaderAnswers)
    {
        // The limited login gets no answer from the stream's leader, and so has to ask a replica.
        var config = Path.GetTempFileName();
        await File.WriteAllTextAsync(config, """
            no_auth_user: full
            authorization { users: [
              { user: full, password: p }
              { user: limited, password: p, permissions: { publish: { deny: "$JS.API.STREAM.MSG.GET.curve-engine" } } }
            ] }
            """);
        using var nats = await StartAsync(1, "--config", config);
        File.Delete(config);
        await using var connection = Connect(nats);
        var stream = await new NatsJSContext(connection).CreateStreamAsync(
            new(Stream, [$"{Stream}.events"]) { MaxConsumers = 1, AllowDirect = !leaderAnswers });
        var settings = SettingsOf(nats);
        await using var first = await JoinAsync(settings);
        await first.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
        await TickAsync(first, "first", batches: 10);

        await using var second = await JoinAsync(leaderAnswers ? settings : settings with { Login = new("limited", "p") });
        await Task.WhenAll(TickAsync(first, "again", batches: 10), TickAsync(second, "second", batches: 2));
        await AssertAlikeAsync(first, second, ticks: 22 * 30);
        await stream.RefreshAsync();
        Assert.Equal(1, stream.Info.State.ConsumerCount);
    }

    [SkippableFact]
    public async Task A_message_has_one_time_however_it_is_read()
    {
        using var nats = await StartAsync(1);
        await using var link = new NatsLink(SettingsOf(nats));
        await link.OpenAsync(Never);
        for (var k = 0; k < 200; k++)
            await link.JetStream.PublishAsync(link.Settings.Subject, k);

        var consumer = await link.CreateConsumerAsync(new(), Never);
        await foreach (var message in consumer.FetchAsync<byte[]>(new() { MaxMsgs = 200 }))
        {
            var known = Assert.NotNull(message.Metadata);
            Assert.Equal(known.Timestamp, (await link.GetFromLeaderAsync(known.Sequence.Stream, Never))?.Time);
            Assert.Equal(known.Timestamp, (await link.GetFromReplicaAsync(known.Sequence.Stream, Never))?.Time);
        }

        Assert.Null(await link.GetFromLeaderAsync(201, Never));
        Assert.Null(await link.GetFromReplicaAsync(201, Never));
    }

    /// <summary>A stand-in for the stream gives the answers of NATS 2.10.14 to 2.10.29, and of 2.11.</summary>
    [SkippableTheory]
    [InlineData("""{"stream":"curve-engine", "seq":0,"duplicate": true}""")]
    [InlineData("""{"error":{"code":409,"err_code":10158,"description":"duplicate message id is in process"},"seq":0}""")]
    public async Task A_write_that_is_said_to_be_in_flight_is_sent_again(string answer)
    {
        using var nats = await StartAsync(1);
        await using var node = await JoinAsync(SettingsOf(nats));
        await using var connection = Connect(nats);
        var streams = new NatsJSContext(connection);
        var config = (await streams.GetStreamAsync(Stream)).Info.Config;
        await streams.UpdateStreamAsync(config with { Subjects = ["elsewhere"] });

        Task<Cursor> defined;
        await using (var standIn = await connection.SubscribeCoreAsync<byte[]>($"{Stream}.events"))
        {
            await connection.PingAsync();
            defined = node.RedefineAsync(new DefineCurves(Desk.Treasury), Never);
            for (var k = 0; k < 3; k++)
            {
                var write = standIn.Msgs.ReadAsync().AsTask();
                Assert.Same(write, await Task.WhenAny(write, defined));
                await (await write).ReplyAsync(answer);
            }
        }

        await streams.UpdateStreamAsync(config);
        await defined;
        await TickAsync(node, "session", batches: 2);
        Assert.Equal(2 * 30, node.Current.Curves[0].TicksTotal);
    }

    [SkippableFact]
    public async Task A_login_is_used_and_never_shown()
    {
        using var nats = await StartAsync(1, "--user", "desk", "--pass", "right@pass:1");
        ClusterSettings With(string login) =>
            new([NatsAddress.Parse(nats.Urls[0].Replace("://", $"://{login}@", StringComparison.Ordinal))]);
        await using var node = await JoinAsync(With("desk:right%40pass%3A1"));

        var refusal = await Assert.ThrowsAsync<LogException>(() => JoinAsync(With("desk:wrong-pass")));
        Assert.Contains("Authorization Violation", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("wrong-pass", $"{refusal} {With("desk:wrong-pass")}", StringComparison.Ordinal);
        var malformed = Assert.Throws<InputException>(() => NatsAddress.Parse("nats://desk:half/pass@localhost"));
        Assert.DoesNotContain("half", malformed.Message, StringComparison.Ordinal);
    }

    private static ClusterSettings SettingsOf(NatsCluster nats) => new([.. nats.Urls.Select(NatsAddress.Parse)]);

    private static NatsConnection Connect(NatsCluster nats) => new(new() { Url = nats.Urls[0] });

    /// <summary>All thirty bonds, a little apart from the batch before.</summary>
    private static TickBatch Batch(string session, int number) => new(
    [
        .. Enumerable.Range(1, 30).Select(years =>
            new Tick($"B{years}", Quote.Yield(3.2 - (1.5 * Math.Exp(-years / 3.0)) + (0.01 * Math.Sin(number + years))))),
    ])
    { Session = session, FirstSequence = (ulong)number * 30 };

    private static async Task TickAsync(LiveEngine node, string session, int batches)
    {
        for (var number = 0; number < batches; number++)
            await node.SubmitAsync(Batch(session, number), Never);
    }

    private static async Task AssertAlikeAsync(LiveEngine first, LiveEngine second, long ticks)
    {
        var end = (await first.SubmitAsync(new TimerEvent(), Never)).Cursor;
        (Cursor Cursor, byte[] Value) one = default, other = default;
        static Task<(Cursor, byte[])> StateOf(LiveEngine node) =>
            node.ReadAsync(engine => Codec.EncodeRecord(engine.Book.Export()), Never);
        await UntilAsync("both have one cursor", async () =>
        {
            (one, other) = (await StateOf(first), await StateOf(second));
            return one.Cursor == other.Cursor && one.Cursor.Position >= end.Position;
        });
        Assert.Equal(one.Value, other.Value);
        Assert.Equal((ticks, ticks), (first.Current.Curves[0].TicksTotal, second.Current.Curves[0].TicksTotal));
    }

    private async Task<LiveEngine> JoinAsync(ClusterSettings cluster)
    {
        var events = await JetStreamLog.ConnectAsync(cluster, _log, Never);
        return new(events.Found ?? new(EngineClock.Pinned, Desk.Day), events);
    }

    private sealed class HeardLog : ILogger
    {
        public ConcurrentQueue<string?> Events { get; } = [];

        IDisposable ILogger.BeginScope<TState>(TState state) => throw new NotSupportedException();

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Events.Enqueue(eventId.Name);
    }
}
