namespace CurveEngine.Benchmarks.Work;

/// <summary>Our side of a workload, fed its ticks round and round.</summary>
internal sealed class TickLoop(Workload work)
{
    private readonly TickHandler _handle = work.Start();
    private readonly Tick[] _ticks = work.Ticks;
    private int _next;

    public ReadOnlySpan<double> Next()
    {
        if (_next == _ticks.Length)
            _next = 0;
        return _handle(in _ticks[_next++]);
    }
}
