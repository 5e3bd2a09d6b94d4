using CurveEngine.Live;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>Writes everything that one subscription names, from one frame. One thread uses it at a time.</summary>
internal sealed class UpdateRenderer
{
    private readonly Part[] _parts;

    public UpdateRenderer(V1.SubscribeRequest request)
    {
        var count = request.Curves.Count + request.Portfolios.Count + request.Bases.Count;
        if (count == 0)
            throw new InputException("the request names no curve, portfolio or basis");
        Limits.Require(count, Limits.NamesPerSubscription, "curves, portfolios and bases");
        Limits.Require(
            request.Curves.Count * (request.CurveOptions?.At.Count ?? 0), Limits.PointsPerUpdate, "points in one update");
        _parts =
        [
            .. from name in request.Curves
               let curve = new CurveRenderer(name, request.CurveOptions)
               select new Part(V1.SubscribeResponse.CurvesFieldNumber, (frame, _) => (curve.Render(frame), default)),
            .. request.Portfolios.Select(name => RiskPart(name, request.RiskOptions?.Clone() ?? new())),
            .. from options in request.Bases
               let basis = new BasisRenderer(options)
               select new Part(V1.SubscribeResponse.BasesFieldNumber, (frame, _) => (basis.Render(frame), default)),
        ];
    }

    /// <summary>
    /// A serialised <see cref="V1.SubscribeResponse"/>; null if nothing that it names has changed since the last.
    /// </summary>
    public byte[]? Render(Frame frame, CancellationToken cancellation)
    {
        var (hasChanged, length) = (false, 0);
        foreach (var part in _parts)
        {
            hasChanged |= part.Update(frame, cancellation);
            length += part.Length;
        }

        if (!hasChanged)
            return null;

        var head = new V1.SubscribeResponse
        {
            Cursor = frame.Cursor.ToMessage(),
            TimeUnixNs = frame.TimeUnixNs,
            ReceivedTimeUnixNs = frame.WallUnixNs,
            SentTimeUnixNs = UnixTime.Ns(DateTimeOffset.UtcNow),
        };
        var offset = head.CalculateSize();
        var bytes = GC.AllocateUninitializedArray<byte>(offset + length);
        head.WriteTo(bytes.AsSpan(0, offset));
        foreach (var part in _parts)
        {
            part.WriteTo(bytes.AsSpan(offset, part.Length));
            offset += part.Length;
        }

        return bytes;
    }

    private static Part RiskPart(string name, V1.RiskOptions options)
    {
        var deltas = options.OmitQuoteDeltas ? null : new QuoteDeltaBytes();
        options.OmitQuoteDeltas = true;
        var renderer = new RiskRenderer(name, options);
        return new(V1.SubscribeResponse.RisksFieldNumber, (frame, cancellation) =>
        {
            var risk = renderer.Render(frame, cancellation);
            return (risk, risk.HasPv ? deltas?.Of(frame.Portfolio(name).Totals) ?? default : default);
        });
    }

    /// <summary>One item of a repeated field: a message, and more of its fields that are serialised already.</summary>
    private sealed class Part(int field, Func<Frame, CancellationToken, (IMessage Message, ReadOnlyMemory<byte> More)> render)
    {
        private IMessage? _message;
        private byte[] _bytes = [];
        private ReadOnlyMemory<byte> _more;

        public int Length => 1 + CodedOutputStream.ComputeLengthSize(BodyLength) + BodyLength;

        private int BodyLength => _bytes.Length + _more.Length;

        /// <summary>Returns whether it has changed.</summary>
        public bool Update(Frame frame, CancellationToken cancellation)
        {
            (var message, _more) = render(frame, cancellation);
            if (ReferenceEquals(message, _message))
                return false;
            (_message, _bytes) = (message, message.ToByteArray());
            return true;
        }

        public void WriteTo(Span<byte> target)
        {
            target[0] = (byte)WireFormat.MakeTag(field, WireFormat.WireType.LengthDelimited);
            var (offset, rest) = (1, BodyLength);
            for (; rest >= 0x80; rest >>= 7)
                target[offset++] = (byte)(rest | 0x80);
            target[offset++] = (byte)rest;
            _bytes.CopyTo(target[offset..]);
            _more.Span.CopyTo(target[(offset + _bytes.Length)..]);
        }
    }
}
