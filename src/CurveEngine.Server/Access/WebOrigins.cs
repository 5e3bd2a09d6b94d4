using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>Keeps other sites' pages from calling the server through a user's browser, unless they are listed.</summary>
internal sealed class WebOrigins(ServerSettings settings, AccessMiddleware access)
{
    /// <summary>An origin as a browser sends it.</summary>
    public static string Parse(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? url.GetLeftPart(UriPartial.Authority)
            : throw new InputException("an origin is a scheme, a host and maybe a port, as in https://desk.example.com:8443");

    public void AllowListed(CorsPolicyBuilder cors) => cors
        .WithOrigins([.. settings.Origins])
        .WithMethods(HttpMethods.Get, HttpMethods.Post)
        .AllowAnyHeader()
        .WithExposedHeaders("grpc-status", "grpc-message", "grpc-encoding", "grpc-accept-encoding")
        .SetPreflightMaxAge(TimeSpan.FromMinutes(10));

    public Task RefuseOthers(HttpContext context, RequestDelegate next)
    {
        if (IsAllowed(context.Request))
            return next(context);

        // A plain 403, whatever the protocol.
        context.Request.ContentType = null;
        return access.RefuseAsync(context, new(StatusCode.PermissionDenied, "this web origin is not listed with --allow-origin"));
    }

    private bool IsAllowed(HttpRequest request)
    {
        var (origin, own) = (request.Headers.Origin.ToString(), $"{request.Scheme}://{request.Host}");

        // A site can point its own name at this server, and its pages then look like ours. TLS or tokens defeat that.
        var isNameSafe = request.IsHttps || settings.HasTokens || IPAddress.TryParse(request.Host.Host, out _)
            || request.Host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        if (origin.Length > 0)
            return IsListed(origin) || (isNameSafe && origin.Equals(own, StringComparison.OrdinalIgnoreCase));

        // Such a page's GET names no origin. No browser speaks HTTP/2 without TLS.
        return isNameSafe || !settings.IsLoopback || HttpProtocol.IsHttp2(request.Protocol) || IsListed(own);
    }

    private bool IsListed(string origin) => settings.Origins.Contains(origin, StringComparer.OrdinalIgnoreCase);
}
