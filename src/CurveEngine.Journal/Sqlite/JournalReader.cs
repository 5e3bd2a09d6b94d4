using CurveEngine.Calibration;
using CurveEngine.Live;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <summary>
/// Reads a journal, also beside a running server, and never changes it. It reads in short pages, since a long read would keep
/// the write-ahead log from being emptied. One thread uses it at a time. All damage gives a <see cref="LogException"/>.
/// </summary>
internal sealed partial class JournalReader : IDisposable
{
    private const int CommitsPerPage = 64;

    private readonly string _folder;
    private readonly Database _database;

    public JournalReader(string folder)
    {
        if (!File.Exists(Database.PathIn(folder)))
            throw new InputException($"{folder} holds no journal: there is no {Database.FileName}");
        _folder = folder;
        _database = Guarded(() => new Database(folder, SqliteOpenMode.ReadOnly));
    }

    /// <summary>Whether a first start ended before it had made any table.</summary>
    public bool IsBlank => Guarded(() => _database.Number("SELECT count(*) FROM sqlite_schema") == 0);

    /// <summary>Whether it is a cluster node's, which holds history and marks, and no events.</summary>
    public bool IsOfNode => Read(() => _database.Number("SELECT count(*) FROM sqlite_schema WHERE name = 'node'") > 0);

    public string LogId => field ??= Guarded(() =>
    {
        if (_database.Number("PRAGMA application_id") != Database.ApplicationId)
            throw new LogException($"{Database.FileName} is not a curve-engine journal");
        Codec.RequireKnown(_database.Number("PRAGMA user_version").GetValueOrDefault());
        return _database.Rows("SELECT id FROM log", row => row.GetString(0)) is [var id] ? id : throw Lacks("its id");
    });

    public long LastCommit => Read(() => Math.Max(
        _database.Number("SELECT max(id) FROM commits").GetValueOrDefault(),
        _database.Number("SELECT max(commit_id) FROM snapshots").GetValueOrDefault()));

    public IReadOnlyList<string> CurveNames =>
        Read(() => _database.Rows("SELECT name FROM curves ORDER BY id", row => row.GetString(0)));

    public IReadOnlyList<(string Name, long TimeUnixNs, long WallUnixNs)> Marks => Read(() => _database.Rows(
        "SELECT name, time_ns, wall_ns FROM marks ORDER BY id", row => (row.GetString(0), row.GetInt64(1), row.GetInt64(2))));

    public Snapshot OldestSnapshot() => SnapshotBy("SELECT data FROM snapshots ORDER BY commit_id LIMIT 1");

    /// <summary>The engine at the journal's end, and the last entry that it includes.</summary>
    public (Engine Engine, LogEntry Last) Recover()
    {
        var snapshot = SnapshotBy("SELECT data FROM snapshots ORDER BY commit_id DESC LIMIT 1");
        var (engine, last) = (Restore(snapshot), new LogEntry(new TimerEvent(), snapshot.Cursor, snapshot.WallUnixNs));
        foreach (var entry in Entries(snapshot, LastCommit))
            Apply(engine, last = entry);

        // From the snapshot's old solution, a fit could end in another minimum than the one that subscribers last saw.
        foreach (var name in engine.Catalog.Curves.Select(curve => curve.Name))
        {
            if (AsOf(name, last.WallUnixNs, isByWall: true) is not { Fit: { } fit } shown)
                continue;
            engine.Recall(name, fit.Curve, fit.RmseBp);
            if (shown.Status == CurveStatus.Failed)
                continue;
            var solution = new FitSeed(fit.Curve.Form.KnotYears, fit.Curve.Parameters, fit.Outliers);
            engine.Apply(last with { Event = new BasinFound(name, shown.Cursor.Position, solution) });
        }

        return (engine, last);
    }

    public Engine Restore(Snapshot snapshot) => Guarded(snapshot.Restore);

    /// <summary>Applies a logged entry again. What was taken then must not be refused now.</summary>
    public Outcome Apply(Engine engine, in LogEntry entry)
    {
        try
        {
            return engine.Apply(entry);
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            var cause = new LogException(
                $"this version refuses the event at position {entry.Cursor.Position}: {refusal.Message}");
            return entry.Event is TickBatch or TimerEvent ? Outcome.Clean : throw Database.Explained(_folder, "read", cause);
        }
    }

    /// <summary>Every entry after a snapshot, up to the end of that commit.</summary>
    public IEnumerable<LogEntry> Entries(Snapshot after, long lastCommit)
    {
        for (var (commit, cursor) = (after.Commit, after.Cursor); commit < lastCommit;)
        {
            var page = Read(() => _database.Rows(
                "SELECT data FROM commits WHERE id > $1 AND id <= $2 ORDER BY id",
                row => Bytes(row, 0),
                commit,
                Math.Min(commit + CommitsPerPage, lastCommit)));
            if (page.Count != Math.Min(CommitsPerPage, lastCommit - commit))
                throw Database.Explained(_folder, "read", Lacks($"events after position {cursor.Position}"));
            commit += page.Count;
            foreach (var entry in page.SelectMany(bytes => Guarded(() => CommitCodec.Read(Checksum.Verify(bytes), cursor))))
            {
                cursor = entry.Cursor;
                yield return entry;
            }
        }
    }

    /// <summary>The last that was published at or before that time; null if there is none.</summary>
    public PastCurve? AsOf(string curve, long unixNs, bool isByWall)
    {
        var time = TimeColumn(isByWall);
        return History($"{time} <= $2 ORDER BY {time} DESC, id DESC LIMIT 1", curve, unixNs).FirstOrDefault();
    }

    /// <summary>The first few curves of a range.</summary>
    public List<PastCurve> Page(HistoryRange range, int maxCount)
    {
        if (range.EveryNs is not { } everyNs)
            return First(range, maxCount);

        List<PastCurve> page = [];
        while (page.Count < maxCount && First(range, 1) is [var next])
        {
            var startUnixNs = range.TimeOf(next) - (((range.TimeOf(next) % everyNs) + everyNs) % everyNs);
            var endUnixNs = (long)Int128.Min((Int128)startUnixNs + everyNs - 1, range.ToUnixNs);
            page.Add(AsOf(range.Curve, endUnixNs, range.IsByWall) ?? next);
            range = range.After(page[^1]);
        }

        return page;
    }

    /// <summary>A mark in its stored format; null if there is none of that name.</summary>
    public byte[]? StoredMark(string name) => Read(() => _database
        .Rows("SELECT data FROM marks WHERE name = $1", row => Checksum.Verify(Bytes(row, 0)).ToArray(), name).FirstOrDefault());

    public void Dispose() => _database.Dispose();

    private static string TimeColumn(bool isByWall) => isByWall ? "wall_ns" : "time_ns";

    private static byte[] Bytes(SqliteDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    private static LogException Lacks(string part) => new($"it is damaged: it lacks {part}");

    // Two seeks, since a feed's clock can stand still for very many rows.
    private List<PastCurve> First(HistoryRange range, int maxCount)
    {
        var (time, (curve, from, to, _)) = (TimeColumn(range.IsByWall), range);
        var tied = History(
            $"{time} = $2 AND $2 <= $3 AND id > $4 ORDER BY id LIMIT $5", curve, from, to, range.AfterRow, maxCount);
        var later = History($"{time} > $2 AND {time} <= $3 ORDER BY {time}, id LIMIT $4", curve, from, to, maxCount - tied.Count);
        return [.. tied, .. later];
    }

    private List<PastCurve> History(string condition, params object[] values) => Read(() => _database.Rows(
        $"SELECT id, data FROM history WHERE curve = (SELECT id FROM curves WHERE name = $1) AND {condition}",
        row => HistoryCodec.Read(Checksum.Verify(Bytes(row, 1)), LogId, row.GetInt64(0)),
        values));

    private Snapshot SnapshotBy(string sql) => IsOfNode
        ? throw new InputException($"{_folder} holds a cluster node's history and marks; its events are on NATS, and need --nats")
        : Read(() => _database.Rows(sql, row => Codec.DecodeRecord<Snapshot>(Checksum.Verify(Bytes(row, 0)))) is [var one]
            ? one
            : throw Lacks("a snapshot"));

    /// <summary>Nothing is read before the format is known.</summary>
    private T Read<T>(Func<T> read)
    {
        _ = LogId;
        return Guarded(read);
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is SqliteException or LogException or InputException or InvalidOperationException)
        {
            throw Database.Explained(_folder, "read", error);
        }
    }
}
