using System.Diagnostics;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>Times calls for the metrics, and logs who changed the definitions.</summary>
internal sealed class CallLogInterceptor(ServerMetrics metrics, ILogger<CallLogInterceptor> log) : Interceptor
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
}
