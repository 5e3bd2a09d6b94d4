using CurveEngine.Cli.Serving;
using CurveEngine.Server;

namespace CurveEngine.Cli.Config;

/// <summary>Whom a server lets in. Each is a flag, and a setting at the top of a config file.</summary>
internal sealed class AccessFlags(FieldSet command)
{
    private const string PasswordVariable = "CURVE_ENGINE_TLS_PASSWORD";
    private const string ApiKeysVariable = "CURVE_ENGINE_API_KEYS";
    private const string JwtKeyVariable = "CURVE_ENGINE_JWT_KEY";

    private Field<string> TlsCert { get; } = command.AddText(
        "--tls-cert", "FILE", $"Serve TLS with this certificate, as PEM or PKCS #12. A password goes in {PasswordVariable}.");

    private Field<string> TlsKey { get; } =
        command.AddText("--tls-key", "FILE", "Its private key as PEM, if that stands apart.");

    private Field<string> ApiKeys { get; } = command.AddText(
        "--api-keys", "FILE", $"Ask for tokens, and accept these: lines of NAME RIGHTS KEY. Or set {ApiKeysVariable}.");

    private Field<Uri> JwtAuthority { get; } = command.AddField(
        "--jwt-authority", "URL", "Ask for tokens, and accept the JWTs of this OpenID Connect provider.",
        text => Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { UserInfo: "", Query: "" } and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
                ? url
                : throw new InputException("an https address is expected, with no password and no query"));

    private Field<string> JwtKey { get; } = command.AddText(
        "--jwt-key", "FILE", $"Or those that this key checks: PEM, a JWK set or a shared secret. Or set {JwtKeyVariable}.");

    private Field<string> JwtIssuer { get; } = command.AddText("--jwt-issuer", "TEXT", "With a key: what a JWT's iss must be.");

    private Field<string> JwtAudience { get; } = command.AddText("--jwt-audience", "TEXT", "What a JWT's aud must hold.");

    private Field<string> JwtRightsClaim { get; } = command.AddText(
        "--jwt-rights-claim", "NAME", "The claim, or dotted path, that lists the rights; by default roles, scope and scp.");

    private Field<string[]> AllowOrigin { get; } =
        command.AddList("--allow-origin", "URL,...", "The other web origins whose pages may call the server.", WebOrigins.Parse);

    public static ServerSettings Read(ServeCall serve) => new()
    {
        Tls = ReadTls(serve),
        ApiKeys = (FileOf(serve, flags => flags.ApiKeys) ?? Secret.OfVariable(ApiKeysVariable, keepsEmpty: true)) is { } keys
            ? new(keys.Text, keys.Origin)
            : null,
        Jwt = ReadJwt(serve),
        Origins = serve.Get(flags => flags.Access.AllowOrigin) ?? [],
    };

    private static Secret? FileOf(ServeCall serve, Func<AccessFlags, Field<string>> flag) =>
        Secret.OfFile(serve.Flag(flags => flag(flags.Access)), serve.Get(flags => flag(flags.Access)));

    private static TlsIdentity? ReadTls(ServeCall serve)
    {
        var (certificate, key) = (FileOf(serve, flags => flags.TlsCert), FileOf(serve, flags => flags.TlsKey));
        if (certificate is null)
            return key is null ? null : throw new InputException("--tls-key needs --tls-cert");
        try
        {
            return TlsIdentity.Read(certificate.Bytes, key?.Text, Secret.OfVariable(PasswordVariable)?.Text);
        }
        catch (InputException error)
        {
            var hint = error.InnerException is null ? "" : $"; --tls-key gives a key, and {PasswordVariable} its password";
            throw new InputException($"{certificate.Origin}: {error.Message}{hint}", error);
        }
    }

    private static JwtSettings? ReadJwt(ServeCall serve)
    {
        var authority = serve.Get(flags => flags.Access.JwtAuthority);
        var key = FileOf(serve, flags => flags.JwtKey) ?? Secret.OfVariable(JwtKeyVariable, keepsEmpty: true);
        var (issuer, audience) = (serve.Get(flags => flags.Access.JwtIssuer), serve.Get(flags => flags.Access.JwtAudience));
        var claim = serve.Get(flags => flags.Access.JwtRightsClaim);

        // Half a setting must not leave the server open.
        if (authority is null && key is null)
            return (issuer ?? audience ?? claim) is null
                ? null
                : throw new InputException("JWTs need --jwt-authority or --jwt-key");
        if (authority is not null && key is not null)
            throw new InputException($"--jwt-authority and the key in {key.Origin} cannot be used together");
        if (key is not null && string.IsNullOrWhiteSpace(issuer))
            throw new InputException("--jwt-key needs --jwt-issuer");
        if (string.IsNullOrWhiteSpace(audience))
            throw new InputException("JWTs need --jwt-audience, or a token for any other service would do here");

        var jwt = new JwtSettings(audience) { Authority = authority, Issuer = issuer };
        return jwt with
        {
            Keys = key is null ? [] : JwtKeys.Read(key.Text, key.Origin),
            KeyFile = key is { CanBeReadAgain: true } ? Path.GetFullPath(key.Origin) : null,
            RightsClaims = claim is null ? jwt.RightsClaims : [claim],
        };
    }
}
