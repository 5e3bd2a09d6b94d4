using System.Threading.Channels;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Gives the stream's events to the engine: directly while the node catches up, and then through the writer's inbox.</summary>
internal sealed class Follower(
    NatsLink link, ClusterSnapshot? start, PacketSender sender, ChannelWriter<Submission> inbox, CancellationToken stop)
{
    private const ulong MessagesPerSnapshot = 50_000;
    private const long SnapshotPeriodNs = 600 * UnixTime.NsPerSecond;

    private readonly PacketSequencer _sequencer = new(start?.Place);

    private readonly Channel<ClusterSnapshot> _snapshots =
        Channel.CreateBounded<ClusterSnapshot>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private Engine? _engine = start is var (place, state) ? new(state, new(new TimerMark(), place.Cursor, place.WallUnixNs)) : null;
    private volatile Submission? _lastBeforeHandOver;
    private bool _isHandedOver;

    /// <summary>The snapshots that fall to this node.</summary>
    public ChannelReader<ClusterSnapshot> Snapshots => _snapshots.Reader;

    /// <summary>Logs the event, and gives the engine as of then. Later events go to the inbox.</summary>
    public async Task<Engine> JoinAsync(EngineEvent greeting)
    {
        var submission = _lastBeforeHandOver = new(greeting);
        await sender.AppendAsync(submission, stop);
        await submission.Done;
        return _engine ?? throw new InvalidOperationException("An event was applied with no engine.");
    }

    public async ValueTask TakeAsync(StoredPacket stored)
    {
        var (flight, before) = (sender.Match(stored.Packet.Id), Interval(stored.Sequence - 1));
        var entries = EntriesOf(stored, flight);
        for (var k = 0; k < entries.Count; k++)
        {
            var submission = flight?.Submissions[k] ?? new(entries[k].Event);
            submission.Entry = entries[k];
            if (_isHandedOver)
                await inbox.WriteAsync(submission, stop);
            else
                Replay(submission, entries[k]);
        }

        flight?.ReadBack.TrySetResult();

        // The node whose message ends an interval takes the snapshot, so no two do the same work.
        if (flight is null || !_isHandedOver || before == Interval(stored.Sequence))
            return;
        var place = _sequencer.Export();
        await inbox.WriteAsync(new(new TimerMark()) { Read = engine => _snapshots.Writer.TryWrite(new(place, engine.Export())) }, stop);
    }

    private (ulong, ulong, long) Interval(ulong sequence) => (
        sequence / MessagesPerSnapshot,
        _sequencer.Cursor.Position / link.Settings.PositionsPerSnapshot,
        _sequencer.WallUnixNs / SnapshotPeriodNs);

    private List<LogEntry> EntriesOf(StoredPacket stored, PacketSender.Flight? flight)
    {
        try
        {
            return _sequencer.Take(stored, flight?.Submissions.Select(submission => submission.Event));
        }
        catch (LogException error)
        {
            throw link.Failure($"message {stored.Sequence}: {error.Message}", error);
        }
    }

    private void Replay(Submission submission, LogEntry entry)
    {
        _engine ??= entry.Event is SettingsChanged(var settings)
            ? new(settings, entry)
            : throw link.Failure("it does not begin with an engine's settings");
        try
        {
            submission.Receipt = new(entry.Cursor, _engine.Apply(entry));
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            // Every node refused it alike.
            submission.Refusal = refusal;
        }

        _isHandedOver = submission == _lastBeforeHandOver;
        submission.Answer();
    }
}
