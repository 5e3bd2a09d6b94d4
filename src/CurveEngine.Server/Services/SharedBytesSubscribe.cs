using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace CurveEngine.Server;

/// <summary>
/// Binds <c>Subscribe</c> with a marshaller that copies bytes. The generated one would serialise for each subscriber.
/// </summary>
internal sealed class SharedBytesSubscribe : IServiceMethodProvider<CurveEndpoint>
{
    private static readonly Method<V1.SubscribeRequest, Update> Subscribe = new(
        MethodType.ServerStreaming,
        V1.CurveService.Descriptor.FullName,
        nameof(Subscribe),
        Marshallers.Create(_ => throw new NotSupportedException(), V1.SubscribeRequest.Parser.ParseFrom),
        Marshallers.Create<Update>(Write, _ => throw new NotSupportedException()));

    /// <summary>Lets this binding win over the generated one, which has the same route.</summary>
    public static void Prefer(EndpointBuilder endpoint)
    {
        if (endpoint is RouteEndpointBuilder route && route.Metadata.OfType<SharedBytesSubscribe>().Any())
            route.Order = -1;
    }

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
