namespace CurveEngine.Live;

/// <summary>
/// The way in for a feed's ticks: one for each feed, used by one caller at a time. It counts them, and lets a small batch be
/// applied on the caller's own thread, which saves waking the writer's.
/// </summary>
internal sealed class TickPublisher(LiveEngine live, Engine engine, Inbox inbox, Pump pump)
{
    private Submission? _last;
    private bool _needsFlush;

    /// <summary>Returns once the results include the batch and the log holds it.</summary>
    public async Task<Receipt> PublishAsync(TickBatch batch, CancellationToken cancellation)
    {
        var submission = new Submission(batch);
        await SendAsync(submission, cancellation);
        Flush();
        return await submission.Done.WaitAsync(cancellation);
    }

    /// <summary>
    /// For a feed that streams: it waits only for room. Batches up to the next <see cref="Flush"/> share a refit, and the caller
    /// must flush before it waits for anything else.
    /// </summary>
    public ValueTask SendAsync(Submission submission, CancellationToken cancellation)
    {
        (submission.Counts, submission.IsPipelined) = (live.TickCounts, _last is { Done.IsCompleted: false });
        _last = submission;
        if (live.Log.Sequencer is not null && submission.Event.Length < Pump.TicksPerBorrowedRound)
        {
            engine.Catalog.Foresee(submission.Event);
            if (inbox.TryPut(submission))
            {
                _needsFlush = true;
                return default;
            }
        }

        return new(live.EnqueueAsync(submission, cancellation).AsTask());
    }

    /// <summary>Applies what has been sent, here if the writer is idle, and else wakes the writer.</summary>
    public void Flush()
    {
        if (!_needsFlush)
            return;
        _needsFlush = false;
        pump.Borrow();
    }
}
