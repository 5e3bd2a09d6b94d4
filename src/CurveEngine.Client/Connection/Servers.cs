using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.Client;

internal sealed record Replica(int Index, Uri Url, CallInvoker Calls);

/// <summary>A client's servers, and which of them is in use. All its calls share that choice.</summary>
internal sealed class Servers : IDisposable
{
    private static readonly TimeSpan MaxConnect = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan QuietBeforePing = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MaxPing = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _closed = new();
    private readonly GrpcChannel[] _channels;
    private readonly Replica[] _replicas;
    private int _current;

    public Servers(string addresses, ClientOptions options)
    {
        var urls = Parse(addresses, options.TrustedRoots is not null)
            ?? throw new ArgumentException("These are not addresses such as http://localhost:50051.", nameof(addresses));
        if (options.Token is { } token && (options.GetToken is not null || !IsToken(token)))
            throw new ArgumentException("Give one token, of ASCII characters with no spaces.", nameof(options));
        if (options.TrustedRoots is not null && urls.Any(url => url.Scheme != Uri.UriSchemeHttps))
            throw new ArgumentException("TrustedRoots needs addresses that start with https://.", nameof(addresses));
        if (options is { AllowInsecureToken: false } and ({ Token: not null } or { GetToken: not null })
            && urls.FirstOrDefault(IsExposed) is { } exposed)
        {
            throw new ArgumentException(
                $"The token would reach {exposed.Host} unencrypted. Use https://, or set AllowInsecureToken.", nameof(addresses));
        }

        (Options, Closed, _channels) = (options, _closed.Token, [.. urls.Select(url => ChannelTo(url, options))]);
        _replicas = [.. urls.Select((url, index) => new Replica(index, url, _channels[index].CreateCallInvoker()))];
    }

    /// <summary>The longest that a server which has stopped answering goes unnoticed.</summary>
    public static TimeSpan MaxSilence => QuietBeforePing + MaxPing;

    public ClientOptions Options { get; }

    public CancellationToken Closed { get; }

    public int Count => _replicas.Length;

    public Replica Current => _replicas[Volatile.Read(ref _current)];

    /// <summary>Null unless every one is an address. One with no scheme gets https, if <paramref name="expectsTls"/>.</summary>
    public static Uri[]? Parse(string addresses, bool expectsTls)
    {
        List<Uri> urls = [];
        foreach (var text in addresses.Split(',', StringSplitOptions.TrimEntries))
        {
            var whole = text.Contains("://", StringComparison.Ordinal) ? text : $"{(expectsTls ? "https" : "http")}://{text}";
            if (!Uri.TryCreate(whole, UriKind.Absolute, out var url) || url is not { Scheme: "http" or "https", UserInfo: "" })
                return null;
            urls.Add(url);
        }

        return [.. urls];
    }

    public static bool IsToken(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('!', '~');

    public static bool IsExposed(Uri url) => url is { Scheme: "http", IsLoopback: false };

    /// <summary>Whether another server, or this one later, may do better.</summary>
    public static bool IsPassing(RpcException error) => error.StatusCode switch
    {
        StatusCode.Unavailable => true,
        StatusCode.ResourceExhausted => error.Status.Detail.EndsWith("try again later", StringComparison.Ordinal),
        StatusCode.DeadlineExceeded => false,

        // A connection that breaks gives many codes.
        _ => error.Status.DebugException
            is HttpRequestException or IOException or { InnerException: TimeoutException or IOException },
    };

    /// <summary>Gives the one after it, which is in use from now on unless another call has moved on already.</summary>
    public Replica Leave(Replica failed)
    {
        var next = _replicas[(failed.Index + 1) % Count];
        Interlocked.CompareExchange(ref _current, next.Index, failed.Index);
        return next;
    }

    public void Dispose()
    {
        if (Closed.IsCancellationRequested)
            return;
        _closed.Cancel();
        _closed.Dispose();
        foreach (var channel in _channels)
            channel.Dispose();
    }

    private static GrpcChannel ChannelTo(Uri url, ClientOptions options)
    {
        var sockets = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = MaxConnect,
            KeepAlivePingDelay = QuietBeforePing,
            KeepAlivePingTimeout = MaxPing,
        };
        if (options.TrustedRoots is { } roots)
        {
            var trust = sockets.SslOptions.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            trust.CustomTrustStore.AddRange(roots);
        }

        // With a handler in place of a client, gRPC would connect by itself, and hide whether a failed call was ever sent.
        var web = new HttpClient(new Bearer(options) { InnerHandler = sockets }) { Timeout = Timeout.InfiniteTimeSpan };
        return GrpcChannel.ForAddress(url, new()
        {
            HttpClient = web,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,
        });
    }

    private sealed class Bearer(ClientOptions options) : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var token = options.GetToken is { } get ? await get(cancellationToken).ConfigureAwait(false) : options.Token;
            if (token is not null && !IsToken(token))
                throw new FormatException("One token is expected, of ASCII characters with no spaces.");
            request.Headers.Authorization = token is null ? null : new("Bearer", token);
            return await base.SendAsync(request, cancellationToken).ConfigureAwait(false);
        }
    }
}
