using System.IO.Compression;
using System.Text.Json;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// The journal's format. A value is a version byte, a layout byte and a body: tick batches in binary, and all else as JSON,
/// which is compressed once it is long. Bytes that cannot be read give a <see cref="LogException"/>.
/// </summary>
internal static class Codec
{
    /// <summary>Additions do not raise it, since every older reader refuses a higher one. Older formats stay readable.</summary>
    public const byte Version = 2;

    private const int CompressedFromBytes = 512;

    private enum Layout : byte
    {
        Ticks = 1,
        Json = 2,
        BrotliJson = 3,
    }

    public static byte[] Encode(EngineEvent next)
    {
        var bytes = new ByteWriter();
        Write(next, bytes);
        return bytes.Written.ToArray();
    }

    public static void Write(EngineEvent next, ByteWriter bytes)
    {
        if (next is TickBatch batch)
        {
            bytes.Raw([Version, (byte)Layout.Ticks]);
            TickCodec.Write(batch, bytes);
        }
        else
        {
            bytes.Raw(EncodeRecord(next));
        }
    }

    public static EngineEvent Decode(ReadOnlySpan<byte> bytes)
    {
        if (LayoutOf(bytes) != Layout.Ticks)
            return DecodeRecord<EngineEvent>(bytes);
        var reader = new ByteReader(bytes[2..]);
        return TickCodec.Read(ref reader);
    }

    /// <summary>For a snapshot, a mark, or any other tree of plain records.</summary>
    public static byte[] EncodeRecord<T>(T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, RecordFormat.Options);
        if (json.Length < CompressedFromBytes)
            return [Version, (byte)Layout.Json, .. json];

        using var packed = new MemoryStream();
        packed.Write([Version, (byte)Layout.BrotliJson]);
        using (var brotli = new BrotliStream(packed, new BrotliCompressionOptions { Quality = 2 }))
            brotli.Write(json);
        return packed.ToArray();
    }

    /// <summary>A mark also goes to clients as it is stored, so it says format 1 unless it holds something newer.</summary>
    public static byte[] EncodeMark(NamedMark mark)
    {
        byte[] Json(JsonSerializerOptions options) => JsonSerializer.SerializeToUtf8Bytes(mark, options);
        var stored = EncodeRecord(mark);
        if (Json(RecordFormat.Options).AsSpan().SequenceEqual(Json(RecordFormat.Format1Options)))
            stored[0] = 1;
        return stored;
    }

    public static T DecodeRecord<T>(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return LayoutOf(bytes) switch
            {
                Layout.Json => NewerRecords.Read<T>(bytes[2..], RecordFormat.Options),
                Layout.BrotliJson => NewerRecords.Read<T>(Unpacked(bytes[2..]), RecordFormat.Options),
                var other => throw Unreadable($"its layout, {other}, is unknown"),
            } ?? throw Unreadable("it is empty");
        }
        catch (Exception error) when (error
            is JsonException or InvalidOperationException or InvalidDataException or NotSupportedException or InputException)
        {
            throw Unreadable(error.Message, error);
        }
    }

    public static void RequireKnown(long version)
    {
        if (version > Version)
        {
            throw new LogException(
                $"it is in format {version}, and this program reads up to format {Version}; run a newer curve-engine");
        }
    }

    /// <summary>For an addition that this version does not know, and may not skip.</summary>
    public static LogException Newer(string addition) =>
        new($"it holds {addition}, which this version does not know; run a newer curve-engine");

    public static LogException Unreadable(string cause, Exception? error = null) => new($"a record is damaged: {cause}", error);

    private static Layout LayoutOf(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [> 0 and var version, var layout, ..])
            throw Unreadable("it has no header");
        RequireKnown(version);
        return (Layout)layout;
    }

    private static ReadOnlySpan<byte> Unpacked(ReadOnlySpan<byte> packed)
    {
        using var json = new MemoryStream();
        using var brotli = new BrotliStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        brotli.CopyTo(json);
        return json.GetBuffer().AsSpan(0, (int)json.Length);
    }
}
