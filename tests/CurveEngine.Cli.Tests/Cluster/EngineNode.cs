using System.Collections.Concurrent;
using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.Cli.Tests;

/// <summary><c>serve --nats</c> on the sample desk, as a process that keeps its port when it is started again.</summary>
internal sealed class EngineNode(NatsCluster nats) : IDisposable
{
    private readonly int _port = NatsCluster.FreePorts(1)[0];
    private readonly ConcurrentQueue<string?> _log = [];
    private Process? _process;

    public string Url => $"http://127.0.0.1:{_port}";

    public string Log => string.Join('\n', _log);

    /// <summary>Ends when the latest start has.</summary>
    public Task Listening { get; private set; } = Task.CompletedTask;

    public GrpcChannel Connect() =>
        GrpcChannel.ForAddress(Url, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });

    public async Task StartAsync()
    {
        string[] line =
        [
            Path.Combine(AppContext.BaseDirectory, "curve-engine.dll"), "serve", "--config", TestFiles.Sample("desk.jsonc"),
            "--nats", string.Join(',', nats.Urls), "--port", $"{_port}", "--http-port", "0",
        ];
        var listening = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Listening = listening.Task;
        _process = new() { StartInfo = new("dotnet", line) { RedirectStandardError = true } };
        _process.ErrorDataReceived += (_, said) =>
        {
            _log.Enqueue(said.Data is null ? null : $"{DateTime.Now:HH:mm:ss.f} {said.Data}");
            if (said.Data?.Contains("listening: ", StringComparison.Ordinal) is not false)
                listening.TrySetResult();
        };
        _process.Start();
        _process.BeginErrorReadLine();
        await listening.Task.WaitAsync(TimeSpan.FromSeconds(90));
        Assert.True(_log.Last() is not null, Log);
    }

    /// <summary>Calls this node again and again, whether it is up or not, until it is stopped.</summary>
    public async Task KeepCallingAsync(Func<GrpcChannel, Task> call, CancellationToken stop)
    {
        for (; !stop.IsCancellationRequested; await Task.Delay(100, CancellationToken.None))
        {
            try
            {
                using var channel = Connect();
                await call(channel);
            }
            catch (Exception error) when (error is IOException
                or RpcException { StatusCode: StatusCode.Unavailable or StatusCode.Internal or StatusCode.Cancelled })
            {
                // The node has been killed. A write that was under way fails with the connection's own error.
            }
        }
    }

    public void Kill()
    {
        using var process = _process;
        _process = null;
        process?.Kill();
        process?.WaitForExit();
    }

    public void Dispose() => Kill();
}
