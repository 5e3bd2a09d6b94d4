using CurveEngine.Live;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <summary>The embedded journal. The writer sequences, and an event is acknowledged once it is on the disk.</summary>
internal sealed class SqliteLog : EventLog, IKeepsHistory, IDisposable
{
    /// <summary>Applying a definition again costs about as much as this many ticks.</summary>
    private const int TicksPerDefinition = 10_000;

    /// <summary>With this, a quiet server takes a snapshot about once an hour.</summary>
    private const int TicksPerTimerEvent = 250;

    private readonly JournalSettings _settings;
    private readonly TimeProvider _wall;
    private readonly FolderLock _lock;
    private readonly (Engine Engine, LogEntry Last)? _recovered;
    private readonly long _lastCommit;
    private readonly bool _hadHeldTicks;
    private JournalWriter? _writer;
    private Committer? _committer;
    private long _ticksToSnapshot;

    /// <summary>Locks the folder and reads any journal in it. A damaged one is refused and left as it is.</summary>
    public SqliteLog(JournalSettings settings, TimeProvider wall)
    {
        (_settings, _wall, _lock) = (settings, wall, new(settings.Folder));
        try
        {
            var hasFile = new FileInfo(Database.PathIn(Folder)) is { Exists: true, Length: > 0 };
            using var reader = hasFile ? new JournalReader(Folder) : null;
            if (reader is { IsBlank: false })
                (_lastCommit, _recovered, _hadHeldTicks) = (reader.LastCommit, reader.Recover(), reader.HasHeldTicks);
            if (_lock.Reached is var (logId, commit) && (logId != _recovered?.Last.Cursor.LogId || commit > _lastCommit))
            {
                var damage = _recovered is null ? "is missing or empty" : "lacks acknowledged events";
                throw Database.Explained(Folder, "read", new LogException($"it is damaged: {Database.FileName} {damage}. "
                    + $"Restore the folder, or delete {FolderLock.FileName} to go on with what is there"));
            }
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public string Folder => _settings.Folder;

    /// <summary>Where the journal ended, and the settings there; null for a new one.</summary>
    public (Cursor Cursor, EngineSettings Settings)? Found =>
        _recovered is var (engine, last) ? (last.Cursor, engine.Settings) : null;

    /// <summary>The wall's time at the journal's end; null for a new one.</summary>
    public long? LastWallUnixNs => _recovered?.Last.WallUnixNs;

    /// <summary>
    /// Whether the log's wall time goes on from this machine's clock, even if that lies before the journal's end.
    /// </summary>
    public bool RewindsWall { get; set; }

    /// <inheritdoc cref="SettingsChanged.ResetsClock"/>
    public bool ResetsClock { get; set; }

    public override string? Fault => _committer?.Fault?.Message;

    public override long UncommittedPositions => _committer?.UncommittedPositions ?? 0;

    public override TimeSpan CommitLag => _committer?.Lag ?? TimeSpan.Zero;

    public override bool HasRoom => Running.HasRoom;

    private Committer Running => _committer ?? throw new InvalidOperationException("The log is not open.");

    /// <summary>Updates may have run ahead of the disk, so a restart opens a new epoch, and stores that first.</summary>
    public override Engine Open(EngineSettings settings, Inbox inbox)
    {
        Sequencer = _recovered?.Last is { Cursor: var end } last
            ? new(end with { Epoch = end.Epoch + 1 }, RewindsWall ? long.MinValue : last.WallUnixNs, _wall)
            : new(Guid.NewGuid().ToString("N"), _wall);
        var first = Sequencer.Append(new SettingsChanged(settings) { ResetsClock = ResetsClock });
        var engine = _recovered?.Engine ?? new(settings, first);
        List<LoggedOutcome> outcomes = [new(first, engine.Apply(first), engine.NowUnixNs)];
        try
        {
            var writer = _writer = new(_settings, _lastCommit);
            writer.Transact(() =>
            {
                if (_recovered is null)
                {
                    writer.Create(new(0, first.Cursor, first.WallUnixNs, engine.Export()));
                    return;
                }

                writer.Migrate();
                if (!_hadHeldTicks)
                    writer.HeldTicks.AddGap(null, first.WallUnixNs);
                writer.AddEntries([first]);
                writer.HeldTicks.Add(outcomes, engine.Point);
            });

            void Note() => _lock.Note(first.Cursor.LogId, writer.LastCommit);
            Note();
            _committer = new(writer, Folder, Note, inbox.Close);
        }
        catch (Exception error) when (error is SqliteException or IOException)
        {
            throw Database.Explained(Folder, "written", error);
        }

        _ticksToSnapshot = _recovered is null ? _settings.TicksPerSnapshot : 0;
        return engine;
    }

    public override void WaitForRoom() => Running.WaitForRoom();

    public override void Commit(Round round, Engine engine)
    {
        for (var k = 0; k < round.Entries.Count; k++)
        {
            _ticksToSnapshot -= round.Entries[k].Event switch
            {
                TickBatch batch => batch.Length + 1,
                TimerEvent => TicksPerTimerEvent,
                _ => TicksPerDefinition,
            };
        }

        var state = _ticksToSnapshot <= 0 ? engine.Export() : null;
        if (state is not null)
            _ticksToSnapshot = _settings.TicksPerSnapshot;
        Running.Add(round, engine.Board, state);
    }

    public override void Flush() => Running.Flush();

    public Task<NamedMark> MarkAsync(string name, LiveEngine engine, CancellationToken cancellation) =>
        Running.MarkAsync(name, engine, cancellation);

    /// <summary>A last snapshot spares the next start all its work.</summary>
    public override void Close(Engine? engine)
    {
        try
        {
            if (engine is not null)
                Running.Add(null, engine.Board, engine.Export());
        }
        finally
        {
            Dispose();
        }

        if (engine is not null && Running.Fault is { } fault)
            throw new LogException(fault.Message, fault);
    }

    public void Dispose()
    {
        _committer?.Finish();
        _writer?.Dispose();
        _lock.Dispose();
    }
}
