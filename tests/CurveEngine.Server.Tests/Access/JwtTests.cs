using System.Buffers.Text;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Reflection.V1Alpha;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

/// <summary>The tokens are put together by RFC 7515, with none of the library that checks them.</summary>
public sealed class JwtTests
{
    private const string Issuer = "test-issuer";
    private const string Secret = "a-shared-secret-of-more-than-32-characters";

    private static readonly RSA Rsa = RSA.Create(2048);

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeSeconds();

    private static string KeySet => KeySetOf(Rsa);

    [Fact]
    public async Task Each_form_of_key_checks_its_own_tokens_alone()
    {
        using var curve = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        string[] tokens = [Token(), Token("ES256", data => curve.SignData(data, HashAlgorithmName.SHA256), []), Hmac(Secret)];
        (string Key, int Own)[] cases =
        [
            (Rsa.ExportSubjectPublicKeyInfoPem(), 0), (KeySet, 0), (curve.ExportSubjectPublicKeyInfoPem(), 1), ($"{Secret}\n", 2),
        ];
        foreach (var (key, own) in cases)
        {
            await using var host = await StartAsync(With(key), Sofr);
            Assert.Equal("sofr", (await GetAsync(host, tokens[own])).Curve.Name);
            foreach (var other in tokens.Except([tokens[own]]).Append(Hmac(key + "x")).Append(Token("none", _ => [], [])))
                await AssertFailsAsync(StatusCode.Unauthenticated, "the token is not", () => GetAsync(host, other));
        }
    }

    [Fact]
    public void A_public_key_never_passes_for_a_shared_secret()
    {
        using var curve = ECDsa.Create(ECCurve.NamedCurves.nistP521);
        byte[][] keys = [Rsa.ExportSubjectPublicKeyInfo(), Rsa.ExportRSAPublicKey(), curve.ExportSubjectPublicKeyInfo()];
        var bodies = keys.SelectMany(key => new[] { Convert.ToBase64String(key), Base64Url.EncodeToString(key) });
        string[] wrong = ["hush", .. bodies, $"ssh-rsa {Secret}", "{ hush", "-----BEGIN hush"];
        Assert.All(wrong, text =>
            Assert.DoesNotContain(
                "hush", Assert.Throws<InputException>(() => JwtKeys.Read(text, "key")).Message, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_token_is_refused_for_its_times_audience_issuer_or_rights()
    {
        var publicKey = Rsa.ExportSubjectPublicKeyInfoPem();
        await using var host = await StartAsync(With(publicKey), Sofr);
        (string Token, string Cause)[] refused =
        [
            (Token(("exp", Now - 1)), "has expired"), (Token(("exp", Now - 1000)), "has expired"),
            (Token(("exp", null)), "no expiry"),
            (Token(("nbf", Now + 300)), "not valid yet"), (Token(("aud", "mail")), "another audience"),
            (Token(("aud", null)), "another audience"),
            (Token(("iss", "other")), "another issuer"), (Hmac(publicKey), "not signed"), ("a.b.c", "not valid"),
            ("..", "not valid"),
        ];
        foreach (var (token, cause) in refused)
            await AssertFailsAsync(StatusCode.Unauthenticated, cause, () => GetAsync(host, token));
        await AssertFailsAsync(
            StatusCode.PermissionDenied, "the read right", () => GetAsync(host, Token(("scope", "publish reader"))));
        await host.Curves.DeleteCurveAsync(
            new() { Name = "sofr" }, Bearer(Token(("roles", new JsonArray("staff", "admin")), ("sub", null))));
        Assert.DoesNotContain("eyJ", host.LogText, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Streams_end_when_their_token_expires_and_others_go_on()
    {
        var clock = new ManualClock();
        await using var host = await StartAsync(With(KeySet) with { Clock = clock }, Sofr);
        using var lasting = host.Curves.Subscribe(new() { Curves = { "sofr" } }, Bearer(Token(("exp", Now + 100_000_000))));
        await NextAsync(lasting);

        var expiry = clock.GetUtcNow().ToUnixTimeSeconds() + 3600;
        var brief = Bearer(Token(("exp", expiry), ("scope", "read publish")));
        using var updates = host.Curves.Subscribe(new() { Curves = { "sofr" } }, brief, DateTime.UtcNow.AddMinutes(10));
        using var feed = host.MarketData.Publish(brief, DateTime.UtcNow.AddMinutes(10));
        using var reflection = new ServerReflection.ServerReflectionClient(host.Channel)
            .ServerReflectionInfo(brief, DateTime.UtcNow.AddMinutes(10));
        await NextAsync(updates);
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        Assert.True(await reflection.ResponseStream.MoveNext());
        clock.Advance(TimeSpan.FromSeconds(3599));
        await feed.RequestStream.WriteAsync(new());
        Assert.True(await feed.ResponseStream.MoveNext());

        clock.Advance(TimeSpan.FromSeconds(1));
        await AssertFailsAsync(StatusCode.Unauthenticated, "expired", () => updates.ResponseStream.MoveNext());
        await AssertFailsAsync(StatusCode.Unauthenticated, "expired", () => feed.ResponseStream.MoveNext());
        clock.Advance(TimeSpan.FromSeconds(2));
        var cutOff = await Assert.ThrowsAsync<RpcException>(() => reflection.ResponseStream.MoveNext());
        Assert.NotEqual(StatusCode.DeadlineExceeded, cutOff.StatusCode);

        await host.Engine.SubmitAsync(new Live.TickBatch([new("S5", Instruments.Quote.Yield(3))]), default);
        Assert.Equal(5UL, (await NextAsync(lasting)).Curves[0].TicksTotal);
    }

    [Fact]
    public async Task An_authority_gives_the_issuer_and_the_keys_once_it_is_up_and_may_change_them()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var authority = builder.Build();
        var (isUp, keys, fetches) = (false, KeySet, 0);
        authority.Run(context => context.Response.WriteAsync(context.Request.Path.Value switch
        {
            "/realm/.well-known/openid-configuration" when isUp =>
                JsonSerializer.Serialize(new { issuer = Issuer, jwks_uri = $"{authority.Urls.Single()}/keys" }),
            "/keys" when Interlocked.Increment(ref fetches) > 0 => keys,
            _ => "down for maintenance",
        }));
        await authority.StartAsync();

        await using var host = await StartAsync(
            new ServerSettings { Jwt = new("curves") { Authority = new($"{authority.Urls.Single()}/realm") } }, Sofr);
        await AssertFailsAsync(StatusCode.Unavailable, "authority's keys", () => GetAsync(host, Token()));
        host.ExpectWarning("cannot get the sign-on authority's keys");
        isUp = true;
        Assert.Equal("sofr", (await GetAsync(host, Token())).Curve.Name);
        await AssertFailsAsync(StatusCode.Unauthenticated, "another issuer", () => GetAsync(host, Token(("iss", "other"))));
        await AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, Hmac(Secret)));

        // The keys have just been fetched, and the first token of each new one still works.
        using RSA second = RSA.Create(2048), third = RSA.Create(2048);
        foreach (var key in new[] { second, third })
        {
            keys = KeySetOf(key);
            Assert.Equal("sofr", (await GetAsync(host, SignedBy(key))).Curve.Name);
        }

        var (before, clock, withdrawn) = (fetches, Stopwatch.StartNew(), SignedBy(second));
        await Task.WhenAll(Enumerable.Range(0, 50).Select(_ =>
            AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, withdrawn))));
        Assert.InRange(fetches - before, 1, 2 + clock.Elapsed.TotalSeconds);

        isUp = false;
        await AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, withdrawn));
        host.ExpectWarning("cannot get the sign-on authority's keys");
        Assert.Equal("sofr", (await GetAsync(host, SignedBy(third))).Curve.Name);
    }

    [Fact]
    public async Task A_changed_key_file_takes_effect_and_a_spoilt_one_leaves_the_last_good_keys()
    {
        var path = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(path, KeySet);
            var jwt = new JwtSettings("curves") { Issuer = Issuer, Keys = JwtKeys.Read(KeySet, path), KeyFile = path };
            await using var host = await StartAsync(new ServerSettings { Jwt = jwt }, Sofr);
            await GetAsync(host, Token());
            await File.WriteAllTextAsync(path, Secret);
            Assert.Equal("sofr", (await GetAsync(host, Hmac(Secret))).Curve.Name);
            await AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, Token()));

            await File.WriteAllTextAsync(path, "hush");
            await AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, Hmac($"{Secret}2")));
            Assert.Equal("sofr", (await GetAsync(host, Hmac(Secret))).Curve.Name);
            host.ExpectWarning("the last good JWT keys stay in use");
            Assert.DoesNotContain("hush", host.LogText, StringComparison.Ordinal);

            // A withdrawn key stops working though no token of the new one comes.
            await File.WriteAllTextAsync(path, KeySet);
            await Task.Delay(TimeSpan.FromSeconds(1.1));
            await AssertFailsAsync(StatusCode.Unauthenticated, "not signed", () => GetAsync(host, Hmac(Secret)));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("realm_access.roles", "Read")]
    [InlineData("resource_access.curves.roles", "Publish")]
    [InlineData("resource_access.curves.example.com.roles", "Admin")]
    [InlineData("https://example.com/roles", "Read, Publish")]
    [InlineData("resource_access", "None")]
    [InlineData("realm_access.roles.read", "None")]
    [InlineData("roles", "None")]
    public async Task Rights_are_read_at_a_dotted_path_and_nowhere_else(string path, string rights)
    {
        static JsonObject Roles(string role) => new() { ["roles"] = new JsonArray("offline_access", role) };
        var token = Token(
            ("realm_access", Roles("read")),
            ("resource_access", new JsonObject { ["curves"] = Roles("publish"), ["curves.example.com"] = Roles("admin") }),
            ("https://example.com/roles", "read publish"));
        using var checker = new JwtChecker(
            new("curves") { Issuer = Issuer, Keys = JwtKeys.Read(KeySet, "key"), RightsClaims = [path] }, NullLogger.Instance);
        Assert.Equal(rights, $"{(await checker.CheckAsync(token, default)).Rights}");
    }

    private static string KeySetOf(RSA key) => JsonSerializer.Serialize(new
    {
        keys = new[]
        {
            new { kty = "RSA", use = "sig", e = "AQAB", n = Base64Url.EncodeToString(key.ExportParameters(false).Modulus) },
        },
    });

    private static ServerSettings With(string key) =>
        new() { Jwt = new("curves") { Issuer = Issuer, Keys = JwtKeys.Read(key, "key") } };

    private static Task<V1.GetCurveResponse> GetAsync(Hosted host, string token) =>
        host.Curves.GetCurveAsync(new() { Name = "sofr" }, Bearer(token)).ResponseAsync;

    private static string Hmac(string secret) =>
        Token("HS256", data => HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), data), []);

    private static string Token(params (string, JsonNode?)[] changes) => SignedBy(Rsa, changes);

    private static string SignedBy(RSA key, params (string, JsonNode?)[] changes) =>
        Token("RS256", data => key.SignData(data, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1), changes);

    private static string Token(string algorithm, Func<byte[], byte[]> sign, (string Name, JsonNode? Value)[] changes)
    {
        var claims = new JsonObject
        {
            ["iss"] = Issuer,
            ["aud"] = "curves",
            ["sub"] = "trader",
            ["exp"] = Now + 600,
            ["scope"] = "openid read",
        };
        foreach (var (name, value) in changes)
        {
            claims.Remove(name);
            if (value is not null)
                claims[name] = value;
        }

        static string Part(JsonObject json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json.ToJsonString()));
        var signed = $"{Part(new() { ["alg"] = algorithm })}.{Part(claims)}";
        return $"{signed}.{Base64Url.EncodeToString(sign(Encoding.ASCII.GetBytes(signed)))}";
    }
}
