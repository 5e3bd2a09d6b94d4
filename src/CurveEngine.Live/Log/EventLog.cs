namespace CurveEngine.Live;

/// <summary>What the writer did between two frames. It uses the lists again, so a log copies what it keeps.</summary>
internal sealed class Round
{
    /// <summary>The events that it applied, in order.</summary>
    public List<LogEntry> Entries { get; } = new(Inbox.Capacity);

    /// <summary>The senders whose events the results now include, to be answered once all entries so far are safe.</summary>
    public List<Submission> Answers { get; } = new(Inbox.Capacity);

    /// <summary>Those of its entries that held, rejected or released ticks.</summary>
    public List<LoggedOutcome> Outcomes { get; } = [];

    public void Acknowledge() => Answers.ForEach(submission => submission.Answer());

    public void Fail(Exception fault) => Answers.ForEach(submission => submission.Fail(fault));

    public void Clear()
    {
        Entries.Clear();
        Answers.Clear();
        Outcomes.Clear();
    }
}

/// <summary>
/// Where a <see cref="LiveEngine"/>'s events get their order, and what an acknowledgement waits for. A local log has a
/// <see cref="Sequencer"/>, which the writer calls. A replicated one has none: <see cref="AppendAsync"/> sends the event
/// away, and the log puts all that it reads back into the inbox, each with its <see cref="Submission.Entry"/>.
/// </summary>
internal abstract class EventLog
{
    /// <summary>Set by <see cref="Open"/>, unless the log gives order and time itself.</summary>
    public Sequencer? Sequencer { get; protected set; }

    /// <summary>Why it takes no writes now; null while it does.</summary>
    public virtual string? Fault => null;

    /// <summary>Cancelled while this node cannot tell whether its curves are current. Later there is a new one.</summary>
    public virtual CancellationToken CutOff => CancellationToken.None;

    /// <summary>The positions that have been published, and are not safe yet.</summary>
    public virtual long UncommittedPositions => 0;

    /// <summary>How long the oldest event of the last commit waited for it.</summary>
    public virtual TimeSpan CommitLag => TimeSpan.Zero;

    /// <summary>What a shared log applied while it opened. The first round takes its outcomes.</summary>
    public virtual Backlog? Backlog => null;

    /// <summary>Whether <see cref="WaitForRoom"/> would return at once.</summary>
    public virtual bool HasRoom => true;

    /// <summary>Gives the engine at the log's end. The log stops the writer by closing the inbox with a fault.</summary>
    public abstract Engine Open(EngineSettings settings, Inbox inbox);

    /// <summary>Waits for room only. From then on the submission is answered or failed, whatever happens.</summary>
    public virtual ValueTask AppendAsync(Submission submission, Inbox inbox, CancellationToken cancellation) =>
        inbox.WriteAsync(submission, cancellation);

    /// <summary>On the writer, before the round's frame is published. It may block, to keep updates near the disk.</summary>
    public virtual void WaitForRoom()
    {
    }

    /// <summary>On the writer, after the round's frame is published.</summary>
    public virtual void Commit(Round round, Engine engine) => round.Acknowledge();

    /// <summary>
    /// Starts writing what was committed. It comes after the updates, so that the disk's work does not delay them.
    /// </summary>
    public virtual void Flush()
    {
    }

    /// <summary>On the writer, at its end. Answers or fails all that is under way, and lets go of the store.</summary>
    /// <param name="engine">Null if a fault stopped the writer.</param>
    public virtual void Close(Engine? engine)
    {
    }
}

/// <summary>Keeps nothing: an event is acknowledged once a frame includes it.</summary>
internal sealed class NoLog(TimeProvider wall) : EventLog
{
    public override Engine Open(EngineSettings settings, Inbox inbox)
    {
        Sequencer = new(Guid.NewGuid().ToString("N"), wall);
        return new(settings, Sequencer.Append(new TimerEvent()));
    }
}
