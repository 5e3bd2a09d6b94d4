using System.Globalization;
using System.Text;
using Google.Protobuf;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using JsonParser = Google.Protobuf.JsonParser;

namespace CurveEngine.Server.Tests;

public sealed class PlainCallTests
{
    [Fact]
    public async Task Json_is_the_grpc_answer_to_the_bit_with_the_protos_names()
    {
        await using var host = await Hosted.StartAsync(Sofr, Treasury);
        var asked =
            new V1.GetCurveRequest { Name = "bonds", Options = new() { At = { "2Y", "2031-05-15", "9Y" }, Instruments = true } };
        var expected = await host.Curves.GetCurveAsync(asked);
        var got = await CallAsync(host, "GetCurve?name=bonds&at=2Y,2031-05-15&at=9Y&options.instruments=true");
        Assert.Contains("\"discount_factor\"", got.Text, StringComparison.Ordinal);
        Assert.Equal(expected, V1.GetCurveResponse.Parser.ParseJson(got.Text));
        Assert.Equal(got, await CallAsync(host, "GetCurve", $"{asked}"));
    }

    [Fact]
    public async Task Csv_rows_say_whose_they_are_and_whether_they_can_be_trusted()
    {
        await using var host = await Hosted.StartAsync(Sofr, Treasury);
        await host.HoldAsync(("B10", 1e6), ("nobody", 1));
        var curve = (await host.Curves.GetCurveAsync(new() { Name = "sofr", Options = new() { At = { "5Y" } } })).Curve;
        var point = Assert.Single(await TableAsync(host, "GetCurve?name=sofr&at=5Y"));
        Assert.Equal(
            ("sofr", "live", "2022-03-10", ""), (point["curve"], point["status"], point["curve_date"], point["par_pct"]));
        Assert.Equal(curve.Points[0].DiscountFactor, Number(point["discount_factor"]));
        Assert.EndsWith("Z", point["time_utc"], StringComparison.Ordinal);

        var risk = (await host.Risk.GetRiskAsync(new() { Portfolio = "book" })).Risk;
        var deltas = await TableAsync(host, "GetRisk?portfolio=book");
        Assert.Equal(
            risk.QuoteDeltas.Select(one => (one.Id, one.DeltaPerBp)),
            deltas.Select(row => (row["id"], Number(row["delta_per_bp"]))));
        Assert.All(deltas, row => Assert.Equal(("false", "1"), (row["complete"], row["unpriced_count"])));
        Assert.Equal(risk.Pv, Number(Assert.Single(await TableAsync(host, "GetRisk?portfolio=book&table=summary"))["pv"]));

        var gamma = (await host.Risk.GetCrossGammaAsync(new() { Portfolio = "book", Ids = { "B9", "B10" } })).Rows;
        Assert.Equal(gamma[0].PerBp2[1], Number((await TableAsync(host, "GetCrossGamma?portfolio=book&ids=B9,B10"))[0]["B10"]));
    }

    [Fact]
    public async Task A_name_that_looks_like_a_formula_stays_text()
    {
        await using var host = await Hosted.StartAsync(Sofr with { Name = "=1+1,\"é\"" });
        Assert.Equal("'=1+1,\"é\"", Assert.Single(await TableAsync(host, "ListCurves"))["name"]);
    }

    [Fact]
    public async Task Every_one_shot_call_has_a_route_with_its_own_rule_and_tables_with_distinct_columns()
    {
        await using var host = await Hosted.StartAsync(Sofr);
        var plain = host.Server.Endpoints.Where(one => one.Metadata.GetMetadata<PlainCall>() is not null).ToArray();
        var grpc = host.Server.Endpoints.Where(one => one.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method
            is { Type: MethodType.Unary, ServiceName: ['c', 'u', 'r', 'v', 'e', ..] });
        Assert.Equal(grpc.Select(RouteRule.Of).ToHashSet(), plain.Select(RouteRule.Of).ToHashSet());

        Google.Protobuf.Reflection.ServiceDescriptor[] services =
            [V1.MarketDataService.Descriptor, V1.CurveService.Descriptor, V1.RiskService.Descriptor];
        foreach (var response in services.SelectMany(service => service.Methods)
            .Where(one => !one.IsServerStreaming).Select(one => one.OutputType))
        {
            var (tables, empty) = (new MessageTables(response), response.Parser.ParseFrom(ByteString.Empty));
            Assert.All(tables.Names, name => Assert.Distinct(tables.Named(name).Read(empty).Header));
        }
    }

    [Fact]
    public async Task A_call_takes_the_token_and_the_room_that_it_takes_over_grpc()
    {
        string[] rights = ["read", "publish", "admin"];
        static string KeyOf(string right) => right.PadRight(40, 'k');
        var keys = new ApiKeys(string.Join('\n', rights.Select(right => $"{right}er {right} {KeyOf(right)}")), "keys");
        await using var host = await Hosted.StartAsync(new ServerSettings { ApiKeys = keys, MaxHeavyCalls = 0 }, Sofr);
        (string Call, string? Body, string? Right, int Status)[] cases =
        [
            ("GetCurve?name=sofr", null, null, 401), ("GetCurve?name=sofr", null, "publish", 403),
            ("GetCurve?name=sofr", null, "read", 200),
            ("Nothing", null, null, 401), ("Nothing", null, "read", 404), ("PriceInstruments?curve=sofr", null, "read", 429),
            ("DeleteCurve", """{"name": "sofr"}""", "read", 403), ("DeleteCurve", """{"name": "sofr"}""", "admin", 200),
        ];
        foreach (var (call, body, right, status) in cases)
            Assert.Equal(
                (call, right, status),
                (call, right, (await CallAsync(host, call, body, right is null ? null : KeyOf(right))).Status));
        Assert.Matches("DeleteCurve.*adminer|adminer.*DeleteCurve", host.LogText);
    }

    [Fact]
    public async Task A_post_makes_changes_and_runs_scenarios()
    {
        await using var host = await Hosted.StartAsync(Sofr, Treasury);
        var defined = await CallAsync(host, "DefinePortfolio", """
            { "portfolio": { "name": "book", "positions": [
                { "id": "x", "size": 1e6, "curve": "bonds",
                    "terms": { "type": "strip", "maturity": "2030-02-15" }, "book": null } ] } }
            """);
        Assert.Equal(200, defined.Status);
        const string Moves =
            """{ "portfolio": "book", "scenarios": [{ "moves": { "by_maturity_bp": { "2Y": 5, "10Y": -5 } } }] }""";
        var expected = await host.Risk.RunScenariosAsync(V1.RunScenariosRequest.Parser.ParseJson(Moves));
        Assert.NotEqual(0, expected.Results[0].Profit);
        Assert.Equal(
            expected.Results[0].Profit,
            Number(Rows((await CallAsync(host, "RunScenarios?format=csv", Moves)).Text)[0]["profit"]));
    }

    [Fact]
    public async Task A_wrong_request_gets_its_status_and_its_cause_and_changes_nothing()
    {
        await using var host = await Hosted.StartAsync(Sofr);
        (string Call, string? Body, int Status, string Cause)[] cases =
        [
            ("GetCurve?name=nobody", null, 404, "curve 'nobody' is not defined"),
            ("GetCurve?name=%1b[2J", null, 404, "\\u001b[2J"),
            ("Subscribe", null, 404, "there is AddPositions, "),
            ("GetCurve?nme=sofr", null, 400, "'nme' is no field; GetCurveRequest has name, options.at, "),
            ("GetCurve?name=sofr&name=libor", null, 400, "name is given twice"),
            ("GetCurve?name=sofr&at=soon", null, 400, "soon"),
            ("GetCurve?name=sofr&par_rates=maybe", null, 400, "par_rates: 'maybe' is not true or false"),
            ("GetCurve?name=sofr&format=xml", null, 400, "json, csv"),
            ("GetCurve?name=sofr&table=points", null, 400, "table needs format=csv"),
            ("GetCurve?name=sofr&format=csv&table=all", null, 400, "parameters, points, "),
            ($"GetCurve?name={new string('x', 1_001)}", null, 400, "characters in GetCurveRequest.name"),
            ("RunScenarios?confidence_pct=99,5", null, 400, "'99,5' is not a number"),
            ("RunScenarios?scenarios.parallel_bp=1", null, 400, "send JSON with POST"),
            ("DeleteCurve?name=sofr", null, 405, "takes POST"),
            ("DeleteCurve?name=sofr", "{}", 400, "in the body"),
            ("DeleteCurve", "{\n\"name\": sofr}", 400, "line 2"),
            ("DeleteCurve", "[]", 400, "the body must be a JSON object"),
            ("DeleteCurve", """{"name": "\ud800"}""", 400, "not valid UTF-8"),
            ("DefineInstruments", """{"instruments": [{}, {"coupon_pct": "NaN"}]}""", 400, "instruments[1].coupon_pct: 'NaN'"),
            ("DefineInstruments", """{"instruments": [{"type": "bnd"}]}""", 400, "is not one of bond, note, "),
            ("RunScenarios", """{"scenarios": [{"parallel_bp": 1, "twist_bp": 1}]}""", 400, "together with parallel_bp"),
            ("RelaxGuard", """{"start_time_unix_ns": "2022-03-10T10:00"}""", 400, "a time with its zone"),
        ];
        foreach (var (call, body, status, cause) in cases)
        {
            var answer = await CallAsync(host, call, body);
            Assert.Contains(cause, answer.Text, StringComparison.Ordinal);
            Assert.Equal((call, status), (call, answer.Status));
        }

        Assert.Equal(415, (await CallAsync(host, "DeleteCurve", """{"name": "sofr"}""", type: "text/plain")).Status);
        Assert.Single((await host.Curves.ListCurvesAsync(new())).Curves);
    }

    [Fact]
    public void A_body_is_read_as_protobuf_reads_it_and_a_mangled_one_gives_a_result_or_a_clear_error()
    {
        const string Good = """
            { "curves": [{ "name": "a", "method": "CURVE_METHOD_SVENSSON", "minQuotes": "3",
                "fixings_pct": { "2022-03-09": 0.05 },
              "instruments": [{ "id": "b", "type": 2, "coupon_pct": 0, "callable": true }],
                  "bootstrap": { "turns_bp": { "2025": 1e1 } },
              "fit": { "knot_years": [1, 2.5], "bounds": { "b0": { "lower": -1 } } } }] }
            """;
        static V1.DefineCurvesRequest Read(string json)
        {
            var request = new V1.DefineCurvesRequest();
            RequestFields.SetFromJson(request, System.Text.Json.JsonElement.Parse(json));
            return request;
        }

        Assert.Equal(JsonParser.Default.Parse<V1.DefineCurvesRequest>(Good), Read(Good));
        string[] values =
            ["null", "[]", "{}", "[null]", "\"\"", "-1", "1e999", "true", "0.5", "[[1]]", "{\"x\": null}", "99999999999"];
        var places = System.Text.RegularExpressions.Regex.Matches(Good, """(?<=: )("[^"]*"|[-\w.]+|\[[^][]*\]|\{[^{}]*\})""");
        var outcomes = (from place in places
                        from value in values
                        select Record.Exception(() => Read(Good.Remove(place.Index, place.Length).Insert(place.Index, value))))
                            .ToArray();
        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(),
            error => Assert.Contains("curves[0]", Assert.IsType<InputException>(error).Message, StringComparison.Ordinal));
    }

    internal static async Task<(int Status, string Text)> CallAsync(
        Hosted host, string call, string? body = null, string? token = null, string type = "application/json")
    {
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.Server.HttpUrl };
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, $"/v1/{call}");
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, type);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        using var response = await web.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static async Task<Dictionary<string, string>[]> TableAsync(Hosted host, string call)
    {
        var (status, text) =
            await CallAsync(host, $"{call}{(call.Contains('?', StringComparison.Ordinal) ? '&' : '?')}format=csv");
        Assert.True(status == 200, text);
        return Rows(text);
    }

    private static Dictionary<string, string>[] Rows(string csv)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(new StringReader(csv)) { Delimiters = [","] };
        var (header, rows) = (parser.ReadFields() ?? [], new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
            rows.Add(header.Zip(cells).ToDictionary());
        return [.. rows];
    }
}
