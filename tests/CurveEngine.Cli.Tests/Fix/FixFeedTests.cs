using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using CurveEngine.Client;
using CurveEngine.Instruments;
using Grpc.Net.Client;
using QuickFix.Fields;

namespace CurveEngine.Cli.Tests;

/// <summary><c>serve</c> with a config, against a real acceptor.</summary>
public sealed class FixFeedTests
{
    private const string Curves = """
        "date": "2025-01-15", "no_guard": true, "curves": [
          { "name": "sofr", "market": "usd-sofr", "sources": ["venue"], "quotes": [
            { "id": "S2", "type": "ois", "maturity": "2Y" }, { "id": "S5", "type": "ois", "maturity": "5Y" }] },
          { "name": "bonds", "method": "bootstrap", "quotes": [{ "id": "B10", "coupon": 4, "maturity": "2034-11-15" }] }]
        """;

    [Fact]
    public async Task Snapshots_and_refreshes_make_the_curve_and_a_stop_logs_out()
    {
        using var venue = new Venue();
        using var config = Config(venue, """ "symbols": { "B10": "91282CLW9" }, "yield_unit": "fraction" """);
        await using (var server = await Serve.StartAsync("--config", config))
        {
            var (id, request) = await venue.RequestAsync("S2");
            Assert.Equal((1, 1, 3), (request.GetInt(Tags.MarketDepth), request.GetInt(Tags.MDUpdateType), request.GetInt(267)));
            Assert.Equal("Y", request.GetString(Tags.AggregatedBook));
            await venue.RequestAsync("91282CLW9");
            venue.Send("W", $"262={id}|55=S2", "269=0|270=4.10|271=5|9001=x", "269=1|270=4.12");
            venue.Send("W", "55=S5", "269=2|270=4.3");
            venue.Send("W", "55=91282CLW9", "269=0|270=96.5", "269=1|270=96.75");
            await BookAsync(server, "B10", new(QuoteKind.Price, null, 96.5, 96.75));
            Run.Json("watch sofr --server {} --count 1 --at 2Y,5Y", server).AssertColumn("points", "par_pct", [4.11, 4.3], 1e-9);

            venue.Send("X", "", "279=1|269=1|278=a|55=S2|270=4.14", "279=2|269=0|55=91282CLW9");
            await BookAsync(server, "S2", new(QuoteKind.Rate, null, 4.10, 4.14));
            await BookAsync(server, "B10", new(QuoteKind.Price, null, null, 96.75));
            venue.Send("X", "", "279=2|278=a", "279=0|269=0|55=91282CLW9|236=0.0625", "279=0|269=1|236=0.03125");
            await BookAsync(server, "S2", new(QuoteKind.Rate, null, 4.10, null));
            await BookAsync(server, "B10", new(QuoteKind.Yield, null, 6.25, 3.125));
            venue.Send("W", "55=S5|268=0");
            await BookAsync(server, "S5", null);
            Assert.DoesNotContain("warning: fix", server.Messages, StringComparison.Ordinal);
        }

        await Venue.UntilAsync(() => !venue.IsLoggedOn);
    }

    [Fact]
    public async Task Subscriptions_follow_the_definitions_and_are_made_again_on_every_connection()
    {
        using var venue = new Venue();
        using var config = Config(venue, """ "curves": ["sofr"], "security_id_source": "8", "entries": "quotes", "depth": 0 """);
        await using var server = await Serve.StartAsync("--config", config);
        var request = (await venue.RequestAsync("S2")).Message;
        Assert.Equal(("8", 2), (request.GetGroup(1, Tags.NoRelatedSym).GetString(Tags.SecurityIDSource), request.GetInt(267)));

        using var channel = GrpcChannel.ForAddress($"{server}");
        await new V1.MarketDataService.MarketDataServiceClient(channel).DefineInstrumentsAsync(
            new() { Instruments = { new Instrument("SR3#2", InstrumentType.Future).ToMessage() }, JoinCurves = { "sofr" } });
        await Venue.UntilAsync(() => venue.Symbols.Count() == 3);
        var future = Assert.Single(venue.Symbols.Except(["S2", "S5"]));
        Assert.Matches("^SR3[HM]25$", future);
        venue.Send("W", $"48={future}|55=other", "269=0|270=95.7", "269=1|270=95.8");
        await BookAsync(server, "SR3#2", new(QuoteKind.Price, null, 95.7, 95.8));

        // A side of the old connection must not meet one of the new.
        venue.Session.Disconnect("a cut line");
        await venue.RequestAsync(future, 2);
        venue.Send("X", "", $"279=0|269=1|48={future}|270=95.9");
        await BookAsync(server, "SR3#2", new(QuoteKind.Price, null, null, 95.9));

        venue.Session.NextSenderMsgSeqNum += 3;
        venue.Send("X", "", $"279=0|269=0|48={future}|270=95");
        var (id, _) = await venue.RequestAsync("S5", 3);
        await SaysAsync(server, "a message was lost");

        await new V1.CurveService.CurveServiceClient(channel).DeleteCurveAsync(new() { Name = "sofr" });
        Assert.Equal(id, (await venue.RequestAsync("S5", action: '2')).Id);
        Assert.DoesNotContain("B10", venue.Symbols);
    }

    [Fact]
    public async Task Requests_carry_the_settings_old_trades_are_dropped_and_the_metrics_count_the_ticks()
    {
        using var venue = new Venue();
        using var config = Config(venue, """
            "aggregated_book": false, "max_trade_age_seconds": 7200, "symbols": { "S5": "FIVE" },
            "symbol_tags": { "S2": { "207": "XCME", "167": "FUT", "200": 202503 }, "FIVE": { "207": "XCBT" } }
            """);
        await using var server = await Serve.StartAsync("--config", config);
        var request = (await venue.RequestAsync("S2")).Message;
        var (two, five) = (request.GetGroup(1, Tags.NoRelatedSym), (await venue.RequestAsync("FIVE")).Message);
        Assert.Equal(
            ["N", "FUT", "202503", "XCME", "XCBT"],
            [
                request.GetString(Tags.AggregatedBook), two.GetString(167), two.GetString(200), two.GetString(207),
                five.GetGroup(1, Tags.NoRelatedSym).GetString(207),
            ]);

        static string Ago(int hours) =>
            FormattableString.Invariant($"{DateTime.UtcNow.AddHours(-hours):'272='yyyyMMdd'|273='HH:mm:ss}");
        venue.Send("W", "55=FIVE", $"269=2|270=4.5|{Ago(3)}");
        venue.Send("W", "55=S2", $"269=2|270=4|{Ago(1)}");
        await BookAsync(server, "S2", Quote.Rate(4));
        Assert.DoesNotContain("S5", Run.Of("book --server {}", server).Out, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", server.Messages, StringComparison.Ordinal);

        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var page = new Uri($"{server.HttpUrl}/metrics");
        await NatsCluster.UntilAsync("the tick is counted", async () =>
            (await web.GetStringAsync(page)).Contains("ticks_total{outcome=\"accepted\"} 1\n", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Bad_messages_and_rejects_are_logged_and_the_feed_goes_on()
    {
        using var venue = new Venue();
        using var config = Config(venue);
        await using var server = await Serve.StartAsync("--config", config);
        var (id, _) = await venue.RequestAsync("B10");
        await venue.RequestAsync("S2");
        venue.Send("W", "55=B10", "269=0|270=96", "269=1|270=97");
        venue.Send("X", "", "279=1|269=0|55=S2|270=4,1");
        await SaysAsync(server, "'S2': MDEntryPx (270) '4,1' is not a number; subscribing again");
        await venue.RequestAsync("S2", 2);

        venue.Send("W", "55=nobody", "269=0|270=1");
        venue.Send("D", "11=order|58=");
        venue.Send("X", "", "279=1|269=0|55=B10|270=98");
        await SaysAsync(server, "tick of 'B10' refused: crossed quote");
        await BookAsync(server, "B10", new(QuoteKind.Price, null, 96, 97));
        venue.Send("Y", $"262={id}|281=3");
        await SaysAsync(server, "the venue rejects 'B10': insufficient permissions");
        await BookAsync(server, "B10", null);
        Assert.Single(server.Messages.Split('\n'), line => line.Contains("logged on", StringComparison.Ordinal));

        venue.Session.Send("8=FIX.4.4|9=5|35=X|10=000|".Replace('|', '\u0001'));
        await SaysAsync(server, "a message is garbled");
        await venue.RequestAsync("S2", 3);
        venue.Send("W", "55=S2", "269=2|270=4.2");
        await BookAsync(server, "S2", Quote.Rate(4.2));
    }

    [Fact]
    public async Task The_password_is_sent_and_never_logged()
    {
        using var venue = new Venue { Credentials = "desk:another" };
        using var password = new TempFile("s3cret word\n", "password");
        using var config = Config(venue, $""" "username": "desk", "password_file": {Json(password)} """);
        await using var server = await Serve.StartAsync("--config", config);
        await SaysAsync(server, "the venue refused the logon: Rejected Logon Attempt: *** is the wrong password");
        venue.Credentials = "desk:s3cret word";
        await venue.RequestAsync("S2");
        venue.Send("W", "55=S2", "269=2|270=4.2");
        await BookAsync(server, "S2", Quote.Rate(4.2));
        Assert.DoesNotContain("s3cret", server.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Tls_trusts_only_the_given_root_and_the_right_name()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=venue", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using TempFile pem = new($"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"),
            pfx = new("", "venue.pfx");
        await File.WriteAllBytesAsync($"{pfx}", certificate.Export(X509ContentType.Pkcs12));
        using var venue = new Venue(("SSLEnable", "Y"), ("SSLCertificate", $"{pfx}"), ("SSLValidateCertificates", "N"));

        var trusting = $""" "tls": true, "ca_file": {Json(pem)}, "tls_cert": {Json(pem)} """;
        foreach (var (settings, host, line) in new[]
        {
            (""" "tls": true """, "127.0.0.1", "UntrustedRoot"),
            (trusting, "localhost", "NameMismatch"),
            (trusting, "127.0.0.1", "logged on"),
        })
        {
            using var config = Config(venue, settings, host);
            await using var server = await Serve.StartAsync("--config", config);
            await SaysAsync(server, line);
        }
    }

    [Theory]
    [InlineData("\"fix\": {}", "fix must be a list")]
    [InlineData("\"fix\": [{ \"host\": \"localhost\", \"port\": 1 }]", "line 1: sender_comp_id is missing")]
    [InlineData("\"fix\": [{\n\"hots\": 1 }]", "line 2: there is no setting 'hots'")]
    [InlineData("\"fix\": [{ \"host\": \"localhost:1\" }]", "with no port")]
    [InlineData("\"fix\": [{ FEED, \"password\": \"s3cret\" }]", "there is no setting 'password'")]
    [InlineData("\"fix\": [{ FEED, \"password_env\": \"s3cret\" }]", "password_env names an environment variable that is not")]
    [InlineData("\"fix\": [{ FEED, \"password_file\": \"s3cret\" }]", "password_file: there is no such file")]
    [InlineData("\"fix\": [{ FEED, \"ca_file\": \"ca.pem\" }]", "ca_file needs tls")]
    [InlineData("\"fix\": [{ FEED,\n\"quoted_as\": { \"bill\": \"discount\" } }]", "line 2: quoted_as: the value 'discount'")]
    [InlineData("\"fix\": [{ FEED, \"symbols\": { \"a\": \"X\",\n\"b\": \"X\" } }]", "line 2: 'a' and 'b' both have")]
    [InlineData("\"fix\": [{ FEED, \"username\": \"a\\u0001b\" }]", "no control character")]
    [InlineData("\"fix\": [{ FEED, \"aggregated_book\": \"Y\" }]", "aggregated_book must be true or false")]
    [InlineData("\"fix\": [{ FEED, \"max_trade_age_seconds\": -1 }]", "max_trade_age_seconds")]
    [InlineData("\"fix\": [{ FEED, \"symbol_tags\": { \"a\": \"FUT\" } }]", "symbol_tags must be an object")]
    [InlineData("\"fix\": [{ FEED, \"symbol_tags\": { \"a\": {\n\"type\": 1 } } }]", "line 2: symbol_tags: 'type' is no tag's")]
    [InlineData("\"fix\": [{ FEED, \"symbol_tags\": { \"a\": { \"35\": \"D\" } } }]", "the feed sets that tag itself")]
    [InlineData("\"fix\": [{ FEED, \"symbol_tags\": { \"a\": { \"167\": [] } } }]", "tag 167 must be one Latin-1 text")]
    [InlineData("\"fix\": [{ FEED }, { FEED }]", "two feeds are named 'fix'")]
    public void A_mistake_in_the_config_is_named(string text, string message)
    {
        const string Feed = """ "host": "localhost", "port": 1, "sender_comp_id": "A", "target_comp_id": "B" """;
        using var config = new TempFile($"{{ {text.Replace("FEED", Feed, StringComparison.Ordinal)} }}", "desk.json");

        // A server that took the config would stop before it connects.
        var run = Run.Of("serve --port 0 --http-port 0 --clock pinned --config {}", config);
        run.AssertFails(2, message);
        Assert.DoesNotContain("s3cret", run.Error, StringComparison.Ordinal);
    }

    private static string Json(object path) => JsonSerializer.Serialize($"{path}");

    private static TempFile Config(Venue venue, string more = "", string host = "127.0.0.1") =>
        new($$"""{ {{Curves}}, "fix": [{ "name": "venue", "host": "{{host}}", {{venue.Settings}}, {{more}} }] }""", "desk.json");

    private static Task SaysAsync(Serve server, string text) => Venue.UntilAsync(
        () => server.Messages.Contains(text, StringComparison.Ordinal), () => $"no '{text}' in: {server.Messages}");

    private static async Task BookAsync(Serve server, string id, Quote? expected)
    {
        using var channel = GrpcChannel.ForAddress($"{server}");
        var (client, last) = (new V1.MarketDataService.MarketDataServiceClient(channel), (V1.SourceTick?)null);
        await Venue.UntilAsync(
            () => (last = client.GetBook(new()).Entries.FirstOrDefault(entry => entry.Id == id)?.Latest[0]) is { Source: "venue" }
                && last.Tick.ToQuote() == expected,
            () => $"{id} is {last}, not {expected}: {server.Messages}");
    }
}
