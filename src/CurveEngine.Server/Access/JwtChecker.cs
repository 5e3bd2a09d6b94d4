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
    private readonly JwtSettings _settings;
    private readonly ILogger _log;
    private readonly SigningKeys _keys;
    private string? _fileText;
    private TokenValidationParameters _fileRules;
    private string? _lastFault;

    public JwtChecker(JwtSettings settings, ILogger log)
    {
        (_settings, _log) = (settings, log);
        _fileRules = RulesOf(settings.Keys, settings.Issuer);
        _keys = settings.Authority is { } authority
            ? new(() => FetchAsync(authority), maxAge: TimeSpan.FromHours(1), minInterval: TimeSpan.FromSeconds(1))
            : new(ReadFileAsync, maxAge: TimeSpan.FromSeconds(1), minInterval: TimeSpan.FromMilliseconds(100));
    }

    /// <summary>Throws a <see cref="Refusal"/> in our own words, since the library's may quote the token.</summary>
    public async Task<Caller> CheckAsync(string token, CancellationToken cancellation)
    {
        var rules = await _keys.GetAsync(cancellation)
            ?? throw new Refusal(StatusCode.Unavailable, "the server cannot get the sign-on authority's keys");
        var result = await _handler.ValidateTokenAsync(token, rules);

        // It may be the first token of a new key.
        if (result.Exception is SecurityTokenInvalidSignatureException && await _keys.ReloadAsync(cancellation) is { } newer)
            result = await _handler.ValidateTokenAsync(token, newer);
        if (!result.IsValid || result.SecurityToken is not JsonWebToken jwt)
            throw new Refusal(StatusCode.Unauthenticated, CauseOf(result.Exception));
        if (jwt.ValidTo <= DateTime.UtcNow)
            throw new Refusal(StatusCode.Unauthenticated, TokenExpiry.Cause);
        return new(jwt.Subject, JwtRights.Of(jwt, _settings.RightsClaims), jwt.ValidTo);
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
        _ => AccessMiddleware.UnknownToken,
    };

    private TokenValidationParameters RulesOf(IEnumerable<SecurityKey> keys, params string?[] issuers) => new()
    {
        ValidAudience = _settings.Audience,
        ValidIssuers = [.. issuers.OfType<string>()],
        IssuerSigningKeys = [.. keys],
        ClockSkew = TimeSpan.FromSeconds(30),
    };

    private async Task<TokenValidationParameters?> FetchAsync(Uri authority)
    {
        try
        {
            var found = await OpenIdConnectConfigurationRetriever.GetAsync(
                $"{authority.AbsoluteUri.TrimEnd('/')}/.well-known/openid-configuration",
                new HttpDocumentRetriever(_web) { RequireHttps = !authority.IsLoopback },
                CancellationToken.None);
            _lastFault = null;
            return RulesOf(found.SigningKeys, found.Issuer, _settings.Issuer);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library's errors for a bad answer have no common type.
            Warn(_log.AuthorityUnreachable, error.GetBaseException().Message);
            return null;
        }
    }

    /// <summary>The content is compared, since a mounted secret changes by a link that keeps its own time.</summary>
    private async Task<TokenValidationParameters?> ReadFileAsync()
    {
        try
        {
            if (_settings.KeyFile is { } path && await File.ReadAllTextAsync(path) is var text && text != _fileText)
                (_fileRules, _fileText) = (RulesOf(JwtKeys.Read(text, path), _settings.Issuer), text);
            _lastFault = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            Warn(_log.JwtKeyUnreadable, error.Message);
        }

        return _fileRules;
    }

    /// <summary>A fault that lasts gives one line.</summary>
    private void Warn(Action<string> write, string fault)
    {
        if (fault != _lastFault)
            write(fault);
        _lastFault = fault;
    }
}
