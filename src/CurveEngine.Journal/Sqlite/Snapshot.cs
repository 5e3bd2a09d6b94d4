using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>An engine's state after one commit.</summary>
internal sealed record Snapshot(long Commit, Cursor Cursor, long WallUnixNs, EngineState State)
{
    public Engine Restore() => new(State, new(new TimerEvent(), Cursor, WallUnixNs));
}
