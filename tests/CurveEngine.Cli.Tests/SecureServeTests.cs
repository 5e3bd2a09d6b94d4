using System.Text.Json;
using CurveEngine.Cli.Config;
using CurveEngine.Cli.Serving;

namespace CurveEngine.Cli.Tests;

public sealed class SecureServeTests
{
    private static readonly string Desk = TestFiles.Sample("desk.jsonc");

    [Fact]
    public async Task With_tls_and_keys_each_client_does_what_its_token_allows()
    {
        using Credentials own = new(), other = new();
        await using var server = await Serve.StartAsync(["--config", Desk, .. own.ServeFlags]);
        Assert.StartsWith("https://", $"{server}", StringComparison.Ordinal);
        Run As(string line, object token) =>
            Run.Of($"{line} --server {{}} --ca-file {{}} --token-file {{}}", server, own["ca.pem"], token);
        using var ticks = new TempFile("time,id,price\n2025-01-15 09:00:08,UST2Y-2026-12,99.76\n");

        Assert.Equal(0, As($"publish {ticks}", own["feed.token"]).Code);
        Assert.Equal(0, As("watch usd-sofr --count 1", own["desk.token"]).Code);
        Run[] refused =
        [
            As($"publish {ticks}", own["desk.token"]),
            As("watch usd-sofr", own["feed.token"]),
            As("portfolio desk --delete", own["desk.token"]),
            As("book", other["desk.token"]),
            Run.Of("book --server {} --ca-file {}", server, own["ca.pem"]),
            As("book", own.DeskKey),
            As("book", own["keys.txt"]),
            Run.Of("book --server {} {}", server, $"--token={own.DeskKey}"),
        ];
        string[] causes =
        [
            "Publish takes the publish right", "Subscribe takes the read right", "DeletePortfolio takes the admin right",
            "the token is not valid",
            "asks for a token", "--token-file: there is no such file", "one token is expected", "there is no flag --token.",
        ];
        Assert.All(refused.Zip(causes), pair => pair.First.AssertFails(2, pair.Second));
        Assert.All(
            [server.Messages, .. refused.Select(run => run.Error)],
            text => Assert.DoesNotContain(own.DeskKey, text, StringComparison.Ordinal));

        Run.Of("book --server {}", server).AssertFails(3, "--ca-file");
        Run.Of("book --server {} --ca-file {}", server, other["ca.pem"]).AssertFails(3, "certificate");
        Run.Of("book --server {}", new Uri($"{server}").Authority).AssertFails(3, "https://");
    }

    [Fact]
    public async Task A_config_sets_access_and_a_json_log_in_which_text_stays_text()
    {
        using var own = new Credentials();
        File.WriteAllText(own["odd\u001b[2J.csv"], "type,maturity,rate\nois,1Y,4\nois,2Y,4\nois,soon,4\n");
        File.WriteAllText(own["serve.jsonc"], """
            { "date": "2025-01-15", "log_format": "json", "tls_cert": "server.p12", "api_keys": "keys.txt",
              "allow_origin": ["https://desk.example"],
              "curves": [{ "name": "sofr", "market": "usd-sofr", "quotes": "odd\u001b[2J.csv" }] }
            """);
        await using var server = await Serve.StartAsync("--config", own["serve.jsonc"]);
        Run.Of("portfolio x --delete --server {} --ca-file {} --token-file {}", server, own["ca.pem"], own["desk.token"])
            .AssertFails(2, "admin");

        var lines = server.Messages.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
            .ToArray();
        Assert.DoesNotContain('\u001b', server.Messages);
        Assert.Contains(lines, line => line.Text("level") == "warning" && $"{line.Text("message")}".Contains(
            "odd\u001b[2J", StringComparison.Ordinal));
        var refusal = Assert.Single(lines, line => line.Text("event") == "Refused").GetProperty("fields");
        Assert.Equal(("DeletePortfolio", "desk"), (refusal.Text("route"), refusal.Text("caller")));
    }

    [Theory]
    [InlineData("--listen 0.0.0.0 --api-keys @keys.txt", "without TLS,")]
    [InlineData("--listen 0.0.0.0 --tls-cert @server.p12", "without tokens,")]
    [InlineData("--tls-cert @server.pem", "--tls-key gives a key")]
    [InlineData("--tls-cert @ca.pem --tls-key @server.key", "no certificate with its private key")]
    [InlineData("--tls-key @server.key", "--tls-key needs --tls-cert")]
    [InlineData("--api-keys @desk.token", "desk.token, line 1: three words")]
    [InlineData("--jwt-audience curves", "need --jwt-authority or --jwt-key")]
    [InlineData("--jwt-key @ca.pem --jwt-audience curves", "needs --jwt-issuer")]
    [InlineData("--jwt-key @ca.pem --jwt-issuer sso", "need --jwt-audience")]
    [InlineData("--allow-origin *", "an origin is a scheme")]
    [InlineData("--log-format json --config @none", "\"level\":\"error\"")]
    public void Half_a_setting_starts_no_server(string flags, string cause)
    {
        using var own = new Credentials();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var words = flags.Split(' ');
        var line = $"serve --port 0 --http-port 0 {string.Join(' ', words.Select(word => word[0] == '@' ? "{}" : word))}";
        Run.Of(line, [.. words.Where(word => word[0] == '@').Select(word => own[word[1..]])], null, null, patience.Token)
            .AssertFails(2, cause);
    }

    [Fact]
    public void Neither_a_token_nor_an_authoritys_keys_cross_a_network_in_the_clear()
    {
        // The flags are only read here. Nothing connects.
        using var own = new Credentials();
        FieldSet client = new(), serve = new();
        var flags = new ServerFlags(client);
        FieldValues Values(FieldSet fields, params (string Key, string Text)[] given)
        {
            var values = new FieldValues();
            foreach (var (key, text) in given)
                values.Parse(fields.Fields.Single(field => field.Key == key), [text]);
            return values;
        }

        ServerAccess Read(string insecure) => flags.Read(new(
            Values(client, ("token_file", own["desk.token"]), ("server", "far.invalid:1"), ("insecure", insecure)),
            new(TextWriter.Null, TextWriter.Null),
            default));
        Assert.Contains(
            "unencrypted",
            Assert.Throws<InputException>(() => Read(insecure: "false")).Message,
            StringComparison.Ordinal);
        Assert.Equal(own.DeskKey, Read(insecure: "true").Options.Token);

        _ = new AccessFlags(serve);
        Assert.Throws<InputException>(() => Values(serve, ("jwt_authority", "http://far.invalid")));
        Assert.Contains(serve.Fields, Values(serve, ("jwt_authority", "https://far.invalid")).Has);
    }
}
