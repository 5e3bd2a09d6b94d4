using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace CurveEngine.Journal;

/// <summary>A growing buffer of little-endian doubles, base-128 integers and counted UTF-8 text.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private const int LongestInteger = 10;

    private readonly ArrayBufferWriter<byte> _buffer = new(capacity);

    public ReadOnlySpan<byte> Written => _buffer.WrittenSpan;

    public void Clear() => _buffer.ResetWrittenCount();

    public void Raw(ReadOnlySpan<byte> bytes) => _buffer.Write(bytes);

    public void Count(int count) => Unsigned((ulong)count);

    public void Unsigned(ulong value)
    {
        var span = _buffer.GetSpan(LongestInteger);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
            span[length++] = (byte)(value | 0x80);
        span[length++] = (byte)value;
        _buffer.Advance(length);
    }

    /// <summary>Zigzag, so that a small number of either sign is short.</summary>
    public void Signed(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    public void Number(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(_buffer.GetSpan(sizeof(double)), value);
        _buffer.Advance(sizeof(double));
    }

    public void Text(string text)
    {
        Count(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, _buffer);
    }

    public void Counted(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length);
        Raw(bytes);
    }
}
