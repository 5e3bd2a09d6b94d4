using Microsoft.Data.Sqlite;

namespace CurveEngine.Journal;

/// <param name="Folder">Where the journal's files are.</param>
internal sealed record JournalSettings(string Folder)
{
    public const int DefaultRetainedDays = 7;

    /// <summary>How long events and curve history are kept at least, by the wall's clock.</summary>
    public TimeSpan Retention { get; init; } = TimeSpan.FromDays(DefaultRetainedDays);

    /// <summary>About the most that a restart has to apply again.</summary>
    public int TicksPerSnapshot { get; init; } = 1_000_000;

    /// <summary>Called inside each transaction, and with true once it is committed. A simulation fails here.</summary>
    public Action<SqliteConnection, bool>? AroundCommit { get; init; }
}
