using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>
/// Every request passes here before its body is read: it needs the right for its route, and room in the server.
/// </summary>
internal sealed class AccessMiddleware(
    ServerSettings settings, Capacity capacity, ServerMetrics metrics, ILogger<AccessMiddleware> log) : IDisposable
{
    public const string UnknownToken = "the token is not valid";

    private const string Bearer = "Bearer ";

    private readonly JwtChecker? _jwt = settings.Jwt is { } jwt ? new(jwt, log) : null;
    private readonly LogThrottle _refusals = new();

    public async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var rule = RouteRule.Of(context.GetEndpoint());
        Caller? caller = null;
        Quota? place;
        try
        {
            caller = settings.HasTokens && rule.Enough != Rights.None ? await IdentifyAsync(context) : Caller.Anyone;
            if (!caller.HasAny(rule.Enough))
                throw new Refusal(StatusCode.PermissionDenied, $"{rule.Name} takes the {NameOf(rule.Enough)} right");
            place = (rule.IsStream ? capacity.Streams : rule.IsHeavy ? capacity.HeavyCalls : null)?.Enter();
        }
        catch (Refusal refusal)
        {
            await RefuseAsync(context, refusal, caller);
            return;
        }

        try
        {
            context.Features.Set(caller);
            await using var expiry =
                rule.IsStream && caller.Expiry is { } end ? new TokenExpiry(context, end, settings.Clock) : null;
            await next(context);
        }
        finally
        {
            place?.Leave();
        }
    }

    public Task RefuseAsync(HttpContext context, Refusal refusal, Caller? caller = null)
    {
        metrics.CountRefusal(refusal.Code);
        if (_refusals.Allows(out var unlogged))
        {
            var route = RouteRule.Of(context.GetEndpoint()).Name;
            log.Refused(route, caller?.Name ?? "a stranger", context.Connection.RemoteIpAddress, refusal.Message, unlogged);
        }

        return refusal.AnswerAsync(context);
    }

    public void Dispose() => _jwt?.Dispose();

    private static string NameOf(Rights enough) =>
        enough.ToString().Replace(", ", " or ", StringComparison.Ordinal).ToLowerInvariant();

    private async ValueTask<Caller> IdentifyAsync(HttpContext context)
    {
        if (context.Request.Headers.Authorization is not [{ } header]
            || !header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            throw new Refusal(StatusCode.Unauthenticated, "a token is needed, in the header 'authorization: Bearer TOKEN'");

        var token = header[Bearer.Length..].Trim();
        return settings.ApiKeys?.Find(token) ?? (_jwt is not null && token.Contains('.', StringComparison.Ordinal)
            ? await _jwt.CheckAsync(token, context.RequestAborted)
            : throw new Refusal(StatusCode.Unauthenticated, UnknownToken));
    }
}
