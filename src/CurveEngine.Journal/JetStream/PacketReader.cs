using System.Diagnostics;
using CurveEngine.Live;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace CurveEngine.Journal;

/// <summary>
/// Reads every message once and in order, through any loss of a server. The client's own ordered consumer would pass over
/// what the stream no longer holds, so this one checks each sequence number, and stops at a gap.
/// </summary>
internal sealed class PacketReader(NatsLink link, StreamPlace? start)
{
    /// <summary>Bounds the bytes in flight to half of what a server allows a slow client.</summary>
    private const int MostBufferedMessages = 128;

    private const long Busy = long.MaxValue;

    private ulong _sequence = start?.Sequence ?? 0;
    private PacketId _last = start?.Last ?? default;
    private long _idleSinceTimestamp = Stopwatch.GetTimestamp();

    /// <summary>The last message that has been handed over.</summary>
    public ulong Sequence => Volatile.Read(ref _sequence);

    /// <summary>How long it has waited for the stream. Waiting for the engine does not count.</summary>
    public TimeSpan Idle =>
        Volatile.Read(ref _idleSinceTimestamp) is not Busy and var since ? Stopwatch.GetElapsedTime(since) : TimeSpan.Zero;

    public LogException Rewritten() => link.Failure(
        $"it no longer has the message {Sequence} that this node's state rests on, so it was deleted, or lost its end. "
        + "Restart every node; if that fails too, restore the stream, or start afresh under another name");

    /// <summary>Runs until it is cancelled, or fails with a <see cref="LogException"/>.</summary>
    public async Task RunAsync(Func<StoredPacket, ValueTask> take, CancellationToken stop)
    {
        while (true)
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                await ConsumeAsync(take, attempt);
            }
            catch (Exception error) when (NatsLink.IsOutage(error))
            {
                // The sender is the one to report an outage.
            }

            await Task.Delay(NatsLink.Pause, stop);
        }
    }

    /// <summary>A node marks the time each second, so a longer silence means that the consumer's server is gone.</summary>
    private async Task ConsumeAsync(Func<StoredPacket, ValueTask> take, CancellationTokenSource attempt)
    {
        // After a long silence an attempt gets longer, in case the server is only slow.
        var firstWait =
            TimeSpan.FromTicks(Math.Clamp(Idle.Ticks / 4, NatsLink.AttemptTime.Ticks, 4 * NatsLink.AttemptTime.Ticks));
        attempt.CancelAfter(firstWait);
        var config = new ConsumerConfig
        {
            Name = Guid.NewGuid().ToString("N"),
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,

            // From the last one again, to see that this is still the same stream.
            OptStartSeq = Math.Max(1, _sequence),
            AckPolicy = ConsumerConfigAckPolicy.None,
            MemStorage = true,
            NumReplicas = 1,
            InactiveThreshold = TimeSpan.FromSeconds(30),
        };
        var consumer = await link.JetStream.CreateOrUpdateConsumerAsync(link.Settings.Stream, config, attempt.Token);
        attempt.CancelAfter(firstWait);
        var options = new NatsJSConsumeOpts { MaxMsgs = MostBufferedMessages };
        await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: options, cancellationToken: attempt.Token))
        {
            if (message.Metadata is not { Sequence.Stream: var sequence, Timestamp: var time } || sequence < _sequence)
                continue;
            if (sequence > _sequence + 1)
            {
                await RequireNextAsync(attempt.Token);
                return;
            }

            var packet = Decode(message.Data, sequence);
            if (sequence == _sequence)
            {
                if (packet.Id != _last)
                    throw Rewritten();
                continue;
            }

            attempt.CancelAfter(Timeout.InfiniteTimeSpan);
            Volatile.Write(ref _idleSinceTimestamp, Busy);
            await take(new(sequence, UnixTime.Ns(time), packet));
            _last = packet.Id;
            Volatile.Write(ref _sequence, sequence);
            Volatile.Write(ref _idleSinceTimestamp, Stopwatch.GetTimestamp());
            attempt.CancelAfter(NatsLink.AttemptTime);
        }
    }

    private Packet Decode(byte[]? message, ulong sequence)
    {
        try
        {
            return Packet.Decode(message);
        }
        catch (LogException error)
        {
            throw link.Failure($"message {sequence}: {error.Message}", error);
        }
    }

    /// <summary>A message that was lost on the way is read again. Only the stream's leader can say that it is gone.</summary>
    private async Task RequireNextAsync(CancellationToken cancellation)
    {
        var stream = await link.JetStream.GetStreamAsync(link.Settings.Stream, cancellationToken: cancellation);
        try
        {
            await stream.GetAsync(new() { Seq = _sequence + 1 }, cancellation);
        }
        catch (Exception error) when (NatsLink.IsNotFound(error))
        {
            if (stream.Info.State.LastSeq > _sequence)
            {
                throw link.Failure(
                    $"message {_sequence + 1} is gone, and this node will not skip it. A restart loads the newest snapshot; "
                    + "if that fails too, restore the stream, or start afresh under another name");
            }
        }
    }
}
