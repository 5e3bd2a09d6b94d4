using System.Collections.Immutable;
using System.Threading.Channels;
using Google.Protobuf;
using Grpc.Core;

namespace CurveEngine.Server.Floor;

/// <summary>An update's own cursor and times, and the rest, which all updates share. Together they are one message.</summary>
internal sealed record FloorUpdate(byte[] Stamps, byte[] Body);

/// <summary>
/// The least that any server must do between a tick and a subscriber: decode, acknowledge, and send an update of the real size.
/// It has no engine and no journal, and hands nothing to another thread.
/// </summary>
internal sealed class FloorRelay
{
    /// <summary>A backlog shares one update, up to as many ticks as the engine takes at once.</summary>
    private const int MaxTicksPerUpdate = 2_048;

    private static readonly WriteOptions FlushLater = new(WriteFlags.BufferHint);

    private readonly Lock _gate = new();
    private readonly V1.SubscribeResponse _sample;
    private readonly byte[] _body;
    private ImmutableArray<ChannelWriter<FloorUpdate>> _slots = [];
    private ulong _position;

    public FloorRelay(V1.SubscribeResponse sample)
    {
        var body = sample.Clone();
        (body.Cursor, body.TimeUnixNs, body.ReceivedTimeUnixNs, body.SentTimeUnixNs) = (null, 0, 0, 0);
        (_sample, _body, _position) = (sample, body.ToByteArray(), sample.Cursor.Position);
    }

    public async Task PublishAsync(IAsyncStreamReader<V1.PublishRequest> batches, IServerStreamWriter<V1.PublishResponse> acks)
    {
        var (next, unsentTicks) = (batches.MoveNext(), 0);
        while (await next)
        {
            var (receivedUnixNs, count) = (NowUnixNs(), batches.Current.Ticks.Count);
            var position = Interlocked.Add(ref _position, (ulong)count);
            unsentTicks += count;

            next = batches.MoveNext();
            var isBacklog = next.IsCompletedSuccessfully && await next && unsentTicks < MaxTicksPerUpdate;
            if (!isBacklog && unsentTicks > 0)
            {
                Broadcast(receivedUnixNs);
                unsentTicks = 0;
            }

            acks.WriteOptions = isBacklog ? FlushLater : null;
            await acks.WriteAsync(new() { Cursor = CursorAt(position), Accepted = (uint)count });
        }
    }

    /// <summary>Sends the current update and then the newest, until the caller goes.</summary>
    public async Task SubscribeAsync(IServerStreamWriter<FloorUpdate> updates, CancellationToken cancellation)
    {
        var slot = Channel.CreateBounded<FloorUpdate>(new BoundedChannelOptions(1)
        {
            FullMode = BoundedChannelFullMode.DropOldest,
            SingleReader = true,
            AllowSynchronousContinuations = true,
        });
        lock (_gate)
        {
            _slots = _slots.Add(slot.Writer);
            slot.Writer.TryWrite(Latest(NowUnixNs()));
        }

        // One registration for the call is cheaper than a token in each wait and write.
        await using var leaving = cancellation.Register(() => slot.Writer.TryComplete());
        try
        {
            await foreach (var update in slot.Reader.ReadAllAsync(CancellationToken.None))
                await updates.WriteAsync(update, CancellationToken.None);
        }
        finally
        {
            lock (_gate)
                _slots = _slots.Remove(slot.Writer);
        }
    }

    private static long NowUnixNs() => UnixTime.Ns(DateTimeOffset.UtcNow);

    private void Broadcast(long receivedUnixNs)
    {
        lock (_gate)
        {
            var update = Latest(receivedUnixNs);
            foreach (var slot in _slots)
                slot.TryWrite(update);
        }
    }

    private FloorUpdate Latest(long receivedUnixNs)
    {
        var stamps = new V1.SubscribeResponse
        {
            Cursor = CursorAt(Volatile.Read(ref _position)),
            TimeUnixNs = _sample.TimeUnixNs,
            ReceivedTimeUnixNs = receivedUnixNs,
            SentTimeUnixNs = NowUnixNs(),
        };
        return new(stamps.ToByteArray(), _body);
    }

    private V1.Cursor CursorAt(ulong position) =>
        new() { LogId = _sample.Cursor.LogId, Epoch = _sample.Cursor.Epoch, Position = position };
}
