using CurveEngine.Live;
using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <summary>One connection to a journal's file, with its prepared statements. One thread uses it at a time.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "journal.db";

    /// <summary>"CRVE", in the file's header.</summary>
    public const long ApplicationId = 0x43525645;

    /// <summary>The tables of format 1.</summary>
    public static readonly string Schema = $"""
        PRAGMA application_id = {ApplicationId};
        CREATE TABLE log (id TEXT NOT NULL) STRICT;
        CREATE TABLE commits (id INTEGER PRIMARY KEY, data BLOB NOT NULL) STRICT;
        CREATE TABLE snapshots (commit_id INTEGER PRIMARY KEY, wall_ns INTEGER NOT NULL, data BLOB NOT NULL) STRICT;
        CREATE TABLE curves (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;
        CREATE TABLE history (
            id INTEGER PRIMARY KEY, curve INTEGER NOT NULL, time_ns INTEGER NOT NULL, wall_ns INTEGER NOT NULL,
            data BLOB NOT NULL) STRICT;
        CREATE INDEX history_by_time ON history (curve, time_ns);
        CREATE INDEX history_by_wall ON history (curve, wall_ns);
        CREATE TABLE marks (
            id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, time_ns INTEGER NOT NULL, wall_ns INTEGER NOT NULL,
            data BLOB NOT NULL) STRICT;
        CREATE TRIGGER marks_stay BEFORE DELETE ON marks BEGIN SELECT RAISE(ABORT, 'a mark never changes'); END;
        CREATE TRIGGER marks_hold BEFORE UPDATE ON marks BEGIN SELECT RAISE(ABORT, 'a mark never changes'); END;
        """;

    /// <summary>What later formats add. Every start runs it, so it must change nothing the second time.</summary>
    public static readonly string Migration = $"""
        PRAGMA user_version = {Codec.Version};
        {HeldTickWriter.Schema}
        """;

    private const int Corrupt = 11, Full = 13, NotADatabase = 26;

    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    public Database(string folder, SqliteOpenMode mode)
    {
        var source = new SqliteConnectionStringBuilder { DataSource = PathIn(folder), Mode = mode, Pooling = false };
        Connection = new(source.ToString());
        Connection.Open();
    }

    public SqliteConnection Connection { get; }

    public static string PathIn(string folder) => Path.GetFullPath(Path.Combine(folder, FileName));

    /// <summary>The error as users are told of it. It names the folder once.</summary>
    public static LogException Explained(string folder, string doing, Exception error)
    {
        var start = $"the journal in {folder} cannot be ";
        var cause = error switch
        {
            SqliteException { SqliteErrorCode: Full } => "the disk is full",
            SqliteException { SqliteErrorCode: Corrupt or NotADatabase } => $"it is damaged ({error.Message.TrimEnd('.')})",
            _ => error.Message.TrimEnd('.'),
        };
        return new(cause.StartsWith(start, StringComparison.Ordinal) ? cause : $"{start}{doing}: {cause}", error);
    }

    /// <summary>Gives the number of rows changed.</summary>
    public int Run(string sql, params ReadOnlySpan<object> values) => Prepared(sql, values).ExecuteNonQuery();

    public long? Number(string sql, params ReadOnlySpan<object> values) => Prepared(sql, values).ExecuteScalar() as long?;

    public List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params ReadOnlySpan<object> values)
    {
        using var reader = Prepared(sql, values).ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
            command.Dispose();
        Connection.Dispose();
    }

    /// <summary>The values are <c>$1</c>, <c>$2</c> and so on.</summary>
    private SqliteCommand Prepared(string sql, ReadOnlySpan<object> values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = _prepared[sql] = new(sql, Connection);
            for (var k = 0; k < values.Length; k++)
                command.Parameters.AddWithValue($"${k + 1}", values[k]);
        }

        for (var k = 0; k < values.Length; k++)
        {
            // A size binds the start of an array alone.
            var parameter = command.Parameters[k];
            (parameter.Value, parameter.Size) =
                values[k] is ArraySegment<byte> start ? (start.Array, start.Count) : (values[k], -1);
        }

        return command;
    }
}
