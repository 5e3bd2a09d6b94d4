using System.Buffers.Binary;
using CurveEngine.Risk;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>
/// A risk message's quote deltas, serialised. They are most of an update, and only their numbers change from tick to tick, so
/// the rest is written once.
/// </summary>
internal sealed class QuoteDeltaBytes
{
    private CurveQuote[]? _quotes;
    private byte[] _bytes = [];
    private int[] _ends = [];

    /// <summary>The next call overwrites them.</summary>
    public ReadOnlyMemory<byte> Of(RiskTotals totals)
    {
        if (totals.Quotes != _quotes)
            Lay(_quotes = totals.Quotes);
        for (var k = 0; k < _ends.Length; k++)
            BinaryPrimitives.WriteDoubleLittleEndian(_bytes.AsSpan(_ends[k] - sizeof(double)), totals.Deltas[k]);
        return _bytes;
    }

    /// <summary>The number is each row's last field. It is not 0 here, as that would be left out.</summary>
    private void Lay(CurveQuote[] quotes)
    {
        using var bytes = new MemoryStream();
        _ends = new int[quotes.Length];
        foreach (var (k, quote) in quotes.Index())
        {
            new V1.Risk { QuoteDeltas = { new QuoteDelta(quote.Id, quote.Curve, 1).ToMessage() } }.WriteTo(bytes);
            _ends[k] = (int)bytes.Length;
        }

        _bytes = bytes.ToArray();
    }
}
