using System.Net;
using System.Text.RegularExpressions;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

public sealed class RouteTests
{
    private static readonly string?[] Holders = ["read", "publish", "admin"];
    private static readonly string?[] Everyone = [null, "nobody", .. Holders];

    private static readonly ServerSettings Guarded = new()
    {
        ApiKeys = new(string.Join('\n', Holders.Select(right => $"{right}er {right} {KeyOf(right)}")), "keys"),
    };

    [Fact]
    public async Task Every_method_opens_to_its_own_right_alone_over_grpc_and_grpc_web()
    {
        await using var host = await StartAsync(Guarded);
        var methods = host.Server.Endpoints.Select(one => one.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method)
            .OfType<IMethod>().ToArray();
        Assert.InRange(methods.Length, 25, 100);
        foreach (var method in methods)
        {
            string?[] allowed = method.Name switch
            {
                "Check" => Everyone,
                "Publish" => ["publish", "admin"],
                "ListCurves" or "ListInstruments" => Holders,
                "Watch" or "ServerReflectionInfo" or "Subscribe" or "PriceInstruments" or "RunScenarios" or "FindHedge"
                    or "FitQuoteFile" => ["read", "admin"],
                _ when method.ServiceName == V1.CalculationService.Descriptor.FullName => ["read", "admin"],
                ['G', 'e', 't', ..] or ['L', 'i', 's', 't', ..] => ["read", "admin"],
                _ => ["admin"],
            };
            foreach (var holder in Everyone)
            {
                StatusCode? expected = allowed.Contains(holder) ? null
                    : Holders.Contains(holder) ? StatusCode.PermissionDenied : StatusCode.Unauthenticated;
                Assert.Equal((method.Name, holder, expected), (method.Name, holder, await RefusalAsync(host, method, holder)));

                // An open Watch would never answer in full.
                if (method.Name == "Watch" && expected is null)
                    continue;
                using var web = await host.SendAsync(HttpMethod.Post, method.FullName, Authorization(holder));
                var code = web.Headers.TryGetValues("grpc-status", out var status)
                    ? Enum.Parse<StatusCode>(status.Single())
                    : default;
                Assert.Equal((method.Name, holder, expected), (method.Name, holder, IfRefusal(code)));
                Assert.Equal("application/grpc-web", web.Content.Headers.ContentType?.MediaType);
            }
        }

        Assert.Contains("DeleteCurve by adminer at 127.0.0.1: not_found", host.LogText, StringComparison.Ordinal);
        Assert.DoesNotContain("0123456789", host.LogText, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_endpoint_but_the_probes_and_the_page_turns_a_stranger_away()
    {
        await using var host = await StartAsync(Guarded);
        List<string> open = [];
        foreach (var route in host.Server.Endpoints.Cast<RouteEndpoint>())
        {
            var path = Regex.Replace($"{route.RoutePattern.RawText}", "{[^}]*}", "any");
            var isGet = route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods.Contains("GET") is true;
            using var response = await host.SendAsync(isGet ? HttpMethod.Get : HttpMethod.Post, path);
            var isRefused = response.StatusCode == HttpStatusCode.Unauthorized
                || (response.Headers.TryGetValues("grpc-status", out var status) && status.Single() == "16");
            if (!isRefused)
                open.Add(path);
        }

        Assert.Equal(
            ["/", "/assets/any", "/grpc.health.v1.Health/Check", "/healthz", "/readyz"], open.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Only_the_probes_and_the_page_are_open_and_an_unknown_route_takes_admin()
    {
        await using var host = await StartAsync(Guarded);
        var open = host.Server.Endpoints.Select(RouteRule.Of).Where(rule => rule.Enough == Rights.None).Select(rule => rule.Name);
        Assert.Equal(["/healthz", "/readyz", "Check", "dashboard", "dashboard"], open.Order(StringComparer.Ordinal));
        Assert.Equal(Rights.Admin, RouteRule.Of(new Endpoint(null, null, "added later")).Enough);

        (string Path, string? Holder, int Status)[] cases =
        [
            ("/healthz", null, 200), ("/readyz", null, 200),
            ("/metrics", null, 401), ("/metrics", "nobody", 401), ("/metrics", "publish", 403), ("/metrics", "read", 200),
            ("/no/such/page", null, 401), ("/no/such/page", "read", 403), ("/no/such/page", "admin", 404),
        ];
        foreach (var (path, holder, status) in cases)
        {
            using var response = await host.SendAsync(HttpMethod.Get, path, Authorization(holder));
            Assert.Equal((path, holder, status), (path, holder, (int)response.StatusCode));
        }
    }

    [Fact]
    public async Task A_listed_origin_gets_cors_and_others_are_refused_even_with_a_token()
    {
        const string Listed = "https://desk.example";
        const string Route = "/curveengine.v1.CurveService/ListCurves";
        await using var host = await StartAsync(Guarded with { Origins = [WebOrigins.Parse("HTTPS://Desk.example:443/")] });
        using var preflight = await host.SendAsync(
            HttpMethod.Options, Route, ("Origin", Listed), ("Access-Control-Request-Method", "POST"), (
                "Access-Control-Request-Headers", "authorization"));
        Assert.Equal([Listed], preflight.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Equal(["authorization"], preflight.Headers.GetValues("Access-Control-Allow-Headers"));

        // The page must be able to read why it was refused.
        using var stranger = await host.SendAsync(HttpMethod.Post, Route, ("Origin", Listed));
        Assert.Equal(["16"], stranger.Headers.GetValues("grpc-status"));
        Assert.Contains(
            "grpc-status", stranger.Headers.GetValues("Access-Control-Expose-Headers").Single(), StringComparison.Ordinal);

        var own = host.Server.HttpUrl?.GetLeftPart(UriPartial.Authority);
        foreach (var origin in new[]
        {
            Listed,
            own,
            "http://desk.example",
            "https://desk.example.other",
            "http://localhost:1",
            "null",
        })
        {
            using var response = await host.SendAsync(HttpMethod.Post, Route, ("Origin", origin), Authorization("admin"));
            Assert.Equal(origin == Listed || origin == own ? HttpStatusCode.OK : HttpStatusCode.Forbidden, response.StatusCode);
        }
    }

    [Theory]
    [InlineData("localhost", null, 200)]
    [InlineData("[::1]:80", "http://[::1]:80", 200)]
    [InlineData("other.example", null, 403)]
    [InlineData("other.example", "http://other.example", 403)]
    public async Task An_open_server_on_loopback_answers_to_no_other_sites_name(string name, string? origin, int status)
    {
        await using var host = await StartAsync(new ServerSettings());
        using var response = await host.SendAsync(HttpMethod.Get, "/metrics", ("Host", name), ("Origin", origin));
        Assert.Equal(status, (int)response.StatusCode);
    }

    [Theory]
    [InlineData("# none", "keys: there is no key")]
    [InlineData("hush-hush-hush-hush-hush", "keys, line 1: three words")]
    [InlineData("\ndesk hush-hush-hush-hush-hush read", "keys, line 2: the second word")]
    [InlineData("desk read hush", "at least 20")]
    [InlineData("desk read sha256:hush-hush-hush-hush", "64 hexadecimal")]
    [InlineData("a read hush-hush-hush-hush-hush\nb admin hush-hush-hush-hush-hush", "line 2: an earlier line")]
    public void A_wrong_key_file_is_refused_and_not_quoted(string text, string cause)
    {
        var message = Assert.Throws<InputException>(() => new ApiKeys(text, "keys")).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hush", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_key_may_be_stored_as_its_hash_which_is_itself_no_key()
    {
        // The SHA-256 of "abc", from FIPS 180.
        const string Hash = "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        var keys = new ApiKeys($"desk\tread,publish  {Hash}\r\n", "keys");
        Assert.Equal(new("desk", Rights.Read | Rights.Publish), keys.Find("abc"));
        Assert.Null(keys.Find(Hash));
    }

    private static string KeyOf(string? holder) => $"{holder}-0123456789-0123456789";

    private static (string, string?) Authorization(string? holder) =>
        ("Authorization", holder is null ? null : $"Bearer {KeyOf(holder)}");

    private static StatusCode? IfRefusal(StatusCode code) =>
        code is StatusCode.Unauthenticated or StatusCode.PermissionDenied ? code : null;

    /// <summary>One empty message is the same on the wire for every kind of method.</summary>
    private static async Task<StatusCode?> RefusalAsync(Hosted host, IMethod method, string? holder)
    {
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        using var call = host.Channel.CreateCallInvoker().AsyncServerStreamingCall<byte[], byte[]>(
            new(MethodType.ServerStreaming, method.ServiceName, method.Name, bytes, bytes), null, new(
                holder is null ? null : Bearer(KeyOf(holder))), []);
        try
        {
            await call.ResponseStream.MoveNext();
            return null;
        }
        catch (RpcException error)
        {
            return IfRefusal(error.StatusCode);
        }
    }
}
