using System.Collections.Concurrent;

namespace CurveEngine.Risk;

/// <summary>
/// Keeps one layout's what-if calibrators between analyses, as planning a curve costs far more than refitting it. Thread-safe.
/// </summary>
internal sealed class WhatIfPool
{
    private const int MaxKept = 4;

    private readonly ConcurrentQueue<WhatIfCalibrator> _idle = new();

    /// <summary>Lends a calibrator. One that an exception interrupted is not kept.</summary>
    public T Use<T>(DiscountLayout layout, CurveSet curves, Func<WhatIfCalibrator, T> work)
    {
        var whatIf = _idle.TryDequeue(out var kept) && kept.Serves(curves) ? kept : new WhatIfCalibrator(layout, curves);
        var result = work(whatIf);
        if (_idle.Count < MaxKept)
            _idle.Enqueue(whatIf);
        return result;
    }
}
