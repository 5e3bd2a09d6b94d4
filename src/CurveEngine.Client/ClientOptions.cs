using System.Security.Cryptography.X509Certificates;
using Grpc.Core;

namespace CurveEngine.Client;

/// <summary>How a <see cref="CurveEngineClient"/> is let in, and what it does when its server goes away.</summary>
public sealed class ClientOptions
{
    /// <summary>An API key or a JWT.</summary>
    public string? Token { get; init; }

    /// <summary>In place of <see cref="Token"/>: asked before each call, and again when a stream outlives its token.</summary>
    public Func<CancellationToken, ValueTask<string>>? GetToken { get; init; }

    /// <summary>Allows sending a token beyond loopback without TLS.</summary>
    public bool AllowInsecureToken { get; init; }

    /// <summary>The only certificate authorities to trust. If absent, this machine's.</summary>
    public X509Certificate2Collection? TrustedRoots { get; init; }

    /// <summary>
    /// How long a stream looks for a server before it throws; it tries each at least once. If absent, for ever.
    /// </summary>
    public TimeSpan? GiveUpAfter { get; init; }

    /// <summary>Told once when a stream loses its server, or finds none. Its last update grows old from then on.</summary>
    public Action<Uri, RpcException>? Disconnected { get; init; }

    /// <summary>Told when that stream hears from a server again.</summary>
    public Action<Uri>? Reconnected { get; init; }
}
