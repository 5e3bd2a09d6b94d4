using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>A writer's latest packet, and the parts so far of a group that it has not finished.</summary>
internal sealed record WriterState(PacketId Last, long WallUnixNs, byte[][] Parts);

/// <summary>All that a node has made of the stream up to one message, bar the engine.</summary>
internal sealed record StreamPlace(ulong Sequence, PacketId Last, Cursor Cursor, long WallUnixNs, WriterState[] Writers);

/// <summary>
/// Turns the stream's messages into log entries. It reads nothing else, so every node gets the same cursors and times. A packet
/// that is stored twice, or after a later one of its writer, is skipped.
/// </summary>
internal sealed class PacketSequencer(StreamPlace? start)
{
    private const int MaxWriters = 1_000;

    /// <summary>No writer tries for this long, so it died in the middle of its group.</summary>
    private const long AbandonedAfterNs = 600 * UnixTime.NsPerSecond;

    private readonly OrderedDictionary<string, WriterState> _writers =
        new((start?.Writers ?? []).Select(writer => KeyValuePair.Create(writer.Last.Writer, writer)));

    private ulong _sequence = start?.Sequence ?? 0;
    private PacketId _last = start?.Last ?? default;

    public Cursor Cursor { get; private set; } = start?.Cursor ?? default;

    public long WallUnixNs { get; private set; } = start?.WallUnixNs ?? 0;

    public StreamPlace Export() =>
        new(_sequence, _last, Cursor, WallUnixNs, [.. _writers.Values.Select(writer => writer with { Parts = PartsOf(writer) })]);

    /// <summary>The entries that a message completes.</summary>
    /// <param name="stored">The stream's next message.</param>
    /// <param name="known">Its group's events, if this node sent them and so need not decode them.</param>
    public List<LogEntry> Take(StoredPacket stored, IEnumerable<EngineEvent>? known = null)
    {
        // The stream's first writer names the log. Nothing is published before it is stored, so one epoch lasts for ever.
        if (_sequence == 0)
            Cursor = new(stored.Packet.Id.Writer, Epoch: 1, Position: 0);

        // A new leader's clock may be behind the last one's.
        (_sequence, _last, WallUnixNs) = (stored.Sequence, stored.Packet.Id, Math.Max(WallUnixNs, stored.WallUnixNs));
        List<LogEntry> entries = [];
        if (Assemble(stored.Packet) is not { } parts)
            return entries;
        foreach (var next in known ?? Decode(parts))
        {
            Cursor = Cursor with { Position = Cursor.Position + (ulong)next.Length };
            entries.Add(new(next, Cursor, WallUnixNs));
        }

        return entries;
    }

    private static List<EngineEvent> Decode(byte[][] parts)
    {
        var whole = parts[0];
        if (parts.Length > 1)
        {
            var joined = new ByteWriter();
            Array.ForEach(parts, part => joined.Raw(part));
            whole = joined.Written.ToArray();
        }

        List<EngineEvent> events = [];
        for (var bytes = new ByteReader(whole); !bytes.IsAtEnd;)
            events.Add(Codec.Decode(bytes.Counted()));
        return events;
    }

    private byte[][] PartsOf(WriterState writer) => WallUnixNs - writer.WallUnixNs > AbandonedAfterNs ? [] : writer.Parts;

    private byte[][]? Assemble(Packet packet)
    {
        var id = packet.Id;
        var before = _writers.GetValueOrDefault(id.Writer);
        if (before is not null && (id.Group, id.Part).CompareTo((before.Last.Group, before.Last.Part)) <= 0)
            return null;

        var earlier = before?.Last.Group == id.Group ? PartsOf(before) : [];
        byte[][] parts = (ulong)earlier.Length == id.Part ? [.. earlier, packet.Body] : [];

        // The writer that has been silent longest is the one to forget.
        if (!_writers.Remove(id.Writer) && _writers.Count == MaxWriters)
            _writers.RemoveAt(0);
        _writers[id.Writer] = new(id, WallUnixNs, packet.IsLast ? [] : parts);
        return packet.IsLast && parts.Length > 0 ? parts : null;
    }
}
