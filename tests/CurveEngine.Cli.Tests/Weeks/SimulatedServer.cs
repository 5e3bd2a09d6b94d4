using System.Globalization;
using CurveEngine.Cli.Commands;
using CurveEngine.Cli.Config;
using CurveEngine.Cli.Serving;
using CurveEngine.Live;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary>
/// An engine that starts as <c>serve</c> starts it, from a config and a journal on disk, by a clock that the test sets.
/// </summary>
internal sealed class SimulatedServer(Func<DateTimeOffset> now) : TimeProvider, IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");
    private readonly StringWriter _messages = new(CultureInfo.InvariantCulture);
    private ServedEngine? _served;
    private TickPublisher? _publisher;
    private Task _lastAck = Task.CompletedTask;
    private int _kills;

    /// <summary>How far this machine's clock is wrong.</summary>
    public TimeSpan ClockError { get; set; }

    public LiveEngine Engine => _served?.Engine ?? throw new InvalidOperationException("The server is down.");

    public bool IsUp => _served is not null;

    /// <summary>What the last start said.</summary>
    public string Messages => _messages.ToString();

    private string Data => PathOf($"data-{_kills}");

    public override DateTimeOffset GetUtcNow() => (now() + ClockError).ToUniversalTime();

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Starts from <c>config.json</c>, and returns the exit code of a start that is refused, or 0.</summary>
    public async Task<int> StartAsync(params string[] flags)
    {
        _messages.GetStringBuilder().Clear();
        string[] line = ["serve", "--config", PathOf("config.json"), "--data", Data, .. flags];
        var code = await App.RunAsync([new Start(this)], line, new Terminal(TextWriter.Null, _messages), CancellationToken.None);
        _publisher = _served?.Engine.CreatePublisher();
        return code;
    }

    /// <summary>A kill leaves the files as they are on the disk, with no last snapshot.</summary>
    public async Task StopAsync(bool isKill)
    {
        if (_served is not { } served)
            return;
        await _lastAck;
        var before = new DirectoryInfo(Data);
        if (isKill)
        {
            _kills++;
            Directory.CreateDirectory(Data);
            using var journal =
                new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={before.FullName}/journal.db;Pooling=false");
            journal.Open();
            using var copy = journal.CreateCommand();
            copy.CommandText = "VACUUM INTO $file";
            copy.Parameters.AddWithValue("$file", Path.Combine(Data, "journal.db"));
            copy.ExecuteNonQuery();
        }

        _served = null;
        await served.DisposeAsync();
        if (isKill)
            before.Delete(recursive: true);
    }

    /// <summary>Returns the update that includes it. Like a subscriber, it does not wait for the disk.</summary>
    public async Task<Frame> PublishAsync(TickBatch batch)
    {
        var (submission, publisher) = (new Submission(batch), _publisher ?? throw new InvalidOperationException("No publisher."));
        var end = Engine.Board.End.Cursor.Position + (ulong)batch.Length;
        await publisher.SendAsync(submission, CancellationToken.None);
        publisher.Flush();
        _lastAck = submission.Done;
        if (Engine.Current.Cursor.Position < end)
            await _lastAck;
        return Engine.Current;
    }

    public async Task<Frame> SubmitAsync(EngineEvent next)
    {
        await Engine.SubmitAsync(next, CancellationToken.None);
        return Engine.Current;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync(isKill: false);
        await _messages.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private string PathOf(string name) => Path.Combine(_folder.FullName, name);

    private sealed class Start : CliCommand
    {
        private readonly SimulatedServer _server;
        private readonly ServeFlags _serve;
        private readonly Field<bool> _resetClock;
        private readonly SetupFields _setup;

        public Start(SimulatedServer server)
            : base("serve", "Starts an engine.") =>
            (_server, _serve, _resetClock, _setup) = (server, new(this), ClockCheck.AddResetFlag(this), new(this));

        public override async Task RunAsync(Invocation call) => _server._served = await ServedEngine.StartAsync(
            new(call, _serve, _setup.Read(call)), _setup.Input, call.Get(_resetClock),
            new(call.Terminal, LogFormat.Text), _server);
    }
}
