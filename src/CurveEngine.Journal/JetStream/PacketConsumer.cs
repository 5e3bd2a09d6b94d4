using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace CurveEngine.Journal;

/// <summary>
/// Brings the stream's messages through a consumer, and makes a new one when that falls silent. The client's own ordered consumer
/// would pass over what the stream no longer holds, so this one stops at a gap.
/// </summary>
internal sealed class PacketConsumer(NatsLink link, PacketReader reader)
{
    /// <summary>Bounds the bytes in flight to half of what a server allows a slow client.</summary>
    private const int MaxBufferedMessages = 128;

    private ulong _sequence = reader.Sequence;

    /// <summary>Whether the reader has a message that no consumer has brought yet.</summary>
    public bool IsBehind => reader.Sequence > Volatile.Read(ref _sequence);

    /// <summary>Runs until it is cancelled, or fails with a <see cref="Live.LogException"/>.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                await ConsumeAsync(stop);
            }
            catch (Exception error) when (NatsLink.IsOutage(error))
            {
                // The sender is the one to report an outage.
            }

            await Task.Delay(NatsLink.RetryDelay, stop);
        }
    }

    /// <summary>A node marks the time each second, so a longer silence means that the consumer's server is gone.</summary>
    private async Task ConsumeAsync(CancellationToken stop)
    {
        // After a long silence an attempt gets longer, in case the server is only slow.
        var firstWait = NatsLink.RequestTimeout * Math.Clamp(reader.Idle / NatsLink.RequestTimeout / 4, 1, 4);
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        attempt.CancelAfter(firstWait);

        // From the last one again, to see that this is still the same stream.
        var consumer = await link.CreateConsumerAsync(
            new()
            {
                DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
                OptStartSeq = Math.Max(1, reader.Sequence),
                InactiveThreshold = TimeSpan.FromSeconds(30),
            },
            attempt.Token);
        attempt.CancelAfter(firstWait);
        var options = new NatsJSConsumeOpts { MaxMsgs = MaxBufferedMessages };
        await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: options, cancellationToken: attempt.Token))
        {
            if (message.Metadata is not { Sequence.Stream: var sequence, Timestamp: var time })
                continue;
            attempt.CancelAfter(Timeout.InfiniteTimeSpan);
            Volatile.Write(ref _sequence, sequence);
            var isTaken = await reader.TryTakeAsync(new(sequence, time, message.Data), stop);
            attempt.CancelAfter(NatsLink.RequestTimeout);
            if (isTaken)
                continue;
            Volatile.Write(ref _sequence, reader.Sequence);
            await RequireStoredAsync(reader.Sequence + 1, attempt.Token);
            return;
        }
    }

    /// <summary>A message that was lost on the way is read again. Only the stream's leader can say that it is gone.</summary>
    private async Task RequireStoredAsync(ulong sequence, CancellationToken cancellation)
    {
        var state = (await link.JetStream.GetStreamAsync(link.Settings.Stream, cancellationToken: cancellation)).Info.State;
        if (await link.GetFromLeaderAsync(sequence, cancellation) is null && state.LastSeq >= sequence)
        {
            throw link.Failure(
                $"message {sequence} is gone, and this node will not skip it. A restart loads the newest snapshot; "
                + "if that fails too, restore the stream, or start afresh under another name");
        }
    }
}
