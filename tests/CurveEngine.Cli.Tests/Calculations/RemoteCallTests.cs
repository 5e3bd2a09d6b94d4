using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Grpc.Core;

namespace CurveEngine.Cli.Tests;

/// <summary>What is different when a request comes over the network: its files, its limits and its errors.</summary>
public sealed partial class RemoteCallTests(RemoteCall remote) : IClassFixture<RemoteCall>
{
    private const string Bonds = "id,coupon,maturity,price\nA,4,2026-02-15,99.5\nB,4,2030-02-15,99\n";
    private const string Fit = "fit bonds.csv --date 2024-02-07 --method bootstrap";

    /// <summary>Each PATH is a file or a folder of the test's own that the server's process could read.</summary>
    [Theory]
    [InlineData("price PATH/bonds.csv --date 2024-02-07")]
    [InlineData("price - --date 2024-02-07")]
    [InlineData("fit PATH")]
    [InlineData("fit --config PATH/desk.jsonc")]
    [InlineData("fit --config outside.jsonc")]
    [InlineData($"{Fit} --holidays PATH/dates.csv")]
    [InlineData($"{Fit} --spread-over PATH/bonds.csv")]
    [InlineData("yield PATH/dates.csv --price 1 --date 2024-02-07")]
    [InlineData("gsec --inputs PATH/bonds.csv --date 2024-02-07")]
    [InlineData("risk held.csv --config inside.jsonc --mark PATH/desk.jsonc")]
    public void No_name_leads_to_a_file_on_the_server(string line)
    {
        static string Config(string quotes) =>
            JsonSerializer.Serialize(new { date = "2024-02-07", curves = new[] { new { method = "bootstrap", quotes } } });
        using var server = new TempFolder(
            ("bonds.csv", Bonds), ("dates.csv", "date\n2024-02-08\n"), ("desk.jsonc", Config("bonds.csv")));
        using var sent = new TempFolder(
            ("bonds.csv", Bonds), ("held.csv", "id,face\nA,100\n"), ("inside.jsonc", Config("./bonds.csv")),
            ("outside.jsonc", Config(server["bonds.csv"])));
        remote.AssertFails(
            StatusCode.InvalidArgument, "no file of that name was sent", line.Replace("PATH", $"{server}"), $"{sent}");
    }

    [Fact]
    public void No_field_names_a_folder_of_the_server()
    {
        remote.AssertFails(
            StatusCode.InvalidArgument, "there is no such folder", $"gsec {TestFiles.Sample("gsec")} --date 2025-06-13");
        Assert.DoesNotContain(
            V1.RunGsecRequest.Descriptor.Fields.InDeclarationOrder(), field => field.Name is "history" or "out");
    }

    [Theory]
    [InlineData("rate 5", "`compounding` is missing")]
    [InlineData("price", "FILE is missing")]
    [InlineData("rate NaN --compounding annual", "'NaN' is not a number")]
    [InlineData($"{Fit} --min-days -1", "`min_days`: '-1' is not a whole number")]
    [InlineData("price bonds.csv --date 2024-02-07 --rank", "`rank` needs `curve`")]
    [InlineData("compare bonds.csv --method svensson", "method does not apply to compare")]
    [InlineData("price bad.csv --date 2024-02-07 --strict", "`strict` allows none; bad.csv, line 4 (C): maturity")]
    [InlineData("price many.csv --date 2024-02-07", "5001 rows to price are more than the limit of 5000")]
    [InlineData("price long.csv --date 2024-02-07 --cash-flows", "cash flows are more than the limit of 200000")]
    [InlineData("fit many.csv --date 2024-02-07", "5001 quotes in a file are more than the limit of 5000")]
    [InlineData("fit some.csv --date 2024-02-07 --method bootstrap", "2001 instruments in curve 'us-treasury' are more than")]
    [InlineData("compare some.csv --date 2024-02-07", "more than the limit of 1000")]
    [InlineData("arbitrage some.csv --date 2024-02-07", "more than the limit of 1000")]
    [InlineData($"{Fit} --at GRID --forward-grid", "forwards are more than the limit of 20000")]
    [InlineData("gsec --securities s.csv --trades t.csv --rates r.csv --from 2020-01-01 --to 2025-06-13", "limit of 400")]
    public void A_wrong_or_too_large_request_is_refused_in_the_names_of_its_fields(string line, string cause)
    {
        static string Strips(int count) => "type,maturity,yield\n"
            + string.Concat(Enumerable.Range(0, count).Select(day => $"strip,{Date("2025-01-01").AddDays(day):O},4\n"));
        static string Sample(string name) => File.ReadAllText(TestFiles.Sample($"gsec/{name}.csv"));
        using var sent = new TempFolder(
            ("bonds.csv", Bonds), ("bad.csv", $"{Bonds}C,4,soon,99\n"), ("many.csv", Strips(5001)), ("some.csv", Strips(2001)),
            ("long.csv", "coupon,maturity,frequency,price\n" + string.Concat(Enumerable.Repeat("4,2074-02-15,12,99\n", 400))),
            ("s.csv", Sample("securities")), ("t.csv", Sample("trades")), ("r.csv", Sample("rates")));
        var grid = string.Join(',', Enumerable.Range(1, 300).Select(days => $"{days}D"));
        remote.AssertFails(StatusCode.InvalidArgument, cause, line.Replace("GRID", grid), $"{sent}");
    }

    [Fact]
    public void Quotes_that_give_no_curve_and_a_mark_with_no_journal_are_failed_preconditions()
    {
        using var sent = new TempFolder(("bonds.csv", Bonds));
        remote.AssertFails(StatusCode.FailedPrecondition, "too few quotes", "fit bonds.csv --date 2024-02-07", $"{sent}");
        remote.AssertFails(StatusCode.FailedPrecondition, "keeps no history", "price bonds.csv --at-mark close", $"{sent}");
    }

    [Fact]
    public void A_file_that_unpacks_past_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(Encoding.ASCII.GetBytes(Bonds + string.Concat(Enumerable.Repeat($"{new string(' ', 1 << 16)}\n", 257))));
        var request = new V1.RunPriceRequest
        {
            File = "big.csv",
            Files = { new V1.SentFile { Name = "big.csv", Content = ByteString.CopyFrom(packed.ToArray()) } },
        };
        var refusal = Assert.Throws<RpcException>(() => remote.Client.RunPrice(request));
        Assert.Contains("limit of 16,777,216 bytes", refusal.Status.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_setting_that_only_a_server_reads_is_named_as_it_may_be_a_mistake()
    {
        using var sent = new TempFolder(
            ("bonds.csv", Bonds),
            ("in/desk.jsonc", """
                { "date": "2024-02-07", "setle": "2024-02-09", "curves": [{ "method": "bootstrap", "quotes": "../bonds.csv" }] }
                """));
        var fit = Assert.IsType<V1.RunFitResponse>(remote.Run("fit --config in/desk.jsonc", $"{sent}"));
        Assert.Equal(["in/desk.jsonc: these settings are not read here: setle"], fit.Remarks.Warnings);
    }

    [Fact]
    public async Task Plain_http_takes_a_files_text_and_gives_json_or_csv()
    {
        var address = new Uri(WebAddress().Match(remote.ServerMessages).Groups[1].Value);
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        var rate = await web.GetStringAsync(new Uri("/v1/RunRate?pct=10&compounding=annual&years=2", UriKind.Relative));
        Assert.Equal(1.21, JsonElement.Parse(rate).Number("growth"), 1e-12);

        // The file is longer than any other text may be.
        var text = $"id,coupon,maturity,price,remark\nA,4,2026-02-15,100,{new string('x', 2000)}\n";
        var body = new { file = "a.csv", input = new { settle = "2024-02-15" }, files = new[] { new { name = "a.csv", text } } };
        using var content = new StringContent(JsonSerializer.Serialize(body), Encoding.UTF8, "application/json");
        using var priced = await web.PostAsync(new Uri("/v1/RunPrice?format=csv", UriKind.Relative), content);
        Assert.Equal(HttpStatusCode.OK, priced.StatusCode);
        var lines = (await priced.Content.ReadAsStringAsync()).Split('\n');
        var cell = lines[1].Split(',')[Array.IndexOf(lines[0].Split(','), "yield_pct")];
        Assert.Equal(4, double.Parse(cell, provider: null), 1e-9);
    }

    [Fact]
    public async Task A_servers_own_mark_serves_a_call_as_it_does_the_command()
    {
        using var folder = new TempFolder().WithSamples();
        await using var server = await Serve.StartAsync("--config", folder["samples/desk.jsonc"], "--data", folder["journal"]);
        Run.Json($"mark close --create --server {server}");
        var printed = Run.Json($"risk {{}} --at-mark close --server {server}", folder["samples/desk-positions.csv"]);

        using var channel = RemoteCall.ChannelTo($"{server}");
        var positions = new V1.SentFile { Name = "p", Text = await File.ReadAllTextAsync(folder["samples/desk-positions.csv"]) };
        var risk = await new V1.CalculationService.CalculationServiceClient(channel)
            .RunRiskAsync(new() { Positions = "p", AtMark = "close", Files = { positions } });
        Assert.Equal((printed.Number("pv"), printed.Number("delta_per_bp"), true), (risk.Pv, risk.DeltaPerBp, risk.Complete));
    }

    [GeneratedRegex(@"gRPC-Web on (\S+)")]
    private static partial Regex WebAddress();
}
