using System.Buffers.Binary;
using System.Text;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>Reads what a <see cref="ByteWriter"/> wrote.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly bool IsAtEnd => _rest.IsEmpty;

    /// <summary>A number of things that follow, each of a byte at least.</summary>
    public int Count() => Unsigned() is var count && count <= (ulong)_rest.Length ? (int)count : throw CutShort();

    public ulong Unsigned()
    {
        var value = 0UL;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Take(1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw Codec.Unreadable("an integer is too long");
    }

    public long Signed()
    {
        var zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    public double Number() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    public string Text() => Encoding.UTF8.GetString(Counted());

    public ReadOnlySpan<byte> Counted() => Take(Count());

    private static LogException CutShort() => Codec.Unreadable("it is cut short");

    private ReadOnlySpan<byte> Take(int length)
    {
        var taken = length <= _rest.Length ? _rest[..length] : throw CutShort();
        _rest = _rest[length..];
        return taken;
    }
}
