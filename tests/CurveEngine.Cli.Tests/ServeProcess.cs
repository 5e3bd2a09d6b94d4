using System.Diagnostics;
using Grpc.Net.Client;

namespace CurveEngine.Cli.Tests;

/// <summary><c>serve</c>, by default on the sample desk. Disposing it kills it.</summary>
internal sealed class ServeProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TaskCompletionSource<(string Url, TimeSpan After)> _listening =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<TimeSpan> _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string _said = "";
    private GrpcChannel? _channel;

    private ServeProcess(string data, string[] flags)
    {
        string[] args =
        [
            Path.Combine(AppContext.BaseDirectory, "curve-engine.dll"), "serve", "--data", data,
            "--port", "0", "--http-port", "0",
            .. flags.Length > 0 ? flags : ["--config", TestFiles.Sample("desk.jsonc")],
        ];
        _process = new() { StartInfo = new("dotnet", args) { RedirectStandardError = true } };
        _process.ErrorDataReceived += (_, line) => Read(line.Data);
        _process.Start();
        _process.BeginErrorReadLine();
    }

    public string Url => _listening.Task.Result.Url;

    public GrpcChannel Channel => _channel ??= GrpcChannel.ForAddress(
        Url,
        new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });

    public static async Task<ServeProcess> StartAsync(string data, params string[] flags)
    {
        var server = new ServeProcess(data, flags);
        try
        {
            await server._listening.Task.WaitAsync(Patience);
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public async Task<(long Epoch, long TicksTotal)> CountAsync()
    {
        var now = await new V1.CurveService.CurveServiceClient(Channel).GetCurveAsync(new() { Name = "usd-sofr" });
        return (now.Cursor.Epoch, (long)now.Curve.TicksTotal);
    }

    public async Task<string> TimesAsync() => $"serving after {(await _listening.Task).After.TotalSeconds:F2} s, and warm and "
        + $"ready after {(await _ready.Task.WaitAsync(Patience)).TotalSeconds:F2} s, "
        + $"with {_process.TotalProcessorTime.TotalSeconds:F2} s of processor time";

    /// <summary>SIGKILL, where there are signals.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _channel?.Dispose();
        _process.Dispose();
    }

    private void Read(string? line)
    {
        _said += $"{line}\n";
        if (line is null)
            _listening.TrySetException(new IOException($"The server ended: {_said}"));
        else if (line.Split("gRPC on ") is [_, var rest])
            _listening.TrySetResult((rest.Split(',')[0], Stopwatch.GetElapsedTime(_start)));
        else if (line.Contains("warm after", StringComparison.Ordinal))
            _ready.TrySetResult(Stopwatch.GetElapsedTime(_start));
    }
}
