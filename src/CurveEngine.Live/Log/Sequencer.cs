namespace CurveEngine.Live;

/// <summary>A place in the log. Positions compare only within one log and epoch.</summary>
internal readonly record struct Cursor(string LogId, uint Epoch, ulong Position);

/// <summary>An event, the log's end after it, and the wall time at which it was logged.</summary>
internal readonly record struct LogEntry(EngineEvent Event, Cursor Cursor, long WallUnixNs);

/// <summary>Gives events their order and their time. The engine reads nothing else.</summary>
/// <param name="start">The end of the log so far.</param>
/// <param name="wallUnixNs">The time of its last event.</param>
/// <param name="wall">The clock.</param>
internal sealed class Sequencer(Cursor start, long wallUnixNs, TimeProvider wall)
{
    private Cursor _cursor = start;
    private long _wallUnixNs = wallUnixNs;

    /// <summary>Starts a new log.</summary>
    public Sequencer(string logId, TimeProvider wall)
        : this(new(logId, Epoch: 1, Position: 0), long.MinValue, wall)
    {
    }

    public LogEntry Append(EngineEvent next)
    {
        _cursor = _cursor with { Position = _cursor.Position + (ulong)next.Length };

        // A wall clock can be set back, and the log's time must not be.
        _wallUnixNs = Math.Max(_wallUnixNs, UnixTime.Ns(wall.GetUtcNow()));
        return new(next, _cursor, _wallUnixNs);
    }
}
