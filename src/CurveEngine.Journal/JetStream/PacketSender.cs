using System.Diagnostics;
using System.Threading.Channels;
using CurveEngine.Live;
using NATS.Client.JetStream;

namespace CurveEngine.Journal;

/// <summary>
/// Sends all that waits as one group, and the next only once this node has read that back. So a node's events keep their order
/// through any retry, and a node that falls behind slows its own publishers.
/// </summary>
internal sealed class PacketSender(NatsLink link, PacketReader reader, PacketFetcher fetcher, Outage outage)
{
    private const int MaxQueuedEvents = 256;
    private const int DuplicateInFlight = 10158;

    private readonly string _writer = Guid.NewGuid().ToString("N");

    private readonly Channel<(Submission Submission, byte[] Encoded)> _queue =
        Channel.CreateBounded<(Submission, byte[])>(MaxQueuedEvents);

    private volatile PendingPacket? _pending;
    private ulong _group;
    private long _lagTicks;

    /// <summary>How long the last group took to be stored and read back.</summary>
    public TimeSpan Lag => TimeSpan.FromTicks(Volatile.Read(ref _lagTicks));

    public async ValueTask AppendAsync(Submission submission, CancellationToken cancellation)
    {
        if (outage.Refusal is { } refusal)
            throw new LogException(refusal);
        var encoded = Codec.Encode(submission.Event);

        // A record that cannot be read back would stop every other node, for good.
        if (submission.Event is not (TickBatch or TimerEvent))
            _ = Codec.Decode(encoded);
        await _queue.Writer.WriteAsync((submission, encoded), cancellation);
    }

    /// <summary>For an event of the node's own, which may be lost. It never waits.</summary>
    public void Offer(EngineEvent next) => _ = AppendAsync(new(next), CancellationToken.None).AsTask();

    /// <summary>The packet under way, if that is the one which the reader has found.</summary>
    public PendingPacket? Match(PacketId id) => _pending is { } pending && pending.Id == id ? pending : null;

    /// <summary>Runs until it is cancelled, and leaves no submission unanswered.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        List<(Submission Submission, byte[] Encoded)> group = [];
        try
        {
            // While all is refused, empty groups find out when NATS is back.
            while (outage.Refusal is not null || await _queue.Reader.WaitToReadAsync(stop))
            {
                for (var bytes = 0; bytes < link.PacketBytes && _queue.Reader.TryRead(out var next); bytes += next.Encoded.Length)
                    group.Add(next);
                var started = Stopwatch.GetTimestamp();
                var cause = await SendAsync(group, stop);
                Volatile.Write(ref _lagTicks, Stopwatch.GetElapsedTime(started).Ticks);
                if (cause is null)
                    outage.End();
                else
                    FailAll(group, outage.GiveUp(cause));
                group.Clear();
            }
        }
        catch (Exception error)
        {
            var fault = error as LogException ?? new("the server is stopping");
            _queue.Writer.TryComplete(fault);
            FailAll(group, fault);
            throw;
        }
    }

    /// <summary>What waits goes too: it must not overtake what its sender will now send again.</summary>
    private void FailAll(List<(Submission Submission, byte[] Encoded)> group, LogException fault)
    {
        while (_queue.Reader.TryRead(out var next))
            group.Add(next);
        group.ForEach(waiting => waiting.Submission.Fail(fault));
    }

    /// <returns>Why it gave up, if it did.</returns>
    private async Task<string?> SendAsync(List<(Submission Submission, byte[] Encoded)> group, CancellationToken stop)
    {
        Submission[] submissions = [.. group.Select(one => one.Submission)];
        foreach (var packet in Packet.Split(_writer, ++_group, group.Select(one => one.Encoded), link.PacketBytes))
        {
            var pending = _pending = new(packet.Id, submissions);
            if (await StoreAsync(packet, pending.ReadBack.Task, stop) is { } cause)
                return cause;
        }

        return submissions is [{ Entry: null }, ..] ? "a long event took too long to send" : null;
    }

    private async Task<string?> StoreAsync(Packet packet, Task readBack, CancellationToken stop)
    {
        var (message, clock, sequence) = (packet.Encode(), link.Settings.Clock, (ulong?)null);
        var (started, cause) = (clock.GetTimestamp(), "");
        while (true)
        {
            if (sequence is null)
                (sequence, cause) = await PublishAsync(packet.Id, message, clock.GetElapsedTime(started), stop);
            await readBack.WaitAsync(NatsLink.RetryDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var isPassed = reader.Sequence >= sequence;
            if (readBack.IsCompleted)
                return null;
            stop.ThrowIfCancellationRequested();
            if (isPassed)
                throw reader.Rewritten();

            // Once it is stored, a reader that is still on its way there is no outage.
            var elapsed = clock.GetElapsedTime(started);
            var waited = sequence is not null && reader.Idle < elapsed ? reader.Idle : elapsed;
            if (waited > NatsLink.WriteTimeout)
                return cause;
            if (waited > NatsLink.RequestTimeout)
                outage.Begin(cause);
        }
    }

    private async Task<(ulong? Sequence, string Cause)> PublishAsync(
        PacketId id, byte[] message, TimeSpan waited, CancellationToken stop)
    {
        // Later attempts are longer, in case NATS is only slow.
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        attempt.CancelAfter(NatsLink.MessageTimeout * (waited > NatsLink.RequestTimeout ? 2 : 1));
        try
        {
            var options = new NatsJSPubOpts { MsgId = id.ToString(), RetryAttempts = 1 };
            var ack = await link.JetStream.PublishAsync(
                link.Settings.Subject, message, opts: options, cancellationToken: attempt.Token);

            // An earlier attempt is still in flight, and may yet be lost. NATS 2.10 says so by sequence 0, and 2.11 by an error.
            if (ack is { Error: null, Seq: 0 } or { Error.ErrCode: DuplicateInFlight })
                return (null, "most of its servers have not confirmed a write");
            if (ack.Error is { } error)
                return (null, $"it refuses a write: {error.Description}");

            // Any other duplicate is an earlier attempt that got through.
            fetcher.Expect(ack.Seq);
            return (ack.Seq, "what it stored cannot be read back");
        }
        catch (Exception error) when (NatsLink.IsOutage(error))
        {
            return (null, link.CauseOf(error));
        }
    }

    /// <summary>A packet that has been sent, and its group's events.</summary>
    internal sealed record PendingPacket(PacketId Id, Submission[] Submissions)
    {
        public TaskCompletionSource ReadBack { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
