using Grpc.Core;

namespace CurveEngine.Client;

/// <summary>
/// Takes a one-shot call to the next server, where that is safe. A raw stream stays with the server that it began on.
/// </summary>
internal sealed class FailoverInvoker(Servers servers) : CallInvoker
{
    private static readonly string[] ReadingVerbs = ["Get", "List", "Price", "Run", "Find", "Fit"];

    /// <summary>Whether a one-shot call changes nothing.</summary>
    public static bool IsRead(string method) => ReadingVerbs.Any(verb => method.StartsWith(verb, StringComparison.Ordinal));

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        var server = servers.Current;
        var call = server.Calls.AsyncUnaryCall(method, host, options, request);
        async Task<TResponse> AnswerAsync()
        {
            for (var tried = 1; ; tried++)
            {
                try
                {
                    return await call.ResponseAsync.ConfigureAwait(false);
                }
                catch (RpcException error) when (Servers.IsPassing(error))
                {
                    var next = servers.Leave(server);
                    if (tried == servers.Count || !(IsRead(method.Name) || WasNeverSent(error)))
                        throw;
                    (server, call) = (next, next.Calls.AsyncUnaryCall(method, host, options, request));
                }
            }
        }

        async Task<Metadata> HeadersAsync(Task settled)
        {
            await settled.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await call.ResponseHeadersAsync.ConfigureAwait(false);
        }

        var answer = AnswerAsync();
        return new(answer, _ => HeadersAsync(answer), _ => call.GetStatus(), _ => call.GetTrailers(), _ => call.Dispose(), this);
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        AsyncUnaryCall(method, host, options, request).GetAwaiter().GetResult();

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        servers.Current.Calls.AsyncServerStreamingCall(method, host, options, request);

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        servers.Current.Calls.AsyncClientStreamingCall(method, host, options);

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        servers.Current.Calls.AsyncDuplexStreamingCall(method, host, options);

    private static bool WasNeverSent(RpcException error) => error.Status.DebugException is HttpRequestException
    {
        HttpRequestError: HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError
            or HttpRequestError.SecureConnectionError,
    };
}
