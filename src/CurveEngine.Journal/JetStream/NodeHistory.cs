using CurveEngine.Live;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <summary>
/// Keeps the curves that one node published, its marks and its record of held ticks, in a folder of its own. The events stay in
/// the shared log, so an acknowledgement does not wait for this disk.
/// </summary>
internal sealed class NodeHistory : EventLog, IKeepsHistory, IDisposable
{
    private readonly EventLog _shared;
    private readonly JournalSettings _settings;
    private readonly FolderLock _lock;
    private readonly string? _logId;
    private Inbox? _inbox;
    private JournalWriter? _writer;
    private Committer? _committer;

    public NodeHistory(EventLog shared, JournalSettings settings)
    {
        (_shared, _settings, _lock) = (shared, settings, new(settings.Folder));
        try
        {
            if (new FileInfo(Database.PathIn(Folder)) is not { Exists: true, Length: > 0 })
                return;
            using var reader = new JournalReader(Folder);
            _logId = reader.IsBlank ? null : reader.IsOfNode ? reader.LogId : throw Foreign("the journal of a server on its own");
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public string Folder => _settings.Folder;

    public override string? Fault => _committer?.Fault?.Message ?? _shared.Fault;

    public override CancellationToken CutOff => _shared.CutOff;

    public override TimeSpan CommitLag => _shared.CommitLag;

    public override Backlog? Backlog => _shared.Backlog;

    public override bool HasRoom => Running.HasRoom;

    private Committer Running => _committer ?? throw new InvalidOperationException("The log is not open.");

    public override Engine Open(EngineSettings settings, Inbox inbox) =>
        _shared.Open(settings, _inbox = inbox);

    public override ValueTask AppendAsync(Submission submission, Inbox inbox, CancellationToken cancellation) =>
        _shared.AppendAsync(submission, inbox, cancellation);

    public override void WaitForRoom() => Running.WaitForRoom();

    public override void Commit(Round round, Engine engine)
    {
        _shared.Commit(round, engine);
        (_committer ??= Start(engine.Point.Cursor.LogId)).AddResults(round, engine.Board);
    }

    public override void Flush() => Running.Flush();

    public Task<NamedMark> MarkAsync(string name, LiveEngine engine, CancellationToken cancellation) =>
        Running.MarkAsync(name, engine, cancellation);

    public override void Close(Engine? engine)
    {
        _shared.Close(engine);
        Dispose();
    }

    public void Dispose()
    {
        _committer?.Finish();
        _writer?.Dispose();
        _lock.Dispose();
    }

    private InputException Foreign(string content) => new($"{Folder} holds {content}; give this node a --data folder of its own");

    /// <summary>The first frame tells which log this is.</summary>
    private Committer Start(string logId)
    {
        if ((_logId ?? logId) != logId)
            throw Foreign("the history of another stream");
        try
        {
            var writer = _writer = new(_settings, lastCommit: 0);
            writer.Transact(() =>
            {
                if (_logId is null)
                    writer.CreateForNode(logId);
                else
                    writer.Migrate();
                writer.HeldTicks.Resume(Backlog ?? new(0, 0));
            });
            return new(writer, Folder, onCommit: () => { }, fault => _inbox?.Close(fault));
        }
        catch (Exception error) when (error is SqliteException or IOException)
        {
            throw Database.Explained(Folder, "written", error);
        }
    }
}
