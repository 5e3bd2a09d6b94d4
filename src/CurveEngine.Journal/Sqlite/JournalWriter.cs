using CurveEngine.Live;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <summary>Writes a journal's tables. One thread uses it at a time, and only inside <see cref="Transact"/>.</summary>
internal sealed class JournalWriter : IDisposable
{
    /// <summary>Keeps one step of pruning from holding up a commit for long.</summary>
    private const int RowsPerPruning = 2_000;

    /// <summary>Retention cuts at a snapshot, so one is kept for each interval of this length.</summary>
    private static readonly TimeSpan MaxSnapshotInterval = TimeSpan.FromHours(1);

    private readonly JournalSettings _settings;
    private readonly Database _database;
    private readonly ByteWriter _bytes = new();
    private readonly ByteWriter _scratch = new();
    private readonly Dictionary<string, long> _curveIds = [];

    public JournalWriter(JournalSettings settings, long lastCommit)
    {
        (_settings, LastCommit) = (settings, lastCommit);
        _database = new(settings.Folder, SqliteOpenMode.ReadWriteCreate);
        HeldTicks = new(_database);
        try
        {
            _database.Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
        }
        catch
        {
            _database.Dispose();
            throw;
        }
    }

    public long LastCommit { get; private set; }

    public HeldTickWriter HeldTicks { get; }

    /// <summary>Returns once all of it is on the disk. After a failure the writer is of no more use.</summary>
    public void Transact(Action write)
    {
        _database.Run("BEGIN IMMEDIATE");
        _settings.AroundCommit?.Invoke(_database.Connection, false);
        write();
        _database.Run("COMMIT");
        _settings.AroundCommit?.Invoke(_database.Connection, true);
    }

    public void Create(Snapshot first)
    {
        _database.Run(Database.Schema);
        Migrate();
        _database.Run("INSERT INTO log VALUES ($1)", first.Cursor.LogId);
        AddSnapshot(0, first.WallUnixNs, Codec.EncodeRecord(first));
    }

    /// <summary>For history and marks alone. An empty table tells it from a journal that has lost its events.</summary>
    public void CreateForNode(string logId)
    {
        _database.Run($"{Database.Schema} CREATE TABLE node (unused INTEGER) STRICT;");
        Migrate();
        _database.Run("INSERT INTO log VALUES ($1)", logId);
    }

    /// <summary>
    /// Brings an older journal's tables to this format. Its records stay as they are, each with its own number.
    /// </summary>
    public void Migrate() => _database.Run(Database.Migration);

    public void AddEntries(IReadOnlyList<LogEntry> entries)
    {
        if (entries.Count == 0)
            return;
        _bytes.Clear();
        CommitCodec.Write(entries, _bytes, _scratch);
        _database.Run("INSERT INTO commits VALUES ($1, $2)", ++LastCommit, Checksum.Append(_bytes));
    }

    public void AddHistory(string curve, long timeUnixNs, long wallUnixNs, ReadOnlySpan<byte> published)
    {
        if (!_curveIds.TryGetValue(curve, out var id))
        {
            _database.Run("INSERT OR IGNORE INTO curves (name) VALUES ($1)", curve);
            id = _curveIds[curve] = _database.Number("SELECT id FROM curves WHERE name = $1", curve).GetValueOrDefault();
        }

        _database.Run(
            "INSERT INTO history (curve, time_ns, wall_ns, data) VALUES ($1, $2, $3, $4)",
            id, timeUnixNs, wallUnixNs, Checksum.Append(published));
    }

    /// <summary>The snapshot before it goes, unless it opens an interval.</summary>
    public void AddSnapshot(long commit, long wallUnixNs, byte[] snapshot)
    {
        var intervalNs = (long)Math.Min(MaxSnapshotInterval.TotalNanoseconds, _settings.Retention.TotalNanoseconds);
        var newest = _database.Rows(
            "SELECT commit_id, wall_ns FROM snapshots ORDER BY commit_id DESC LIMIT 2",
            row => (Commit: row.GetInt64(0), WallUnixNs: row.GetInt64(1)));
        if (newest is [var last, var before] && Math.Abs(last.WallUnixNs - before.WallUnixNs) < intervalNs)
            _database.Run("DELETE FROM snapshots WHERE commit_id = $1", last.Commit);
        _database.Run("INSERT OR REPLACE INTO snapshots VALUES ($1, $2, $3)", commit, wallUnixNs, Checksum.Append(snapshot));
    }

    /// <summary>Returns false, and changes nothing, if the name is taken.</summary>
    public bool TryAddMark(NamedMark mark, byte[] stored) => 1 == _database.Run(
        "INSERT INTO marks (name, time_ns, wall_ns, data) VALUES ($1, $2, $3, $4) ON CONFLICT (name) DO NOTHING",
        mark.Name, mark.TimeUnixNs, mark.WallUnixNs, Checksum.Append(stored));

    /// <summary>Removes some of what is past retention, and returns whether more is left. All since can still be told.</summary>
    public bool Prune(long wallUnixNs)
    {
        var cutUnixNs = long.CreateSaturating(wallUnixNs - _settings.Retention.TotalNanoseconds);
        var oldest = _database.Number("SELECT max(commit_id) FROM snapshots WHERE wall_ns <= $1", cutUnixNs).GetValueOrDefault();
        _database.Run("DELETE FROM snapshots WHERE commit_id < $1", oldest);
        var maxRemoved = _database.Run(
            "DELETE FROM commits WHERE id IN (SELECT id FROM commits WHERE id <= $1 ORDER BY id LIMIT $2)",
            oldest, RowsPerPruning);
        maxRemoved = Math.Max(maxRemoved, HeldTicks.Prune(cutUnixNs, RowsPerPruning));
        foreach (var curve in _database.Rows("SELECT id FROM curves", row => row.GetInt64(0)))
        {
            maxRemoved = Math.Max(maxRemoved, _database.Run(
                """
                DELETE FROM history WHERE id IN (
                    SELECT id FROM history
                    WHERE curve = $1 AND wall_ns < (SELECT max(wall_ns) FROM history WHERE curve = $1 AND wall_ns <= $2)
                    ORDER BY wall_ns LIMIT $3)
                """,
                curve, cutUnixNs, RowsPerPruning));
        }

        return maxRemoved == RowsPerPruning;
    }

    public void Dispose() => _database.Dispose();
}
