using System.Runtime.ExceptionServices;

namespace CurveEngine.Live;

/// <summary>
/// Drives the <see cref="Engine"/> in rounds: take what is queued, refit once, publish, hand the round to the log. There is one
/// writer at a time. It is the pump's own thread, or for a few ticks their sender's, which saves waking another.
/// </summary>
internal sealed class Pump
{
    /// <summary>The most that a sender applies itself. Beyond it, decoding the next batch meanwhile gains more.</summary>
    public const int TicksPerBorrowedRound = 128;

    /// <summary>Bounds the time between two frames under load.</summary>
    private const int TicksPerRound = 2048;

    /// <summary>Bounds what piles up while a worker has a group.</summary>
    private const int MaxUnanswered = 4096;

    private readonly Engine _engine;
    private readonly EventLog _log;
    private readonly Inbox _inbox;
    private readonly FeedRecord _feed;
    private readonly Action<FitEvent> _offer;
    private readonly Lock _writing = new();
    private readonly Round _round = new();
    private readonly Queue<Submission> _unanswered = new(Inbox.Capacity);

    /// <summary>Publishes the first frame. Fit events go to <paramref name="offer"/> where the log has no sequencer.</summary>
    public Pump(Engine engine, EventLog log, Inbox inbox, FeedRecord feed, Action<FitEvent> offer)
    {
        (_engine, _log, _inbox, _feed, _offer) = (engine, log, inbox, feed, offer);
        if (log.Backlog is { } backlog)
        {
            feed.Held.StartWallUnixNs = backlog.StartPosition > 0 ? backlog.StartWallUnixNs : null;
            _round.Outcomes.AddRange(backlog.Outcomes);
            backlog.Outcomes.Clear();
        }

        FinishRound();
        log.Flush();
    }

    /// <summary>Follows each frame, on its writer's thread. If that was borrowed, a little work may be done on it.</summary>
    public event Action<bool>? Published;

    private bool TakesEvents => _unanswered.Count < MaxUnanswered;

    /// <summary>The pump's own thread. It ends with the inbox, and closes the log.</summary>
    public void Run()
    {
        using var workers = new Workers(_inbox.Ring);
        lock (_writing)
            _engine.Groups.SendAway = workers.Run;
        try
        {
            do
                _inbox.AwaitBell();
            while (Drain());
        }
        catch (Exception fault)
        {
            // Bad input never comes here. The state or the log may be broken, so nothing more is published or acknowledged.
            lock (_writing)
            {
                _round.Fail(fault);
                while (_unanswered.TryDequeue(out var waiting) || _inbox.Reader.TryRead(out waiting))
                    waiting.Fail(fault);
                _log.Close(null);
            }

            throw;
        }

        lock (_writing)
            _log.Close(_engine);
    }

    /// <summary>
    /// Runs a round on the caller's thread if only a few ticks wait and nobody else writes, and else rings the bell.
    /// </summary>
    public void Borrow()
    {
        var hasPublished = false;
        if (_writing.TryEnter())
        {
            try
            {
                hasPublished = TryBorrowedRound();
            }
            catch (Exception fault)
            {
                _inbox.Close(fault);
            }
            finally
            {
                _writing.Exit();
            }
        }

        if (_inbox.Reader.Count > 0)
            _inbox.Ring();
        if (!hasPublished)
            return;
        Published?.Invoke(true);
        _log.Flush();
    }

    private bool TryBorrowedRound()
    {
        if (_inbox.IsClosed || !TakesEvents || !_log.HasRoom || _engine.Groups.SendAway is null)
            return false;
        var ticks = 0;
        while (_inbox.Reader.TryPeek(out var next) && next.Event is TickBatch batch
            && ticks + batch.Length < TicksPerBorrowedRound
            && _inbox.Reader.TryRead(out next))
            ticks += Apply(next);
        if (ticks > 0)
            FinishRound();
        return ticks > 0;
    }

    /// <summary>Returns whether more may come.</summary>
    private bool Drain()
    {
        while (true)
        {
            var (wasClosed, hasMore, isSettled) = (_inbox.IsClosed, false, false);
            lock (_writing)
            {
                if (_inbox.Fault is { } fault)
                    ExceptionDispatchInfo.Throw(fault);
                if (_inbox.Reader.Count == 0 && _engine.Groups.IsSettled)
                    return !wasClosed;

                RunRound();
                (hasMore, isSettled) = (TakesEvents && _inbox.Reader.Count > 0, _engine.Groups.IsSettled);
            }

            Published?.Invoke(false);
            _log.Flush();

            // The worker rings when it is done.
            if (!hasMore && !isSettled)
                return true;
        }
    }

    private void RunRound()
    {
        try
        {
            _log.WaitForRoom();
            for (var ticks = 0; ticks < TicksPerRound && TakesEvents && _inbox.Reader.TryRead(out var next);)
                ticks += Apply(next);
            FinishRound();
        }
        catch (Exception fault)
        {
            // Before the lock is free, so that no sender goes on with a broken state.
            _inbox.Close(fault);
            throw;
        }
    }

    /// <summary>Returns its share of a round.</summary>
    private int Apply(Submission submission)
    {
        _unanswered.Enqueue(submission);
        try
        {
            submission.Read?.Invoke(_engine);
            var outcome = submission.Read is null ? Log(submission) : Outcome.Clean;
            submission.Receipt = new(_engine.Point.Cursor, outcome);
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            // All that a refused event does is let time pass, and a later version must not take it after all.
            submission.Refusal = refusal;
            if (submission is { Read: null, Event: not TickBatch })
                _round.Entries[^1] = _round.Entries[^1] with { Event = new TimerEvent() };
        }

        submission.Position = _engine.Point.Cursor.Position;
        return submission.Event.Length + 1;
    }

    private Outcome Log(Submission submission)
    {
        var entry = submission.Entry ?? _log.Sequencer?.Append(submission.Event)
            ?? throw new InvalidOperationException("An event reached the writer with no place in the log.");
        _round.Entries.Add(entry);
        var outcome = _engine.Apply(entry);
        if (LoggedOutcome.IsWorthKeeping(outcome))
            _round.Outcomes.Add(new(entry, outcome, _engine.NowUnixNs));

        // Replicas that merged entries differently could slide into different minima, so each refits after every one.
        if (_log.Sequencer is null)
            _engine.Groups.EndStep();
        return outcome;
    }

    /// <summary>In a local log they join this round, so no acknowledged trade is ever without its strike.</summary>
    private void Log(IReadOnlyList<FitEvent> fitEvents)
    {
        foreach (var fitEvent in fitEvents)
        {
            if (_log.Sequencer is null)
                _offer(fitEvent);
            else
                Apply(new(fitEvent));
        }

        foreach (var waiting in _unanswered)
        {
            if (waiting.Event is not TickBatch)
                waiting.Position = _engine.Point.Cursor.Position;
        }
    }

    private void FinishRound()
    {
        _engine.Post();
        while (_engine.TakeFitEvents() is { Count: > 0 } fitEvents)
        {
            Log(fitEvents);
            _engine.Post();
        }

        var complete = _engine.Board.Complete.Cursor.Position;
        while (_unanswered.TryPeek(out var next) && next.Position <= complete)
            _round.Answers.Add(_unanswered.Dequeue());
        _feed.Note(_round);
        _log.Commit(_round, _engine);
        _round.Clear();
    }
}
