using System.Threading.Channels;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Gives the stream's events to the engine: directly while the node catches up, and then through its inbox.</summary>
internal sealed class Follower(NatsLink link, ClusterSnapshot? start, PacketSender sender, CancellationToken stop)
{
    private const ulong MessagesPerSnapshot = 50_000;

    private readonly PacketSequencer _sequencer = new(start?.Place);

    private readonly Channel<ClusterSnapshot> _snapshots =
        Channel.CreateBounded<ClusterSnapshot>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private Engine? _engine =
        start is var (place, state) ? new(state, new(new TimerEvent(), place.Cursor, place.WallUnixNs)) : null;
    private volatile HandOver? _handOver;
    private Inbox? _inbox;

    /// <summary>The snapshots that fall to this node.</summary>
    public ChannelReader<ClusterSnapshot> Snapshots => _snapshots.Reader;

    /// <summary>A new stream's first snapshot holds only the opening settings, so it hides no tick.</summary>
    public Backlog Backlog { get; } =
        start?.Place is { Cursor.Position: > 1 } from ? new(from.Cursor.Position, from.WallUnixNs) : new(0, 0);

    public EngineSettings? Settings => _engine?.Settings;

    /// <summary>The caller's, once it has been handed over.</summary>
    public Engine Engine => _engine ?? throw new InvalidOperationException("No event has been read yet.");

    /// <summary>All that follows that event in the stream goes to the inbox.</summary>
    public void HandOverAfter(Submission last, Inbox inbox) => _handOver = new(last, inbox);

    public async ValueTask TakeAsync(StoredPacket stored)
    {
        var (pending, before) = (sender.Match(stored.Packet.Id), Interval(stored.Sequence - 1));
        var entries = EntriesOf(stored, pending);
        for (var k = 0; k < entries.Count; k++)
        {
            var submission = pending?.Submissions[k] ?? new(entries[k].Event);
            submission.Entry = entries[k];
            if (_inbox is null)
            {
                Replay(submission, entries[k]);
                continue;
            }

            Engine.Catalog.Foresee(submission.Event);
            await _inbox.WriteAsync(submission, stop);
        }

        pending?.ReadBack.TrySetResult();

        // The node whose message ends an interval takes the snapshot, so no two do the same work.
        if (pending is null || _inbox is null || before == Interval(stored.Sequence))
            return;
        var place = _sequencer.Export();
        void Export(Engine engine) => _snapshots.Writer.TryWrite(new(place, engine.Export()));
        await _inbox.WriteAsync(new(new TimerEvent()) { Read = Export }, stop);
    }

    private (ulong, ulong, long) Interval(ulong sequence) => (
        sequence / MessagesPerSnapshot,
        _sequencer.Cursor.Position / link.Settings.PositionsPerSnapshot,
        _sequencer.WallUnixNs / (long)link.Settings.SnapshotPeriod.TotalNanoseconds);

    private List<LogEntry> EntriesOf(StoredPacket stored, PacketSender.PendingPacket? pending)
    {
        try
        {
            return _sequencer.Take(stored, pending?.Submissions.Select(submission => submission.Event));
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
            var outcome = _engine.Apply(entry);
            submission.Receipt = new(entry.Cursor, outcome);
            if (LoggedOutcome.IsWorthKeeping(outcome))
                Backlog.Outcomes.Add(new(entry, outcome, _engine.NowUnixNs));
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            // Every node refused it alike.
            submission.Refusal = refusal;
        }

        if (_handOver?.Last == submission)
            _inbox = _handOver.Inbox;
        submission.Answer();
    }

    private sealed record HandOver(Submission Last, Inbox Inbox);
}
