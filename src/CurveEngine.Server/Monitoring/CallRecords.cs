using System.Collections.Concurrent;
using System.Diagnostics;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>Times calls and acknowledgements for the metrics, and logs who changed the definitions.</summary>
internal sealed class CallRecords(ServerMetrics metrics, ILogger<CallRecords> log) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        var (start, code, http) = (Stopwatch.GetTimestamp(), StatusCode.Unknown, context.GetHttpContext());
        try
        {
            var response = await continuation(request, context);
            code = StatusCode.OK;
            return response;
        }
        catch (RpcException error)
        {
            code = error.StatusCode;
            throw;
        }
        finally
        {
            var (rule, outcome) = (RouteRule.Of(http.GetEndpoint()), ServerMetrics.NameOf(code));
            metrics.CountCall(rule.Name, outcome, Stopwatch.GetElapsedTime(start));
            var caller = http.Features.Get<Caller>();
            if (rule.Enough == Rights.Admin)
                log.AdminCall(rule.Name, caller?.Name, http.Connection.RemoteIpAddress, outcome);
        }
    }

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        if (typeof(TResponse) != typeof(V1.PublishResponse))
            return continuation(requestStream, responseStream, context);

        // Each batch has one acknowledgement, in order.
        ConcurrentQueue<long> arrivals = [];
        void Acknowledged(TResponse response)
        {
            if (response is V1.PublishResponse ack && arrivals.TryDequeue(out var arrival))
                metrics.CountAck(ack, Stopwatch.GetElapsedTime(arrival));
        }

        return continuation(
            new TappedReader<TRequest>(requestStream, _ => arrivals.Enqueue(Stopwatch.GetTimestamp())),
            new TappedWriter<TResponse>(responseStream, Acknowledged),
            context);
    }
}
