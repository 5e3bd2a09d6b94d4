using System.Buffers.Binary;
using System.IO.Compression;

namespace CurveEngine.Files.Tables;

/// <summary>Unpacks gzip, and fails on a download that was cut short, which <see cref="GZipStream"/> takes for the end.</summary>
internal sealed class WholeGzipStream(Stream packed) : ReadOnlyStream(new GZipStream(packed, CompressionMode.Decompress))
{
    private const int HeaderAndTrailerBytes = 18;

    protected override void AtEnd()
    {
        if (packed.Length < HeaderAndTrailerBytes)
            throw CutShort();

        // The last four bytes give the last member's length; in a cut file they are noise. Joined files have several members.
        Span<byte> trailer = stackalloc byte[4];
        packed.Position = packed.Length - trailer.Length;
        packed.ReadExactly(trailer);
        var lastLength = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        if (lastLength != (uint)Position && (lastLength > Position || !HasSecondMember()))
            throw CutShort();
    }

    private static InvalidDataException CutShort() => new("the gzip data is cut short");

    private bool HasSecondMember()
    {
        packed.Position = 1;
        var window = 0;
        for (int next; (next = packed.ReadByte()) >= 0;)
        {
            window = (window << 8) | next;
            if (window is 0x1f8b0800 or 0x1f8b0808)
                return true;
        }

        return false;
    }
}
