using System.Diagnostics.CodeAnalysis;

namespace CurveEngine.Journal;

/// <summary>
/// Asks for messages by number while the consumer brings none. A consumer dies with its server, and a new one needs the leader
/// of JetStream's metadata, which may be dead too, or may place it on the dead server. A request for a message needs neither.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class PacketFetcher(NatsLink link, PacketReader reader, PacketConsumer consumer)
{
    /// <summary>The requests under way at once.</summary>
    private const int MaxWindow = 32;

    /// <summary>How late the other nodes' messages may be while there is no consumer.</summary>
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    private readonly SemaphoreSlim _wake = new(0);
    private ulong _stored;

    private bool IsOverdue => Volatile.Read(ref _stored) > reader.Sequence && reader.Idle > NatsLink.RetryDelay;

    /// <summary>Takes the news that the stream has stored that message.</summary>
    public void Expect(ulong sequence)
    {
        Volatile.Write(ref _stored, sequence);
        if (consumer.IsBehind && _wake.CurrentCount == 0)
            _wake.Release();
    }

    /// <summary>Runs until it is cancelled, or fails with a <see cref="Live.LogException"/>.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            await _wake.WaitAsync(consumer.IsBehind ? PollPeriod : NatsLink.RetryDelay, stop);
            if (!consumer.IsBehind && !IsOverdue)
                continue;

            // The leader refuses while a server stands for the metadata's election. A replica answers even then, but may lag.
            if (!await TryCatchUpAsync(link.GetFromLeaderAsync, stop) && link.AllowsDirectGet)
                await TryCatchUpAsync(link.GetFromReplicaAsync, stop);
        }
    }

    private async Task<bool> TryCatchUpAsync(Func<ulong, CancellationToken, Task<StreamMessage?>> get, CancellationToken stop)
    {
        async Task<StreamMessage?> GetAsync(ulong sequence)
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
            attempt.CancelAfter(NatsLink.MessageTimeout);
            return await get(sequence, attempt.Token);
        }

        try
        {
            // One request at a time would be slower than several nodes write, so the window doubles while it comes back full.
            for (var (window, isChecked) = (1, reader.Sequence == 0); ; window = Math.Min(2 * window, MaxWindow))
            {
                var (first, stored) = (reader.Sequence + 1, Volatile.Read(ref _stored));
                window = Math.Max(window, stored < first ? 1 : (int)Math.Min(stored - first + 1, MaxWindow));
                foreach (var request in Enumerable.Range(0, window).Select(k => GetAsync(first + (ulong)k)).ToArray())
                {
                    if (await request is not { } next)
                        return true;

                    // The last one again, to see that this is still the same stream.
                    if (!isChecked && await GetAsync(first - 1) is { } last)
                        await reader.TryTakeAsync(last, stop);
                    isChecked = true;
                    await reader.TryTakeAsync(next, stop);
                }

                if (!consumer.IsBehind)
                    return true;
            }
        }
        catch (Exception error) when (NatsLink.IsOutage(error))
        {
            return false;
        }
    }
}
