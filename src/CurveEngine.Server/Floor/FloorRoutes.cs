using Google.Protobuf;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace CurveEngine.Server.Floor;

/// <summary>Binds the relay to the engine's own routes for <c>Publish</c> and <c>Subscribe</c>.</summary>
internal sealed class FloorRoutes : IServiceMethodProvider<FloorRelay>
{
    private static readonly Method<V1.PublishRequest, V1.PublishResponse> Publish = new(
        MethodType.DuplexStreaming,
        V1.MarketDataService.Descriptor.FullName,
        nameof(Publish),
        Reading(V1.PublishRequest.Parser),
        Marshallers.Create<V1.PublishResponse>(StreamBindings.Write, _ => throw new NotSupportedException()));

    private static readonly Method<V1.SubscribeRequest, FloorUpdate> Subscribe = new(
        MethodType.ServerStreaming,
        V1.CurveService.Descriptor.FullName,
        nameof(Subscribe),
        Reading(V1.SubscribeRequest.Parser),
        Marshallers.Create<FloorUpdate>(Write, _ => throw new NotSupportedException()));

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<FloorRelay> context)
    {
        context.AddDuplexStreamingMethod(Publish, [], (relay, batches, acks, _) => relay.PublishAsync(batches, acks));
        context.AddServerStreamingMethod(
            Subscribe, [], (relay, _, updates, call) => relay.SubscribeAsync(updates, call.CancellationToken));
    }

    private static Marshaller<T> Reading<T>(MessageParser<T> parser) where T : IMessage<T> => Marshallers.Create<T>(
        (_, _) => throw new NotSupportedException(), context => parser.ParseFrom(context.PayloadAsReadOnlySequence()));

    private static void Write(FloorUpdate update, SerializationContext context)
    {
        var length = update.Stamps.Length + update.Body.Length;
        context.SetPayloadLength(length);
        var writer = context.GetBufferWriter();
        var bytes = writer.GetSpan(length);
        update.Stamps.CopyTo(bytes);
        update.Body.CopyTo(bytes[update.Stamps.Length..]);
        writer.Advance(length);
        context.Complete();
    }
}
