using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace CurveEngine.Journal;

/// <summary>A growing buffer of little-endian doubles, base-128 integers and counted UTF-8 text.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private const int MaxIntegerBytes = 10;

    private byte[] _bytes = new byte[capacity];
    private int _length;

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, _length);

    public ArraySegment<byte> Segment => new(_bytes, 0, _length);

    public void Clear() => _length = 0;

    public void Raw(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        _length += bytes.Length;
    }

    public void Count(int count) => Unsigned((ulong)count);

    public void Unsigned(ulong value)
    {
        var span = Room(MaxIntegerBytes);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
            span[length++] = (byte)(value | 0x80);
        span[length++] = (byte)value;
        _length += length;
    }

    /// <summary>Zigzag, so that a small number of either sign is short.</summary>
    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    public void Number(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(Room(sizeof(double)), value);
        _length += sizeof(double);
    }

    public void NumberIfGiven(double? value)
    {
        if (value is { } given)
            Number(given);
    }

    public void Text(string text)
    {
        // Short ASCII has one byte for its count and one for each letter, so it needs no measuring first.
        if (text.Length < 0x80 && Ascii.FromUtf16(text, Room(1 + text.Length)[1..], out _) == OperationStatus.Done)
        {
            _bytes[_length] = (byte)text.Length;
            _length += 1 + text.Length;
            return;
        }

        var count = Encoding.UTF8.GetByteCount(text);
        Count(count);
        Encoding.UTF8.GetBytes(text, Room(count));
        _length += count;
    }

    public void Counted(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length);
        Raw(bytes);
    }

    private Span<byte> Room(int count)
    {
        if (count > _bytes.Length - _length)
            Array.Resize(ref _bytes, (int)Math.Clamp(2L * _bytes.Length, checked(_length + count), Array.MaxLength));
        return _bytes.AsSpan(_length, count);
    }
}
