using System.Threading.Channels;
using CurveEngine.Live;
using Microsoft.Extensions.Logging;
using NATS.Client.JetStream.Models;
using NATS.Client.ObjectStore;
using NATS.Client.ObjectStore.Models;

namespace CurveEngine.Journal;

/// <summary>The engine as of one message of the stream.</summary>
internal sealed record ClusterSnapshot(StreamPlace Place, EngineState State);

/// <summary>
/// The newest snapshot, in an object store beside the stream and with as many copies. Any node can start from it, so a node
/// needs no disk, and the stream may forget what it includes.
/// </summary>
internal sealed class SharedSnapshots(NatsLink link)
{
    /// <summary>A write that fails half way can spoil the object that it replaces, so two are written in turn.</summary>
    private static readonly string[] Copies = ["first", "second"];

    private readonly NatsObjContext _stores = new(link.JetStream);

    public async Task<ClusterSnapshot?> LoadAsync(CancellationToken cancellation)
    {
        var store = await link.RetryAsync(FindOrCreateAsync, NatsLink.RequestTimeout, cancellation);

        // A read also fails if a newer snapshot replaces this one meanwhile.
        var tried = 0;
        var bytes = await link.RetryAsync(
            attempt => ReadAsync(store, Copies[tried % Copies.Length], NatsLink.RequestTimeout * (1 + (tried++ / 4.0)), attempt),
            NatsLink.WriteTimeout / 2,
            cancellation);
        try
        {
            return bytes is null ? null : Codec.DecodeRecord<ClusterSnapshot>(bytes);
        }
        catch (LogException error)
        {
            throw link.Failure($"the snapshot in '{link.Settings.Bucket}': {error.Message}", error);
        }
    }

    /// <summary>Saves each one until it is cancelled. A failure loses nothing, and the next snapshot makes up for it.</summary>
    public async Task KeepAsync(ChannelReader<ClusterSnapshot> snapshots, ILogger log, CancellationToken stop)
    {
        await foreach (var snapshot in snapshots.ReadAllAsync(stop))
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
            attempt.CancelAfter(NatsLink.WriteTimeout);
            try
            {
                await SaveAsync(snapshot, attempt.Token);
            }
            catch (Exception error) when (NatsLink.IsOutage(error) && !stop.IsCancellationRequested)
            {
                log.ClusterSnapshotFailed(link.CauseOf(error));
            }
        }
    }

    /// <summary>Stores it, and then drops the messages that it includes and that are old enough.</summary>
    private async Task SaveAsync(ClusterSnapshot snapshot, CancellationToken cancellation)
    {
        var (bytes, store) = (Codec.EncodeRecord(snapshot), await FindOrCreateAsync(cancellation));
        foreach (var name in Copies)
        {
            var copy = new ObjectMetadata { Name = name, Options = new() { MaxChunkSize = link.PacketBytes } };
            await store.PutAsync(copy, new MemoryStream(bytes), leaveOpen: false, cancellation);
        }

        var keptFrom = UnixTime.Moment(snapshot.Place.WallUnixNs) - link.Settings.Keep;
        var firstKept = Math.Min(snapshot.Place.Sequence, await SequenceAtAsync(keptFrom, cancellation));

        // NATS takes a purge up to message 1 for a purge of everything.
        if (firstKept > 1)
            await link.JetStream.PurgeStreamAsync(link.Settings.Stream, new() { Seq = firstKept }, cancellation);
    }

    private static async Task<byte[]?> ReadAsync(
        INatsObjStore store, string name, TimeSpan silence, CancellationToken cancellation)
    {
        // The read's consumer may be placed on a dead server, so an attempt ends as soon as nothing arrives.
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var bytes = new WatchedStream(() => attempt.CancelAfter(silence));
        attempt.CancelAfter(silence);
        try
        {
            await store.GetAsync(name, bytes, leaveOpen: true, attempt.Token);
            return bytes.ToArray();
        }
        catch (NatsObjNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Only a consumer can look a time up.</summary>
    private async Task<ulong> SequenceAtAsync(DateTimeOffset time, CancellationToken cancellation)
    {
        var config = new ConsumerConfig
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartTime,
            OptStartTime = time,
            InactiveThreshold = NatsLink.RequestTimeout,
        };
        return (await link.CreateConsumerAsync(config, cancellation)).Info.Delivered.StreamSeq + 1;
    }

    private async Task<INatsObjStore> FindOrCreateAsync(CancellationToken cancellation)
    {
        try
        {
            return await _stores.GetObjectStoreAsync(link.Settings.Bucket, cancellation);
        }
        catch (Exception error) when (NatsLink.IsNotFound(error))
        {
            var config = new NatsObjConfig(link.Settings.Bucket) { NumberOfReplicas = link.Replicas };
            return await _stores.CreateObjectStoreAsync(config, cancellation);
        }
    }

    private sealed class WatchedStream(Action onWrite) : MemoryStream
    {
        /// <summary>A derived memory stream sends every other write here.</summary>
        public override void Write(byte[] buffer, int offset, int count)
        {
            onWrite();
            base.Write(buffer, offset, count);
        }
    }
}
