using Microsoft.IdentityModel.Tokens;

namespace CurveEngine.Server;

/// <summary>Which JWTs a server accepts: those of an OpenID Connect authority, or of an issuer with known keys.</summary>
/// <param name="Audience">What a token's <c>aud</c> must hold, so that one for another service opens nothing here.</param>
internal sealed record JwtSettings(string Audience)
{
    public Uri? Authority { get; init; }

    public string? Issuer { get; init; }

    public IReadOnlyList<SecurityKey> Keys { get; init; } = [];

    /// <summary>The file that the keys came from, whose later content takes their place.</summary>
    public string? KeyFile { get; init; }

    /// <summary>The claims, by name or by dotted path, whose words give rights.</summary>
    public IReadOnlyList<string> RightsClaims { get; init; } = ["roles", "scope", "scp"];
}
