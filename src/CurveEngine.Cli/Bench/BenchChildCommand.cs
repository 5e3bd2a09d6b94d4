using CurveEngine.Cli.Commands;
using CurveEngine.Cli.Serving;
using CurveEngine.Server;
using CurveEngine.Server.Floor;

namespace CurveEngine.Cli.Bench;

/// <summary>
/// The other end of a <see cref="ChildServer"/>: the engine or the floor. It ends when its standard input does, which the system
/// sees to however the parent dies.
/// </summary>
internal sealed class BenchChildCommand : CliCommand
{
    public const string CommandName = "bench-child";

    private readonly Field<DateOnly?> _engineDate;

    public BenchChildCommand()
        : base(CommandName, "Runs one of the servers that bench measures. Only bench has a use for it.")
    {
        Hidden = true;
        _engineDate = this.AddDate("--engine", "Serve this day, or else relay the base-64 update on standard input.");
    }

    public override async Task RunAsync(Invocation call)
    {
        if (call.Get(_engineDate) is { } date)
        {
            await ServeAsync(call, date);
        }
        else if (await Console.In.ReadLineAsync(call.Cancellation) is { } line)
        {
            var sample = V1.SubscribeResponse.Parser.ParseFrom(Convert.FromBase64String(line));
            await ConcurrentLoops.RunAsync(call.Cancellation, UntilInputEnds, stop => RelayAsync(call.Terminal, sample, stop));
        }
    }

    private static async Task ServeAsync(Invocation call, DateOnly date)
    {
        var folder = Directory.CreateTempSubdirectory("curve-engine-bench-");
        try
        {
            await call.Terminal.Out.WriteLineAsync(folder.FullName);
            await call.Terminal.Out.FlushAsync();
            string[] serve =
            [
                "serve", "--date", $"{date:O}", "--data", folder.FullName,
                "--port", "0", "--http-port", "0", "--log-format", "json",
            ];
            await ConcurrentLoops.RunAsync(call.Cancellation, UntilInputEnds, stop => App.RunAsync(serve, call.Terminal, stop));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task RelayAsync(Terminal terminal, V1.SubscribeResponse sample, CancellationToken stop)
    {
        await using var server = await FloorServer.StartAsync(sample, stop);
        using var log = new TerminalLog(terminal, LogFormat.Json);
        var url = ServerLink.NameOf(server.GrpcUrl);
        log.ListeningWithoutWeb(url);
        log.Warm(seconds: 0);
        await Task.Delay(Timeout.Infinite, stop);
    }

    /// <summary>On a thread of its own, so that the server keeps all of the pool's.</summary>
    private static Task UntilInputEnds(CancellationToken stop) => Task.Factory
        .StartNew(Console.In.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .WaitAsync(stop);
}
