using System.Collections.Frozen;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace CurveEngine.Server;

/// <summary>Serves the page that the build embedded. It holds no data, so it takes no token.</summary>
internal sealed class DashboardFiles(Assembly assembly)
{
    public const string PagePath = "/";
    public const string AssetPath = "/assets/{name}";

    private const string ResourcePrefix = "dashboard/";
    private const string Page = "index.html";
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string HowToGetIt = """
        The server is running, but it was built without its dashboard.

        The page needs Node.js 20.19 or later at build time. Install it from https://nodejs.org, run `dotnet build` again in
        the source folder, and restart the server. The packed curve-engine tool carries the page ready-made.

        """;

    private static readonly FileExtensionContentTypeProvider Types = new();

    /// <summary>By path. A build on Windows names the resources with backslashes.</summary>
    private readonly FrozenDictionary<string, string> _resources = assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[ResourcePrefix.Length..].Replace('\\', '/'));

    public static DashboardFiles Embedded { get; } = new(typeof(DashboardFiles).Assembly);

    public void MapTo(IEndpointRouteBuilder routes)
    {
        routes.MapGet(PagePath, SendPageAsync);

        // An asset's name holds a hash of its content, but for the licences.
        routes.MapGet(AssetPath, context => SendAsync(context, $"assets/{context.GetRouteValue("name")}", "max-age=86400"));
    }

    public Task SendPageAsync(HttpContext context)
    {
        if (_resources.ContainsKey(Page))
            return SendAsync(context, Page, "no-cache");
        context.Response.StatusCode = StatusCodes.Status404NotFound;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(HowToGetIt, context.RequestAborted);
    }

    private async Task SendAsync(HttpContext context, string path, string caching)
    {
        var response = context.Response;
        await using var file = _resources.TryGetValue(path, out var name) ? assembly.GetManifestResourceStream(name) : null;
        if (file is null)
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        var type = Types.TryGetContentType(path, out var known) ? known : "application/octet-stream";
        response.ContentType = type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;
        response.ContentLength = file.Length;
        response.Headers.CacheControl = caching;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        await file.CopyToAsync(response.Body, context.RequestAborted);
    }
}
