using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>What a service and its interceptors see of a plain HTTP request.</summary>
internal sealed class PlainCallContext(IMethod method, HttpContext http) : ServerCallContext
{
    /// <summary>gRPC's <c>GetHttpContext</c> looks under this key.</summary>
    protected override IDictionary<object, object> UserStateCore { get; } =
        new Dictionary<object, object> { ["__HttpContext"] = http };

    protected override string MethodCore => method.FullName;

    protected override string HostCore => $"{http.Request.Host}";

    protected override string PeerCore => $"{http.Connection.RemoteIpAddress}";

    protected override DateTime DeadlineCore => DateTime.MaxValue;

    protected override CancellationToken CancellationTokenCore => http.RequestAborted;

    protected override Metadata RequestHeadersCore => Metadata.Empty;

    protected override Metadata ResponseTrailersCore { get; } = [];

    protected override Status StatusCore { get; set; }

    protected override WriteOptions? WriteOptionsCore { get; set; }

    protected override AuthContext AuthContextCore => new(null, []);

    protected override Task WriteResponseHeadersAsyncCore(Metadata responseHeaders) => Task.CompletedTask;

    protected override ContextPropagationToken CreatePropagationTokenCore(ContextPropagationOptions? options) =>
        throw new NotSupportedException();
}
