namespace CurveEngine.Server;

/// <summary>Lets one line through each second, so that callers cannot flood the log.</summary>
internal sealed class LogThrottle
{
    private const int PauseMs = 1_000;

    private readonly Lock _gate = new();
    private long _nextMs;
    private int _unlogged;

    /// <param name="unlogged">How many were not allowed since the last that was.</param>
    public bool Allows(out int unlogged)
    {
        lock (_gate)
        {
            var nowMs = Environment.TickCount64;
            unlogged = _unlogged++;
            if (nowMs < _nextMs)
                return false;
            (_nextMs, _unlogged) = (nowMs + PauseMs, 0);
            return true;
        }
    }
}
