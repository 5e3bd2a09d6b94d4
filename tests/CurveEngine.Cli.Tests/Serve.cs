using System.Text;
using System.Text.RegularExpressions;

namespace CurveEngine.Cli.Tests;

/// <summary><c>serve</c>, running in this process on free ports. Its text is its address.</summary>
internal sealed partial class Serve : TextWriter
{
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<string> _url = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly StringBuilder _messages = new();
    private Task<int> _running = Task.FromResult(0);

    public override Encoding Encoding => Encoding.UTF8;

    public string Messages
    {
        get
        {
            lock (_messages)
                return _messages.ToString();
        }
    }

    public string HttpUrl => HttpAddress().Match(Messages).Groups[1].Value;

    public static async Task<Serve> StartAsync(params object[] args)
    {
        var serve = new Serve();
        string[] line = ["serve", "--port", "0", "--http-port", "0", .. args.Select(arg => $"{arg}")];
        serve._running = Task.Run(() => App.RunAsync(line, new Terminal(Null, serve), serve._stop.Token));
        Assert.True(await Task.WhenAny(serve._url.Task, serve._running) == serve._url.Task, serve.Messages);
        return serve;
    }

    public override void WriteLine(string? value)
    {
        lock (_messages)
            _messages.AppendLine(value);
        if (Address().Match(value ?? "") is { Success: true } match)
            _url.TrySetResult(match.Groups[1].Value);
    }

    public override string ToString() => _url.Task.Result;

    public override async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Assert.Equal(ExitCode.Done, await _running);
        Assert.DoesNotContain("error:", Messages, StringComparison.Ordinal);
        _stop.Dispose();
        await base.DisposeAsync();
    }

    [GeneratedRegex("gRPC on ([^ ,]+)")]
    private static partial Regex Address();

    [GeneratedRegex(@"gRPC-Web on (\S+)")]
    private static partial Regex HttpAddress();
}
