using System.Text;

namespace CurveEngine.Files.Tables;

/// <summary>Chooses the encoding of text that has no byte-order mark.</summary>
internal static class TextEncoding
{
    private static readonly Encoding Utf8OrWindows1252 =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    public static Encoding Of(ReadOnlySpan<byte> firstBytes)
    {
        // UTF-16 spends a zero byte on each Latin letter and digit.
        Span<int> zeros = [0, 0];
        for (var i = 0; i < firstBytes.Length; i++)
            zeros[i % 2] += firstBytes[i] == 0 ? 1 : 0;
        if (4 * Math.Max(zeros[0], zeros[1]) <= firstBytes.Length)
            return Utf8OrWindows1252;
        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, so a stream needs no first pass.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 =
                CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious()
            {
                if (_next == 0)
                    return false;
                _next--;
                return true;
            }
        }
    }
}
