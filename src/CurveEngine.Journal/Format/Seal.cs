using System.Buffers.Binary;
using System.Numerics;

namespace CurveEngine.Journal;

/// <summary>Ends stored bytes with their CRC-32C, since SQLite does not notice a changed byte inside a value.</summary>
internal static class Seal
{
    public static byte[] Sealed(ReadOnlySpan<byte> bytes)
    {
        var whole = new byte[bytes.Length + sizeof(uint)];
        bytes.CopyTo(whole);
        BinaryPrimitives.WriteUInt32LittleEndian(whole.AsSpan(bytes.Length), Checksum(bytes));
        return whole;
    }

    /// <summary>The same with no copy, as a commit can be megabytes long.</summary>
    public static ArraySegment<byte> InPlace(ByteWriter bytes)
    {
        Span<byte> seal = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(seal, Checksum(bytes.Written));
        bytes.Raw(seal);
        return bytes.Segment;
    }

    public static ReadOnlySpan<byte> Opened(ReadOnlySpan<byte> whole) =>
        whole.Length >= sizeof(uint)
        && BinaryPrimitives.ReadUInt32LittleEndian(whole[^sizeof(uint)..]) == Checksum(whole[..^sizeof(uint)])
            ? whole[..^sizeof(uint)]
            : throw Codec.Unreadable("its checksum is wrong");

    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var next in bytes)
            crc = BitOperations.Crc32C(crc, next);
        return ~crc;
    }
}
