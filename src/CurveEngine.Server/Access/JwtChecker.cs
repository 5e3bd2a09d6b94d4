using Grpc.Core;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace CurveEngine.Server;

/// <summary>Turns a JWT into its caller.</summary>
internal sealed class JwtChecker : IDisposable
{
    private readonly JsonWebTokenHandler _handler = new();
    private readonly HttpClient _web = new() { Timeout = TimeSpan.FromSeconds(5) };
    private readonly LogThrottle _outages = new();
    private readonly JwtSettings _settings;
    private readonly ILogger _log;
    private readonly TokenValidationParameters _rules;

    public JwtChecker(JwtSettings settings, ILogger log)
    {
        (_settings, _log) = (settings, log);
        _rules = new()
        {
            ValidAudience = settings.Audience,
            ValidIssuer = settings.Issuer,
            IssuerSigningKeys = settings.Keys,
            ClockSkew = TimeSpan.FromSeconds(30),
        };
        if (settings.Authority is not { } authority)
            return;
        _rules.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever(_web) { RequireHttps = !authority.IsLoopback })
        {
            // A key that the authority has withdrawn must stop working.
            UseLastKnownGoodConfiguration = false,
            AutomaticRefreshInterval = TimeSpan.FromHours(1),
            RefreshInterval = TimeSpan.FromSeconds(30),
        };
    }

    /// <summary>Throws a <see cref="Refusal"/> in our own words, since the library's may quote the token.</summary>
    public async Task<Caller> CheckAsync(string token, CancellationToken cancellation)
    {
        await RequireKeysAsync(cancellation);
        var result = await _handler.ValidateTokenAsync(token, _rules);
        if (!result.IsValid || result.SecurityToken is not JsonWebToken jwt)
            throw new Refusal(StatusCode.Unauthenticated, CauseOf(result.Exception));
        if (jwt.ValidTo <= DateTime.UtcNow)
            throw new Refusal(StatusCode.Unauthenticated, TokenExpiry.Cause);

        var words = jwt.Claims.Where(claim => _settings.RightsClaims.Contains(claim.Type))
            .SelectMany(one => one.Value.Split(' '));
        return new(jwt.Subject, words.Aggregate(Rights.None, (all, word) => all | Caller.RightNamed(word)), jwt.ValidTo);
    }

    public void Dispose() => _web.Dispose();

    private static string CauseOf(Exception? error) => error switch
    {
        SecurityTokenExpiredException => TokenExpiry.Cause,
        SecurityTokenNoExpirationException => "the token has no expiry",
        SecurityTokenNotYetValidException or SecurityTokenInvalidLifetimeException => "the token is not valid yet",
        SecurityTokenInvalidAudienceException => "the token is for another audience",
        SecurityTokenInvalidIssuerException => "the token is from another issuer",
        SecurityTokenInvalidSignatureException => "the token is not signed with a known key",
        _ => Gate.UnknownToken,
    };

    private async Task RequireKeysAsync(CancellationToken cancellation)
    {
        try
        {
            if (_rules.ConfigurationManager is { } authority)
                await authority.GetBaseConfigurationAsync(cancellation);
        }
        catch (InvalidOperationException error)
        {
            if (_outages.Allows(out _))
                _log.AuthorityUnreachable(error.GetBaseException().Message);
            throw new Refusal(StatusCode.Unavailable, "the server cannot get the sign-on authority's keys");
        }
    }
}
