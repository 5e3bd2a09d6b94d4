using System.Diagnostics;

namespace CurveEngine.Live;

/// <summary>What became of an event, given once a frame includes it and the log holds it.</summary>
internal readonly record struct Receipt(Cursor Cursor, Outcome Outcome);

/// <summary>An event on its way to the writer, and its sender's answer.</summary>
internal sealed class Submission(EngineEvent next)
{
    private readonly TaskCompletionSource<Receipt> _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public EngineEvent Event => next;

    /// <summary>When it was made, by the <see cref="Stopwatch"/>.</summary>
    public long Timestamp { get; } = Stopwatch.GetTimestamp();

    /// <summary>Whether its sender did not wait for the answer to the one before.</summary>
    public bool IsPipelined { get; set; }

    /// <summary>Where a feed's ticks are counted, before it has its answer.</summary>
    public TickCounts? Counts { get; set; }

    /// <summary>The place and time that a replicated log gave it.</summary>
    public LogEntry? Entry { get; set; }

    public Task<Receipt> Done => _done.Task;

    /// <summary>Makes it a look at the state, on the writer. Its event is neither logged nor applied.</summary>
    public Action<Engine>? Read { get; init; }

    /// <summary>Set by the writer, unless it refused the event.</summary>
    public Receipt? Receipt { get; set; }

    public Exception? Refusal { get; set; }

    /// <summary>The log's end after it, which the results must reach before it is answered.</summary>
    public ulong Position { get; set; }

    public void Answer()
    {
        if (Receipt is not { } receipt)
        {
            Fail(Refusal ?? new InvalidOperationException("The event was never applied."));
            return;
        }

        Counts?.Add(next.Length, receipt.Outcome);
        _done.TrySetResult(receipt);
    }

    public void Fail(Exception fault)
    {
        // Nobody waits for another node's event.
        if (_done.TrySetException(fault))
            _ = _done.Task.Exception;
    }
}
