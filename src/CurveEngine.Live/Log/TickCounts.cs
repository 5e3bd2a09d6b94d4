namespace CurveEngine.Live;

/// <summary>What became of the ticks that this process's feeds have published. Any thread may add and read.</summary>
internal sealed class TickCounts
{
    private long _accepted, _repeated, _rejected, _heldBack;

    public long Accepted => Interlocked.Read(ref _accepted);

    public long Repeated => Interlocked.Read(ref _repeated);

    public long Rejected => Interlocked.Read(ref _rejected);

    public long HeldBack => Interlocked.Read(ref _heldBack);

    public void Add(int ticks, Outcome outcome)
    {
        Interlocked.Add(ref _accepted, ticks - outcome.RepeatedTicks - outcome.Rejects.Count - outcome.HeldBack.Count);
        Interlocked.Add(ref _repeated, outcome.RepeatedTicks);
        Interlocked.Add(ref _rejected, outcome.Rejects.Count);
        Interlocked.Add(ref _heldBack, outcome.HeldBack.Count);
    }
}
