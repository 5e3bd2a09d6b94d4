using System.Buffers;
using System.Runtime.CompilerServices;
using Google.Protobuf;
using Grpc.Core;

namespace CurveEngine.Cli.Bench;

/// <summary>A request in two parts: its serialised ticks, and its other fields.</summary>
internal sealed record TapeBatch(ReadOnlyMemory<byte> Ticks, int Count, V1.PublishRequest Rest);

/// <summary>The two streams, with marshallers that do little, so that the client's own cost hides no server's.</summary>
internal static class BenchCalls
{
    public static readonly Method<TapeBatch, V1.PublishResponse> Publish = new(
        MethodType.DuplexStreaming,
        V1.MarketDataService.Descriptor.FullName,
        nameof(Publish),
        Marshallers.Create<TapeBatch>(Write, _ => throw new NotSupportedException()),
        Marshallers.Create<V1.PublishResponse>(
            (_, _) => throw new NotSupportedException(),
            context => V1.PublishResponse.Parser.ParseFrom(context.PayloadAsReadOnlySequence())));

    public static readonly Method<V1.SubscribeRequest, StrongBox<Arrival>> Subscribe = new(
        MethodType.ServerStreaming,
        V1.CurveService.Descriptor.FullName,
        nameof(Subscribe),
        Marshallers.Create<V1.SubscribeRequest>(request => request.ToByteArray(), _ => throw new NotSupportedException()),
        Marshallers.Create<StrongBox<Arrival>>(
            (_, _) => throw new NotSupportedException(),
            context => new(Skim(context.PayloadAsReadOnlySequence(), BenchClock.NowUnixNs))));

    /// <summary>Reads an update's position and stamps, and steps over its curves and risk.</summary>
    public static Arrival Skim(ReadOnlySequence<byte> update, long nowUnixNs)
    {
        var arrival = new Arrival(0, 0, 0, nowUnixNs);
        for (var rest = update.IsSingleSegment ? update.FirstSpan : update.ToArray(); !rest.IsEmpty;)
        {
            arrival = ReadField(ref rest, out var number, out var bytes) switch
            {
                V1.SubscribeResponse.CursorFieldNumber => arrival with { Position = PositionOf(bytes) },
                V1.SubscribeResponse.ReceivedTimeUnixNsFieldNumber => arrival with { ReceivedUnixNs = (long)number },
                V1.SubscribeResponse.SentTimeUnixNsFieldNumber => arrival with { ReadyUnixNs = (long)number },
                _ => arrival,
            };
        }

        return arrival;
    }

    private static ulong PositionOf(ReadOnlySpan<byte> cursor)
    {
        while (!cursor.IsEmpty)
        {
            if (ReadField(ref cursor, out var number, out _) == V1.Cursor.PositionFieldNumber)
                return number;
        }

        return 0;
    }

    /// <summary>Returns the field's number. Its value is a whole number or bytes.</summary>
    private static int ReadField(scoped ref ReadOnlySpan<byte> message, out ulong number, out ReadOnlySpan<byte> bytes)
    {
        var tag = (uint)ReadVarint(ref message);
        var type = WireFormat.GetTagWireType(tag);
        number = type is WireFormat.WireType.Varint or WireFormat.WireType.LengthDelimited ? ReadVarint(ref message) : 0;
        bytes = message[..(type switch
        {
            WireFormat.WireType.LengthDelimited => (int)number,
            WireFormat.WireType.Fixed64 => sizeof(long),
            WireFormat.WireType.Fixed32 => sizeof(int),
            _ => 0,
        })];
        message = message[bytes.Length..];
        return WireFormat.GetTagFieldNumber(tag);
    }

    private static ulong ReadVarint(scoped ref ReadOnlySpan<byte> message)
    {
        var (value, length) = (0UL, 0);
        do
        {
            value |= (ulong)(message[length] & 0x7F) << (7 * length);
        }
        while (message[length++] >= 0x80);
        message = message[length..];
        return value;
    }

    private static void Write(TapeBatch batch, SerializationContext context)
    {
        context.SetPayloadLength(batch.Ticks.Length + batch.Rest.CalculateSize());
        var writer = context.GetBufferWriter();
        writer.Write(batch.Ticks.Span);
        batch.Rest.WriteTo(writer);
        context.Complete();
    }
}
