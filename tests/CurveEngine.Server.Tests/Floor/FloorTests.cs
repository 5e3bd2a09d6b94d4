using System.Threading.Channels;
using CurveEngine.Client;
using CurveEngine.Server.Floor;
using Grpc.Core;

namespace CurveEngine.Server.Tests;

public sealed class FloorTests
{
    private static readonly V1.SubscribeResponse Sample = new()
    {
        Cursor = new() { LogId = "log", Epoch = 2, Position = 200 },
        TimeUnixNs = 5,
        ReceivedTimeUnixNs = 1_700_000_000_000_000_000,
        SentTimeUnixNs = 1_700_000_000_000_000_001,
        Curves = { new V1.Curve { Name = "curve", RmseBp = 3 } },
        Risks = { new V1.Risk { Portfolio = "book", Pv = 1e6 } },
    };

    [Fact]
    public async Task The_ordinary_client_gets_acknowledgements_and_the_sample_with_only_its_cursor_and_stamps_changed()
    {
        await using var floor = await FloorServer.StartAsync(Sample, CancellationToken.None);
        using var client = new CurveEngineClient($"{floor.GrpcUrl}");
        await using var updates = client.SubscribeAsync(new()).GetAsyncEnumerator();
        Assert.True(await updates.MoveNextAsync());
        Assert.Equal(Sample.Cursor, updates.Current.Cursor);

        var ack = await client.PublishAsync("feed", Batch(3).Ticks);
        Assert.Equal(new() { Cursor = new() { LogId = "log", Epoch = 2, Position = 203 }, Accepted = 3 }, ack);
        Assert.True(await updates.MoveNextAsync());
        var update = updates.Current;
        Assert.Equal((ack.Cursor, Sample.CalculateSize()), (update.Cursor, update.CalculateSize()));
        Assert.All([update.ReceivedTimeUnixNs, update.SentTimeUnixNs], unixNs => Assert.True(unixNs > Sample.SentTimeUnixNs));
        (update.Cursor, update.ReceivedTimeUnixNs, update.SentTimeUnixNs) =
            (Sample.Cursor, Sample.ReceivedTimeUnixNs, Sample.SentTimeUnixNs);
        Assert.Equal(Sample, update);
    }

    [Fact]
    public async Task A_backlog_shares_an_update_up_to_2048_ticks_and_each_batch_is_acknowledged()
    {
        var (relay, acks, updates) = (new FloorRelay(Sample), new Sink<V1.PublishResponse>(), new Sink<FloorUpdate>());
        using var leaving = new CancellationTokenSource();
        var subscribed = relay.SubscribeAsync(updates, leaving.Token);
        await Task.Run(() => relay.PublishAsync(new Backlog(1_000, 1_000, 1_000, 1, 1), acks));

        Assert.Equal([1_200UL, 2_200, 3_200, 3_201, 3_202], (await acks.TakeAsync(5)).Select(ack => ack.Cursor.Position));
        Assert.Equal([200UL, 3_200, 3_202], (await updates.TakeAsync(3)).Select(PositionOf));
        await leaving.CancelAsync();
        await subscribed;
    }

    [Fact]
    public async Task A_stalled_subscriber_delays_no_publisher_and_then_gets_the_newest_update_alone()
    {
        var (relay, stall) = (new FloorRelay(Sample), new TaskCompletionSource());
        var updates = new Sink<FloorUpdate>(stall.Task);
        using var leaving = new CancellationTokenSource();
        var subscribed = relay.SubscribeAsync(updates, leaving.Token);
        for (var batch = 0; batch < 5; batch++)
            await relay.PublishAsync(new Backlog(1), new Sink<V1.PublishResponse>());

        stall.SetResult();
        Assert.Equal([200UL, 205], (await updates.TakeAsync(2)).Select(PositionOf));
        await leaving.CancelAsync();
        await subscribed;
    }

    private static V1.PublishRequest Batch(int count) =>
        new() { Ticks = { Enumerable.Repeat(new V1.Tick { Id = "B", Price = new() { Value = 99 } }, count) } };

    private static ulong PositionOf(FloorUpdate update) => V1.SubscribeResponse.Parser.ParseFrom(update.Stamps).Cursor.Position;

    /// <summary>Batches of those sizes, all waiting.</summary>
    private sealed class Backlog(params int[] sizes) : IAsyncStreamReader<V1.PublishRequest>
    {
        private int _index = -1;

        public V1.PublishRequest Current => Batch(sizes[_index]);

        public Task<bool> MoveNext(CancellationToken cancellationToken) => Task.FromResult(++_index < sizes.Length);
    }

    /// <summary>Keeps what is written. No write ends before <paramref name="stall"/> does.</summary>
    private sealed class Sink<T>(Task? stall = null) : IServerStreamWriter<T>
    {
        private readonly Channel<T> _written = Channel.CreateUnbounded<T>();

        public WriteOptions? WriteOptions { get; set; }

        public Task WriteAsync(T message)
        {
            _written.Writer.TryWrite(message);
            return stall ?? Task.CompletedTask;
        }

        public Task<T[]> TakeAsync(int count) =>
            _written.Reader.ReadAllAsync().Take(count).ToArrayAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
    }
}
