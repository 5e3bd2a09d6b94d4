using System.Diagnostics.CodeAnalysis;

namespace CurveEngine.Journal;

/// <summary>
/// Asks for messages one by one while the consumer brings none. A consumer dies with its server, and a new one needs the leader
/// of JetStream's metadata, which may be dead too, or may place it on the dead server. A request for a message needs neither.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class PacketFetcher(NatsLink link, PacketReader reader, PacketConsumer consumer)
{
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
            for (var isChecked = reader.Sequence == 0; await GetAsync(reader.Sequence + 1) is { } next; isChecked = true)
            {
                // The last one again, to see that this is still the same stream.
                if (!isChecked && await GetAsync(next.Sequence - 1) is { } last)
                    await reader.TryTakeAsync(last, stop);
                await reader.TryTakeAsync(next, stop);
                if (!consumer.IsBehind)
                    break;
            }

            return true;
        }
        catch (Exception error) when (NatsLink.IsOutage(error))
        {
            return false;
        }
    }
}
