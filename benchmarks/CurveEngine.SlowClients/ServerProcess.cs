using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace CurveEngine.SlowClients;

/// <summary><c>curve-engine serve</c> on the sample desk, in a process of its own, with a fresh journal.</summary>
internal sealed class ServerProcess : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("slow-clients-");
    private readonly HttpClient _web = new(new SocketsHttpHandler { UseProxy = false });
    private readonly TaskCompletionSource<Uri> _grpcUrl = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process _process;

    public ServerProcess()
    {
        string[] args =
        [
            Path.Combine(AppContext.BaseDirectory, "curve-engine.dll"), "serve",
            "--config", Path.Combine(AppContext.BaseDirectory, "samples", "desk.jsonc"),
            "--port", "0", "--http-port", "0", "--log-format", "json", "--data", _folder.FullName,
        ];
        _process =
            new() { StartInfo = new("dotnet", args) { RedirectStandardError = true } };
        _process.ErrorDataReceived += (_, line) => Read(line.Data);
        _process.Start();
        _process.BeginErrorReadLine();
    }

    public Task<Uri> GrpcUrl => _grpcUrl.Task;

    /// <summary>Its metrics, by their names with labels.</summary>
    public async Task<Dictionary<string, double>> ScrapeAsync() =>
        (await _web.GetStringAsync(new Uri("metrics", UriKind.Relative))).Split('\n')
            .Where(line => line is [not '#', ..])
            .ToDictionary(
                line => line[..line.LastIndexOf(' ')],
                line => double.Parse(line[line.LastIndexOf(' ')..], CultureInfo.InvariantCulture));

    /// <summary>The time from SIGTERM to its end.</summary>
    public async Task<TimeSpan> StopAsync()
    {
        var start = Stopwatch.GetTimestamp();
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return _process.ExitCode == 0
            ? Stopwatch.GetElapsedTime(start)
            : throw new IOException($"the server ended with code {_process.ExitCode}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _web.Dispose();
        _folder.Delete(recursive: true);
    }

    private void Read(string? line)
    {
        if (line is null)
        {
            _grpcUrl.TrySetException(new IOException("the server did not start"));
        }
        else if (line.Contains("\"event\":\"Listening\"", StringComparison.Ordinal))
        {
            var fields = JsonElement.Parse(line).GetProperty("fields");
            _web.BaseAddress = new($"{fields.GetProperty("http_url")}");
            _grpcUrl.SetResult(new($"{fields.GetProperty("grpc_url")}"));
        }
        else if (!line.Contains("\"level\":\"note\"", StringComparison.Ordinal))
        {
            Console.Error.WriteLine(line);
        }
    }
}
