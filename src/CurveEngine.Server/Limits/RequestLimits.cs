using System.Collections;
using System.Collections.Concurrent;
using CurveEngine.Live;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CurveEngine.Server;

/// <summary>Bounds every text and list of a request. It walks the message's schema, so a new field is bounded too.</summary>
internal sealed class RequestLimits : Interceptor
{
    /// <summary>A file's text has the limit of a file.</summary>
    private const string FileBody = "curveengine.v1.SentFile.body";

    private static readonly ConcurrentDictionary<MessageDescriptor, FieldDescriptor[]> Unbounded = [];

    public static void Check(IMessage message)
    {
        var fields = Unbounded.GetOrAdd(message.Descriptor, static type =>
        [
            .. type.Fields.InFieldNumberOrder()
                .Where(one => one.IsRepeated || one.FieldType is FieldType.String or FieldType.Message),
        ]);
        foreach (var field in fields)
            Check(field, field.Accessor.GetValue(message));
    }

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        continuation(Checked(request), context);

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) => continuation(Checked(request), responseStream, context);

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        // Ticks skip the walk, for speed. They are bounded as they are decoded.
        continuation(
            requestStream is IAsyncStreamReader<TickBatch> ? requestStream : new CheckedReader<TRequest>(requestStream),
            responseStream,
            context);

    private static T Checked<T>(T request)
    {
        if (request is IMessage message)
            Check(message);
        return request;
    }

    private static void Check(FieldDescriptor field, object? value)
    {
        switch (value)
        {
            case string { Length: > Limits.TextLength } text when field.ContainingOneof?.FullName != FileBody:
                Limits.Require(text.Length, Limits.TextLength, $"characters in {field.ContainingType.Name}.{field.Name}");
                break;
            case IMessage message:
                Check(message);
                break;
            case IDictionary { Count: > 0 } map:
                Check(field, map.Keys);
                Check(field, map.Values);
                break;
            case ICollection { Count: > 0 } list:
                var (max, what) = LimitOf(field);
                Limits.Require(list.Count, max, what);
                foreach (var item in list)
                    Check(field, item);
                break;
        }
    }

    private static (int Max, string What) LimitOf(FieldDescriptor field) => (field.ContainingType.Name, field.Name) switch
    {
        (_, "at") => (Limits.GridPoints, "grid points"),
        (_, "files") => (Limits.Files, "files"),
        (_, "positions") => (DefinitionLimits.Positions, "positions"),
        (_, "scenarios") => (Limits.Scenarios, "scenarios"),
        (_, "curves" or "join_curves") => (DefinitionLimits.Curves, "curves"),
        (_, "key_rates_at" or "benchmark_ids") or (nameof(V1.GetCrossGammaRequest) or nameof(V1.FindHedgeRequest), "ids") =>
            (Limits.RiskFactors, $"items in {field.Name}"),
        _ => (Limits.ListItems, $"items in {field.Name}"),
    };

    private sealed class CheckedReader<T>(IAsyncStreamReader<T> inner) : IAsyncStreamReader<T>
    {
        public T Current => Checked(inner.Current);

        public Task<bool> MoveNext(CancellationToken cancellationToken) => inner.MoveNext(cancellationToken);
    }
}
