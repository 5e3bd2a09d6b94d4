namespace CurveEngine.Cli.Serving;

/// <summary>Says how far a long run through a file has come: soon at first, and then more seldom.</summary>
internal sealed class TickProgress(Terminal terminal, TimeProvider clock)
{
    private const double MaxGapSeconds = 30;

    private long _lastNote = clock.GetTimestamp();
    private double _gapSeconds = 2;
    private long _count;

    public void Add(FileTick[] batch)
    {
        _count += batch.Length;
        if (clock.GetElapsedTime(_lastNote).TotalSeconds < _gapSeconds)
            return;
        (_lastNote, _gapSeconds) = (clock.GetTimestamp(), Math.Min(1.5 * _gapSeconds, MaxGapSeconds));
        terminal.Note($"{_count:N0} ticks so far, up to line {batch[^1].Line:N0}");
    }
}
