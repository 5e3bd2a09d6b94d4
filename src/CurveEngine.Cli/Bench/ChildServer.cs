using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using CurveEngine.Cli.Serving;
using Google.Protobuf;

namespace CurveEngine.Cli.Bench;

/// <summary>A server in a child process of this same program. Disposing it ends it, and removes its journal.</summary>
internal sealed class ChildServer : IAsyncDisposable
{
    private static readonly TimeSpan MaxStop = TimeSpan.FromSeconds(10);

    private readonly TaskCompletionSource<Uri> _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string _name;
    private readonly Terminal _terminal;
    private readonly Process _process;
    private Uri? _url;

    private ChildServer(string name, Terminal terminal, params string[] args)
    {
        (_name, _terminal, _process) = (name, terminal, new() { StartInfo = StartOf(args) });
        _process.ErrorDataReceived += (_, line) => ReadLog(line.Data);
        _process.Start();
        _process.BeginErrorReadLine();
    }

    /// <summary><c>serve</c> on that day, with a journal in a temporary folder and nothing defined.</summary>
    public static ChildServer Engine(DateOnly date, Terminal terminal) => new("the engine", terminal, "--engine", $"{date:O}");

    public static ChildServer Floor(V1.SubscribeResponse sample, Terminal terminal)
    {
        var child = new ChildServer("the floor", terminal);
        child._process.StandardInput.WriteLine(Convert.ToBase64String(sample.ToByteArray()));
        return child;
    }

    /// <summary>Returns once it listens and is warm.</summary>
    public async Task<ServerAccess> AccessAsync(CancellationToken cancellation)
    {
        var url = await _ready.Task.WaitAsync(cancellation);
        _terminal.Note($"{_name} is process {_process.Id}, at {ServerLink.NameOf(url)}");
        return new(url);
    }

    public async ValueTask DisposeAsync()
    {
        _process.StandardInput.Close();
        await _process.WaitForExitAsync().WaitAsync(MaxStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _process.Kill();
        await _process.WaitForExitAsync();

        // A child that was killed has left the folder that it named.
        if (await _process.StandardOutput.ReadLineAsync() is { } folder && Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        _process.Dispose();
    }

    private static ProcessStartInfo StartOf(string[] args)
    {
        const string Host = "dotnet";
        var isHosted = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == Host;
        var library = Path.Combine(AppContext.BaseDirectory, $"{App.Name}.dll");
        var start = Environment.ProcessPath is { } program && (isHosted || Assembly.GetEntryAssembly() == typeof(App).Assembly)
            ? new ProcessStartInfo(program, isHosted ? [library] : [])
            : new ProcessStartInfo(Host, [library]);
        foreach (var arg in args.Prepend(BenchChildCommand.CommandName))
            start.ArgumentList.Add(arg);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // These hold the keys and addresses of a real server.
        var ours = start.Environment.Keys.Where(name => name.StartsWith("CURVE_ENGINE_", StringComparison.Ordinal));
        foreach (var name in ours.ToArray())
            start.Environment.Remove(name);
        return start;
    }

    private void ReadLog(string? line)
    {
        if (line is null)
        {
            _ready.TrySetException(new ServerUnreachableException("loopback", $"{_name} ended before it was ready"));
            return;
        }

        if (line is not ['{', .., '}'])
        {
            _terminal.Warn($"{_name} says: {line}");
            return;
        }

        var entry = JsonElement.Parse(line);
        if (entry.GetProperty("fields").TryGetProperty("grpc_url", out var url))
            _url = new($"{url}");
        else if (_url is not null && entry.GetProperty("event").ValueEquals(nameof(Server.ServerLog.Warm)))
            _ready.TrySetResult(_url);
        else if (!entry.GetProperty("level").ValueEquals("note"))
            _terminal.Warn($"{_name} says: {entry.GetProperty("message")}");
    }
}
