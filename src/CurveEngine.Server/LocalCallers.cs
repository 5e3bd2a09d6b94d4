using System.Net;
using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>A web page elsewhere can point its own name at loopback, and then call from the user's browser.</summary>
internal static class LocalCallers
{
    public static Task RefuseOthers(HttpContext context, RequestDelegate next)
    {
        var origin = context.Request.Headers.Origin.ToString();
        if (origin.Length == 0 || (Uri.TryCreate(origin, UriKind.Absolute, out var page) && page.IsLoopback))
            return next(context);
        context.Response.StatusCode = (int)HttpStatusCode.Forbidden;
        return Task.CompletedTask;
    }
}
