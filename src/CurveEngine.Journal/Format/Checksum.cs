using System.Buffers.Binary;
using System.Numerics;

namespace CurveEngine.Journal;

/// <summary>Ends stored bytes with their CRC-32C, since SQLite does not notice a changed byte inside a value.</summary>
internal static class Checksum
{
    /// <summary>Makes no copy, as a commit can be megabytes long.</summary>
    public static ArraySegment<byte> Append(ByteWriter bytes)
    {
        Span<byte> checksum = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Of(bytes.Written));
        bytes.Raw(checksum);
        return bytes.Segment;
    }

    public static ArraySegment<byte> Append(ReadOnlySpan<byte> bytes)
    {
        var copy = new ByteWriter(bytes.Length + sizeof(uint));
        copy.Raw(bytes);
        return Append(copy);
    }

    /// <summary>Gives the bytes before the checksum, or throws if it is wrong.</summary>
    public static ReadOnlySpan<byte> Verify(ReadOnlySpan<byte> whole) =>
        whole.Length >= sizeof(uint)
        && BinaryPrimitives.ReadUInt32LittleEndian(whole[^sizeof(uint)..]) == Of(whole[..^sizeof(uint)])
            ? whole[..^sizeof(uint)]
            : throw Codec.Unreadable("its checksum is wrong");

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var next in bytes)
            crc = BitOperations.Crc32C(crc, next);
        return ~crc;
    }
}
