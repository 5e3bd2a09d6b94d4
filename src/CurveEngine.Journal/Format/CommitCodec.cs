using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>The entries of one commit, which are all of one epoch.</summary>
internal static class CommitCodec
{
    public static void Write(IReadOnlyList<LogEntry> entries, ByteWriter bytes, ByteWriter scratch)
    {
        var (first, lastWallUnixNs) = (entries[0], 0L);
        bytes.Unsigned(first.Cursor.Epoch);
        bytes.Unsigned(first.Cursor.Position - (ulong)first.Event.Length);
        foreach (var entry in entries)
        {
            scratch.Clear();
            Codec.Write(entry.Event, scratch);
            bytes.Signed(entry.WallUnixNs - lastWallUnixNs);
            bytes.Counted(scratch.Written);
            lastWallUnixNs = entry.WallUnixNs;
        }
    }

    /// <param name="commit">The bytes.</param>
    /// <param name="before">The log's end before them.</param>
    public static List<LogEntry> Read(ReadOnlySpan<byte> commit, Cursor before)
    {
        var bytes = new ByteReader(commit);
        var cursor = before with { Epoch = (uint)bytes.Unsigned(), Position = bytes.Unsigned() };
        if (cursor.Position != before.Position)
            throw new LogException($"it is damaged: position {before.Position} is followed by {cursor.Position + 1}");

        List<LogEntry> entries = [];
        for (var wallUnixNs = 0L; !bytes.IsAtEnd;)
        {
            wallUnixNs += bytes.Signed();
            var next = Codec.Decode(bytes.Counted());
            cursor = cursor with { Position = cursor.Position + (ulong)next.Length };
            entries.Add(new(next, cursor, wallUnixNs));
        }

        return entries;
    }
}
