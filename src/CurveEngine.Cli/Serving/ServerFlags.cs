using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CurveEngine.Cli.Flags;
using CurveEngine.Server;

namespace CurveEngine.Cli.Serving;

/// <summary>A server, and what a client needs to be let in.</summary>
internal sealed class ServerAccess(Uri url)
{
    public Uri Url => url;

    public string? Token { get; init; }

    /// <summary>The only roots to trust. If absent, this machine's.</summary>
    public X509Certificate2Collection? Roots { get; init; }
}

/// <summary>The flags of a command that calls a server.</summary>
internal sealed class ServerFlags(Command command)
{
    public const string TokenVariable = "CURVE_ENGINE_TOKEN";

    private static readonly string UsualAddress = $"localhost:{ServerSettings.UsualPort}";

    public Option<string> Url { get; } = command.AddFlag(
        "--server", "URL", $"The server's gRPC address; http://{UsualAddress} by default, or https with --ca-file.",
        text => UrlOf(text, "http") is null ? throw new InputException($"this is not an address such as http://{UsualAddress}") : text);

    private Option<string> TokenFile { get; } =
        command.AddText("--token-file", "FILE", $"An API key or a JWT for the server. Or set {TokenVariable}.");

    private Option<string> CaFile { get; } =
        command.AddText("--ca-file", "FILE", "Trust these PEM certificates for TLS, in place of this machine's.");

    private Option<bool> Insecure { get; } = command.AddSwitch("--insecure", "Allow sending a token beyond loopback without TLS.");

    public ServerAccess Read(Invocation call)
    {
        var roots = Secret.OfFile(CaFile, call.Get(CaFile)) is { } file ? RootsOf(file) : null;
        var url = UrlOf(call.Get(Url) ?? UsualAddress, roots is null ? "http" : "https")
            ?? throw new InputException("--server is no address");
        if (roots is not null && url.Scheme != Uri.UriSchemeHttps)
            throw new InputException("--ca-file needs a --server that starts with https://");

        var secret = Secret.OfFile(TokenFile, call.Get(TokenFile)) ?? Secret.OfVariable(TokenVariable);
        var token = secret?.Text.Trim();
        if (token is "" || token.AsSpan().ContainsAnyExceptInRange('!', '~'))
            throw new InputException($"{secret?.Origin}: one token is expected, of ASCII characters with no spaces");
        if (token is not null && url is { Scheme: "http", IsLoopback: false } && !call.Get(Insecure))
            throw new InputException($"the token would reach {url.Host} unencrypted; use https://, or add --insecure");
        return new(url) { Token = token, Roots = roots };
    }

    private static Uri? UrlOf(string text, string usualScheme) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"{usualScheme}://{text}", UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : null;

    private static X509Certificate2Collection RootsOf(Secret file)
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
