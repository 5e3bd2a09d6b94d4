using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.Cli.Serving;

/// <summary>A connection to a server, whose failures come as this program's own errors.</summary>
internal sealed class ServerLink
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private ServerLink(GrpcChannel channel, string address) =>
        (MarketData, Curves, Risk, Address) = (new(channel), new(channel), new(channel), address);

    public string Address { get; }

    public V1.MarketDataService.MarketDataServiceClient MarketData { get; }

    public V1.CurveService.CurveServiceClient Curves { get; }

    public V1.RiskService.RiskServiceClient Risk { get; }

    /// <summary>The server's curves when the connection was made.</summary>
    public IReadOnlyList<V1.CurveListing> Listing { get; private set; } = [];

    public static System.CommandLine.Option<Uri> AddFlag(System.CommandLine.Command command) => Flags.Flag.AddFlag(
        command, "--server", "URL", "The server's gRPC address.", text => new Uri(text));

    public static Task UseAsync(Uri? url, Func<ServerLink, Task> work, CancellationToken cancellation) =>
        UseAsync(new ServerAccess(url ?? new("http://localhost:50051")), work, cancellation);

    public static async Task UseAsync(ServerAccess server, Func<ServerLink, Task> work, CancellationToken cancellation)
    {
        using var channel = ChannelTo(server);
        var link = new ServerLink(channel, $"{server.Url.Scheme}://{server.Url.Authority}");
        try
        {
            var options = new CallOptions(deadline: DateTime.UtcNow + Patience, cancellationToken: cancellation);
            link.Listing = (await link.Curves.ListCurvesAsync(new(), options)).Curves;
            await work(link);
        }
        catch (RpcException error) when (!cancellation.IsCancellationRequested)
        {
            var cause = CauseOf(error.Status, server);
            throw error.StatusCode switch
            {
                StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.ResourceExhausted => new InputException(cause),
                StatusCode.Unauthenticated when server.Token is null =>
                    new InputException($"the server asks for a token; give --token-file, or set {ServerFlags.TokenVariable}"),
                StatusCode.Unauthenticated or StatusCode.PermissionDenied => new InputException($"the server refuses: {cause}"),
                StatusCode.FailedPrecondition => new CalibrationException(cause),
                _ => new ServerUnreachableException(link.Address, cause),
            };
        }
    }

    private static GrpcChannel ChannelTo(ServerAccess server)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            ConnectTimeout = Patience,
            KeepAlivePingDelay = Patience,
            KeepAlivePingTimeout = Patience,
        };
        if (server.Roots is { } roots)
        {
            var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            trust.CustomTrustStore.AddRange(roots);
            handler.SslOptions.CertificateChainPolicy = trust;
        }

        var web = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        web.DefaultRequestHeaders.Authorization = server.Token is null ? null : new("Bearer", server.Token);
        return GrpcChannel.ForAddress(server.Url, new() { HttpClient = web, DisposeHttpClient = true, MaxReceiveMessageSize = null });
    }

    private static string CauseOf(Status status, ServerAccess server) => status.DebugException?.GetBaseException() switch
    {
        null => status.StatusCode == StatusCode.DeadlineExceeded ? "it does not answer" : status.Detail,
        AuthenticationException tls when server.Roots is null && tls.Message.Contains("chain", StringComparison.Ordinal) =>
            $"{tls.Message.TrimEnd('.')}; --ca-file names the certificates to trust",
        var error when server.Url.Scheme == "http" && status.Detail.Contains("HTTP/2 handshake", StringComparison.Ordinal) =>
            $"{error.Message.TrimEnd('.')}; if it serves TLS, start the address with https://",
        var error => error.Message,
    };
}
