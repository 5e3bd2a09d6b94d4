using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CurveEngine.Client;
using CurveEngine.Server;

namespace CurveEngine.Cli.Serving;

/// <summary>A server or its replicas, and what a client needs to be let in.</summary>
internal sealed record ServerAccess(IReadOnlyList<Uri> Urls, ClientOptions Options)
{
    public ServerAccess(Uri url)
        : this([url], new() { GiveUpAfter = TimeSpan.Zero })
    {
    }
}

/// <summary>The flags of a command that calls a server.</summary>
internal sealed class ServerFlags(FieldSet command, bool streams = false)
{
    public const string TokenVariable = "CURVE_ENGINE_TOKEN";

    private const double DefaultReconnectSeconds = 10;

    /// <summary>Long enough for a cluster to elect a leader.</summary>
    private const double ReplicaReconnectSeconds = 60;

    private static readonly string DefaultAddress = $"localhost:{ServerSettings.DefaultPort}";

    public Field<string> Url { get; } = command.AddField(
        "--server", "URL,...",
        $"The server's gRPC address, or its replicas'; http://{DefaultAddress} by default, or https with --ca-file.",
        text => Servers.Parse(text, expectsTls: false) is null
            ? throw new InputException($"this is not an address such as http://{DefaultAddress}")
            : text);

    private Field<double?>? ReconnectSeconds { get; } = !streams ? null : command.AddField<double?>(
        "--reconnect-seconds", "N",
        $"How long to look for a lost server; {DefaultReconnectSeconds} by default, or {ReplicaReconnectSeconds} with several.",
        text => Require.Within(Literal.Number(text), 0, 1e9, "the value"));

    private Field<string> TokenFile { get; } =
        command.AddText("--token-file", "FILE", $"An API key or a JWT for the server. Or set {TokenVariable}.");

    private Field<string> CaFile { get; } =
        command.AddText("--ca-file", "FILE", "Trust these PEM certificates for TLS, in place of this machine's.");

    private Field<bool> Insecure { get; } =
        command.AddSwitch("--insecure", "Allow sending a token beyond loopback without TLS.");

    public ServerAccess Read(Invocation call)
    {
        var roots = Secret.OfFile(CaFile, call.Get(CaFile)) is { } file ? RootsOf(file) : null;
        var urls = Servers.Parse(call.Get(Url) ?? DefaultAddress, expectsTls: roots is not null)
            ?? throw new InputException("--server is no address");
        if (roots is not null && urls.Any(url => url.Scheme != Uri.UriSchemeHttps))
            throw new InputException("--ca-file needs a --server that starts with https://");

        var secret = Secret.OfFile(TokenFile, call.Get(TokenFile)) ?? Secret.OfVariable(TokenVariable);
        var token = secret?.Text.Trim();
        if (token is not null && !Servers.IsToken(token))
            throw new InputException($"{secret?.Origin}: one token is expected, of ASCII characters with no spaces");
        if (token is not null && urls.FirstOrDefault(Servers.IsExposed) is { } exposed && !call.Get(Insecure))
            throw new InputException($"the token would reach {exposed.Host} unencrypted; use https://, or add --insecure");
        var seconds = ReconnectSeconds is null ? null : call.Get(ReconnectSeconds);
        return new(urls, new()
        {
            Token = token,
            AllowInsecureToken = call.Get(Insecure),
            TrustedRoots = roots,
            GiveUpAfter = TimeSpan.FromSeconds(seconds ?? (urls.Length > 1 ? ReplicaReconnectSeconds : DefaultReconnectSeconds)),
            Disconnected = (url, error) =>
                call.Terminal.Warn($"lost {ServerLink.NameOf(url)}: {ServerLink.CauseOf(error.Status, url, roots is not null)}"),
            Reconnected = url => call.Terminal.Note($"connected to {ServerLink.NameOf(url)}"),
        });
    }

    public static X509Certificate2Collection RootsOf(Secret file)
    {
        X509Certificate2Collection roots = [];
        try
        {
            roots.ImportFromPem(file.Text);
            return roots.Count > 0 ? roots : throw new InputException($"{file.Origin}: there is no PEM certificate");
        }
        catch (CryptographicException error)
        {
            throw new InputException($"{file.Origin}: a certificate is damaged", error);
        }
    }
}
