using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

internal static class CallLifetime
{
    /// <summary>Ends with the call or with the server. A shutdown alone would wait for every open stream.</summary>
    public static CancellationTokenSource UntilEnd(this IHostApplicationLifetime lifetime, ServerCallContext call) =>
        CancellationTokenSource.CreateLinkedTokenSource(call.CancellationToken, lifetime.ApplicationStopping);
}
