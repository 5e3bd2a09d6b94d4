using CurveEngine.Calibration;
using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server.Tests;

internal sealed partial class Hosted
{
    public LiveEngine Engine => _engine;

    public string LogText => string.Join('\n', _log.Select(line => line.Text));

    /// <summary>The curves go to the engine itself, since the server may ask for tokens.</summary>
    public static async Task<Hosted> StartAsync(ServerSettings settings, params CurveDefinition[] curves)
    {
        var hosted = new Hosted();
        await hosted._engine.RedefineAsync(new DefineCurves(curves), default);
        await hosted._engine.SubmitAsync(new TickBatch(Quotes(curves)), default);
        hosted._server = await EngineServer.StartAsync(hosted._engine, settings with { Port = 0, HttpPort = 0 }, hosted, default);
        return hosted;
    }

    public static Metadata Bearer(string token) => new() { { "authorization", $"Bearer {token}" } };

    /// <summary>One request to the web port. A gRPC method's path gets an empty gRPC-Web message.</summary>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, params (string Name, string? Value)[] headers)
    {
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Server.HttpUrl };
        using var request = new HttpRequestMessage(method, path);
        if (method == HttpMethod.Post)
            request.Content = new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc-web") } };
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
            request.Headers.Add(name, value);
        return await web.SendAsync(request);
    }

    public async Task<string> ReadAsync(string path)
    {
        using var response = await SendAsync(HttpMethod.Get, path);
        return $"{(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}";
    }

    /// <summary>The lines of the metrics, once that one is among them.</summary>
    public async Task<string[]> UntilMetricAsync(string line)
    {
        for (var tries = 0; ; tries++, await Task.Delay(20))
        {
            var page = await ReadAsync("/metrics");
            if (page.Split('\n') is var lines && lines.Contains($"curve_engine_{line}"))
                return lines;
            Assert.True(tries < 1_000, $"'{line}' never came: {page}");
        }
    }

    /// <summary>Takes a warning that the test brought about out of the log.</summary>
    public void ExpectWarning(string text)
    {
        Assert.Contains(text, LogText, StringComparison.Ordinal);
        _log.Clear();
    }
}
