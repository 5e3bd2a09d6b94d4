using System.CommandLine;
using CurveEngine.Cli.Flags;
using CurveEngine.Server;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.Cli.Serving;

/// <summary>A connection to a server, whose failures come as this program's own errors.</summary>
internal sealed class ServerLink
{
    private static readonly Uri UsualUrl = new($"http://localhost:{ServerSettings.UsualPort}");
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private ServerLink(GrpcChannel channel, string address) =>
        (MarketData, Curves, Risk, Address) = (new(channel), new(channel), new(channel), address);

    public string Address { get; }

    public V1.MarketDataService.MarketDataServiceClient MarketData { get; }

    public V1.CurveService.CurveServiceClient Curves { get; }

    public V1.RiskService.RiskServiceClient Risk { get; }

    /// <summary>The server's curves when the connection was made.</summary>
    public IReadOnlyList<V1.CurveListing> Listing { get; private set; } = [];

    public static Option<Uri> AddFlag(Command command) => command.AddFlag(
        "--server", "URL", $"The server's gRPC address; {UsualUrl.GetLeftPart(UriPartial.Authority)} by default.",
        text => Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var url)
            && url.Scheme is "http" or "https"
                ? url
                : throw new InputException($"'{text}' is not an address such as {UsualUrl}"));

    public static async Task UseAsync(Uri? url, Func<ServerLink, Task> work, CancellationToken cancellation)
    {
        url ??= UsualUrl;
        using var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectTimeout = Patience,
            KeepAlivePingDelay = Patience,
            KeepAlivePingTimeout = Patience,
        };
        using var channel = GrpcChannel.ForAddress(url, new() { HttpHandler = handler, MaxReceiveMessageSize = null });
        var link = new ServerLink(channel, $"{url.Scheme}://{url.Authority}");
        try
        {
            link.Listing = (await link.Curves.ListCurvesAsync(new(), deadline: DateTime.UtcNow + Patience, cancellationToken: cancellation)).Curves;
            await work(link);
        }
        catch (RpcException error) when (!cancellation.IsCancellationRequested)
        {
            var cause = error.Status.DebugException?.GetBaseException().Message
                ?? (error.StatusCode == StatusCode.DeadlineExceeded ? "it does not answer" : error.Status.Detail);
            throw error.StatusCode switch
            {
                StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.ResourceExhausted => new InputException(cause),
                StatusCode.FailedPrecondition => new CalibrationException(cause),
                _ => new ServerUnreachableException(link.Address, cause),
            };
        }
    }
}
