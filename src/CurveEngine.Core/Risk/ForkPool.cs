using System.Collections.Concurrent;

namespace CurveEngine.Risk;

/// <summary>
/// Keeps one ledger's forks between analyses, as planning a curve costs far more than refitting it. Thread-safe.
/// </summary>
internal sealed class ForkPool
{
    private const int MostKept = 4;

    private readonly ConcurrentQueue<Fork> _idle = new();

    /// <summary>Lends a fork. One that an exception interrupted is not kept.</summary>
    public T Use<T>(Ledger ledger, CurveSet curves, Func<Fork, T> work)
    {
        var fork = _idle.TryDequeue(out var kept) && kept.Serves(curves) ? kept : new Fork(ledger, curves);
        var result = work(fork);
        if (_idle.Count < MostKept)
            _idle.Enqueue(fork);
        return result;
    }
}
