namespace CurveEngine.Journal;

/// <summary>Names one message for good, however often it is sent.</summary>
/// <param name="Writer">One run of one node.</param>
/// <param name="Group">Counts that writer's groups of events.</param>
/// <param name="Part">Counts the group's messages from 0.</param>
internal readonly record struct PacketId(string Writer, ulong Group, ulong Part)
{
    public override string ToString() => $"{Writer}.{Group}.{Part}";
}

/// <summary>One message of the stream: a group of encoded events, or a part of one that is too long for a message.</summary>
internal sealed record Packet(PacketId Id, bool IsLast, byte[] Body)
{
    private const string Signature = "Packet";

    public static IEnumerable<Packet> Split(string writer, ulong group, IEnumerable<byte[]> events, int maxBytes)
    {
        var bytes = new ByteWriter();
        foreach (var encoded in events)
            bytes.Counted(encoded);
        var parts = Math.Max(1, (bytes.Written.Length + maxBytes - 1) / maxBytes);
        for (var part = 0; part < parts; part++)
        {
            var body = bytes.Written[(part * maxBytes)..Math.Min(bytes.Written.Length, (part + 1) * maxBytes)].ToArray();
            yield return new(new(writer, group, (ulong)part), part == parts - 1, body);
        }
    }

    public static Packet Decode(ReadOnlySpan<byte> message)
    {
        var bytes = new ByteReader(message);
        if (bytes.Text() != Signature)
            throw Codec.Unreadable("no curve-engine wrote it");
        Codec.RequireKnown(long.CreateSaturating(bytes.Unsigned()));
        return new(new(bytes.Text(), bytes.Unsigned(), bytes.Unsigned()), bytes.Unsigned() != 0, bytes.Counted().ToArray());
    }

    public byte[] Encode()
    {
        var bytes = new ByteWriter();
        bytes.Text(Signature);
        bytes.Unsigned(Codec.Version);
        bytes.Text(Id.Writer);
        bytes.Unsigned(Id.Group);
        bytes.Unsigned(Id.Part);
        bytes.Unsigned(IsLast ? 1UL : 0);
        bytes.Counted(Body);
        return bytes.Written.ToArray();
    }
}

/// <summary>A packet with the place and the time that the stream gave it.</summary>
internal sealed record StoredPacket(ulong Sequence, long WallUnixNs, Packet Packet);
