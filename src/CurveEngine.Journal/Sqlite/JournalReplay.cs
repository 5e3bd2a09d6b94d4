using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// Runs all that a journal retains through a new engine, on the caller's thread. It refits at the end alone, so the same journal
/// gives the same bits.
/// </summary>
internal sealed class JournalReplay(JournalReader reader, CancellationToken cancellation)
{
    private readonly Snapshot _start = reader.OldestSnapshot();
    private readonly long _lastCommit = reader.LastCommit;

    /// <summary>The best curves for an engine's book, whatever minima its past has left it in.</summary>
    public static Frame Settled(Engine engine)
    {
        var frame = engine.Refit();
        foreach (var found in new BasinWatch(takesAnyGain: true).Search(frame))
            engine.Apply(new(found, frame.Cursor, frame.WallUnixNs));
        return engine.Refit();
    }

    /// <param name="untilUnixNs">It stops before the first event, or tick, that takes the engine's time past this.</param>
    /// <param name="onOutcome">Told what became of each entry.</param>
    public Frame Run(long? untilUnixNs, Action<LogEntry, Outcome>? onOutcome = null)
    {
        var cut = untilUnixNs is { } until ? CutAt(until) : null;
        var engine = reader.Restore(_start);
        foreach (var (index, whole) in Entries())
        {
            if (index == cut?.Entry && cut.Value.Ticks == 0)
                break;
            var entry = index == cut?.Entry ? Part(whole, 0, cut.Value.Ticks) : whole;
            var outcome = reader.Apply(engine, entry);
            onOutcome?.Invoke(entry, outcome);
            if (index == cut?.Entry)
                break;
        }

        return Settled(engine);
    }

    private static LogEntry Part(LogEntry entry, int start, int count) => entry.Event is not TickBatch batch ? entry : entry with
    {
        Event = batch with { Ticks = batch.Ticks[start..(start + count)], FirstSequence = batch.FirstSequence + (ulong)start },
        Cursor = entry.Cursor with { Position = entry.Cursor.Position - (ulong)(batch.Length - start - count) },
    };

    /// <summary>Only an engine knows which ticks move its clock, and it cannot step back, so one runs ahead.</summary>
    private (long Entry, int Ticks)? CutAt(long untilUnixNs)
    {
        var scout = reader.Restore(_start);
        if (scout.NowUnixNs > untilUnixNs)
            throw new InputException($"the journal starts later, at {UnixTime.Text(scout.NowUnixNs)}");
        foreach (var (index, entry) in Entries())
        {
            var isSplit = entry.Event is TickBatch batch && Array.Exists(batch.Ticks, tick => tick.TimeUnixNs > untilUnixNs);
            for (var tick = 0; tick < (isSplit ? entry.Event.Length : 1); tick++)
            {
                reader.Apply(scout, isSplit ? Part(entry, tick, 1) : entry);
                if (scout.NowUnixNs > untilUnixNs)
                    return (index, tick);
            }
        }

        return null;
    }

    private IEnumerable<(long Index, LogEntry Entry)> Entries()
    {
        var index = 0L;
        foreach (var entry in reader.Entries(_start, _lastCommit))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return (index++, entry);
        }
    }
}
