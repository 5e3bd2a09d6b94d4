using System.Reflection;
using Google.Protobuf;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace CurveEngine.Server;

/// <summary>Gives every one-shot call a plain HTTP route, behind the same interceptors as its gRPC one.</summary>
internal sealed class PlainRoutes(IEndpointRouteBuilder routes, Interceptor[] interceptors) : ServiceBinderBase
{
    public const string Prefix = "/v1/";
    public const string UnknownPath = Prefix + "{**call}";

    private readonly List<string> _names = [];

    public static void MapTo(IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var registered = services.GetRequiredService<IOptions<GrpcServiceOptions>>().Value.Interceptors;
        var binder = new PlainRoutes(routes, [.. registered.Select(one => (Interceptor)services.GetRequiredService(one.Type))]);
        foreach (var type in typeof(PlainRoutes).Assembly.GetTypes())
        {
            // The generated base of each service says how to bind it.
            if (type.BaseType is { } generated && generated.GetCustomAttribute<BindServiceMethodAttribute>() is { } bind)
            {
                bind.BindType.GetMethod(bind.BindMethodName, [typeof(ServiceBinderBase), generated])
                    ?.Invoke(null, [binder, ActivatorUtilities.GetServiceOrCreateInstance(services, type)]);
            }
        }

        var unknown =
            $"there is no such one-shot call; there is {string.Join(", ", binder._names.Order(StringComparer.Ordinal))}";
        routes.Map(UnknownPath, context => PlainReply.FailAsync(context.Response, new(StatusCode.NotFound, unknown)));
    }

    public override void AddMethod<TRequest, TResponse>(
        Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        var guarded = Enumerable.Reverse(interceptors).Aggregate(
            handler, (inner, outer) => (request, context) => outer.UnaryServerHandler(request, context, inner));
        var call = new PlainCall(
            method,
            ((IMessage)Activator.CreateInstance<TRequest>()).Descriptor,
            new(((IMessage)Activator.CreateInstance<TResponse>()).Descriptor),
            async (request, context) => (IMessage)await guarded((TRequest)request, context));
        routes.Map(Prefix + method.Name, call.AnswerAsync).WithMetadata(call);
        _names.Add(method.Name);
    }

    // Streams need gRPC.
    public override void AddMethod<TRequest, TResponse>(
        Method<TRequest, TResponse> method, ServerStreamingServerMethod<TRequest, TResponse>? handler)
    {
    }

    public override void AddMethod<TRequest, TResponse>(
        Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler)
    {
    }
}
