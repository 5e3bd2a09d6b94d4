using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>A message as NATS gives it.</summary>
internal readonly record struct StreamMessage(ulong Sequence, DateTimeOffset Time, ReadOnlyMemory<byte> Data)
{
    /// <summary>In whole milliseconds, as a consumer gives it, so that nodes agree however they read the message.</summary>
    public DateTimeOffset Time { get; } = DateTimeOffset.FromUnixTimeMilliseconds(Time.ToUnixTimeMilliseconds());
}

/// <summary>
/// Hands over every message once and in order, whether the <see cref="PacketConsumer"/> or the <see cref="PacketFetcher"/> brings
/// it first.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class PacketReader(NatsLink link, StreamPlace? start, Func<StoredPacket, ValueTask> take)
{
    private const long Busy = long.MaxValue;

    private readonly SemaphoreSlim _turn = new(1);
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

    /// <summary>Takes the next message, and checks a repeat of the last to see that this is still the same stream.</summary>
    /// <returns>False if a message before this one is missing.</returns>
    public async ValueTask<bool> TryTakeAsync(StreamMessage message, CancellationToken stop)
    {
        // Whichever of the two is behind must not wait a turn for each old message, or it would never catch up.
        if (message.Sequence < Sequence)
            return true;
        await _turn.WaitAsync(stop);
        try
        {
            if (message.Sequence == _sequence && Decode(message).Id != _last)
                throw Rewritten();
            if (message.Sequence != _sequence + 1)
                return message.Sequence <= _sequence;

            var packet = Decode(message);
            Volatile.Write(ref _idleSinceTimestamp, Busy);
            await take(new(message.Sequence, UnixTime.Ns(message.Time), packet));
            _last = packet.Id;
            Volatile.Write(ref _sequence, message.Sequence);
            Volatile.Write(ref _idleSinceTimestamp, Stopwatch.GetTimestamp());
            return true;
        }
        finally
        {
            // A message that failed half way must not be taken a second time, so the turn is then never given back.
            if (_idleSinceTimestamp != Busy)
                _turn.Release();
        }
    }

    private Packet Decode(StreamMessage message)
    {
        try
        {
            return Packet.Decode(message.Data.Span);
        }
        catch (LogException error)
        {
            throw link.Failure($"message {message.Sequence}: {error.Message}", error);
        }
    }
}
