using CurveEngine.Live;
using Google.Protobuf;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace CurveEngine.Server;

/// <summary>
/// Binds the two streams with marshallers of their own. The generated ones would make objects of every tick, and serialise an
/// update once for each subscriber.
/// </summary>
internal sealed class StreamBindings : IServiceMethodProvider<MarketDataEndpoint>, IServiceMethodProvider<CurveEndpoint>
{
    private static readonly Method<TickBatch, V1.PublishResponse> Publish = new(
        MethodType.DuplexStreaming,
        V1.MarketDataService.Descriptor.FullName,
        nameof(Publish),
        Marshallers.Create<TickBatch>(
            (_, _) => throw new NotSupportedException(), context => BatchDecoder.Decode(context.PayloadAsReadOnlySequence())),
        Marshallers.Create<V1.PublishResponse>(Write, _ => throw new NotSupportedException()));

    private static readonly Method<V1.SubscribeRequest, Update> Subscribe = new(
        MethodType.ServerStreaming,
        V1.CurveService.Descriptor.FullName,
        nameof(Subscribe),
        Marshallers.Create(_ => throw new NotSupportedException(), V1.SubscribeRequest.Parser.ParseFrom),
        Marshallers.Create<Update>(Write, _ => throw new NotSupportedException()));

    /// <summary>Lets these bindings win over the generated ones, which have the same routes.</summary>
    public static void Prefer(EndpointBuilder endpoint)
    {
        if (endpoint is RouteEndpointBuilder route && route.Metadata.OfType<StreamBindings>().Any())
            route.Order = -1;
    }

    public static void Write(V1.PublishResponse ack, SerializationContext context)
    {
        context.SetPayloadLength(ack.CalculateSize());
        ack.WriteTo(context.GetBufferWriter());
        context.Complete();
    }

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<MarketDataEndpoint> context) =>
        context.AddDuplexStreamingMethod(
            Publish, [this], (endpoint, batches, acks, call) => endpoint.Publish(batches, acks, call));

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<CurveEndpoint> context) =>
        context.AddServerStreamingMethod(
            Subscribe, [this], (endpoint, request, stream, call) => endpoint.Subscribe(request, stream, call));

    private static void Write(Update update, SerializationContext context)
    {
        context.SetPayloadLength(update.Bytes.Length);
        var writer = context.GetBufferWriter();
        update.Bytes.CopyTo(writer.GetSpan(update.Bytes.Length));
        writer.Advance(update.Bytes.Length);
        context.Complete();
    }
}
