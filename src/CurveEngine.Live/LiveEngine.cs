using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace CurveEngine.Live;

/// <summary>
/// The pump: a bounded channel in, one writer thread that drives the <see cref="Engine"/>, and a latest-value slot for each
/// reader. Under load updates merge, and ticks are never dropped: a full channel makes the publisher wait.
/// </summary>
internal sealed class LiveEngine : IAsyncDisposable
{
    private const int MostQueuedEvents = 64;

    /// <summary>Bounds the time between two frames under load.</summary>
    private const int TicksPerRefit = 2048;

    // The writer's wake-up runs inline, and only sets an event: no pool thread stands between a tick and the writer.
    private readonly Channel<Submission> _inbox = Channel.CreateBounded<Submission>(
        new BoundedChannelOptions(MostQueuedEvents) { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly SemaphoreSlim _redefining = new(1);
    private readonly Engine _engine;
    private ImmutableArray<Channel<Frame>> _slots = [];
    private volatile Frame _current;

    // The writer's own: the round that it is working on.
    private List<LogEntry> _entries = [];
    private List<Submission> _answers = [];
    private Cursor _cursor;

    /// <summary>An engine that keeps nothing.</summary>
    public LiveEngine(EngineSettings settings, TimeProvider wall)
        : this(settings, new NoLog(wall))
    {
    }

    /// <summary>Returns once it has caught up with the log, which it closes at its own end.</summary>
    public LiveEngine(EngineSettings settings, EventLog log)
    {
        Log = log;
        try
        {
            _engine = log.Open(settings, _inbox.Writer);
            _current = _engine.Refit();
            _cursor = _current.Cursor;
            FinishRound();
        }
        catch
        {
            log.Close(null);
            throw;
        }

        Completion = Task.Factory.StartNew(Pump, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Frame Current => _current;

    public EventLog Log { get; }

    public FeedRecord Feed { get; } = new();

    /// <summary>The events that wait for the writer.</summary>
    public int QueuedEvents => _inbox.Reader.Count;

    /// <summary>Why nothing is acknowledged now; null while the log takes writes.</summary>
    public string? JournalFault => Log.Fault;

    /// <summary>Ends when the engine is disposed, or fails with the fault that stopped the writer or the log.</summary>
    public Task Completion { get; }

    /// <summary>Waits for room only. The inner task ends once a frame includes the event, and the log holds it.</summary>
    public ValueTask<Task<Receipt>> EnqueueAsync(EngineEvent next, CancellationToken cancellation) =>
        EnqueueAsync(new Submission(next), cancellation);

    public async Task<Receipt> SubmitAsync(EngineEvent next, CancellationToken cancellation) =>
        await (await EnqueueAsync(next, cancellation)).WaitAsync(cancellation);

    /// <summary>Resolves the change on this thread, so that a big or a wrong one never holds up the writer.</summary>
    public async Task<Cursor> RedefineAsync(DefinitionChange change, CancellationToken cancellation)
    {
        await _redefining.WaitAsync(cancellation);
        try
        {
            var basis = Current.Catalog;
            var result = basis.With(change.ApplyTo(basis.Definitions));
            return (await SubmitAsync(new Redefinition(change) { Prepared = (basis, result) }, cancellation)).Cursor;
        }
        finally
        {
            _redefining.Release();
        }
    }

    /// <summary>Looks at the state on the writer, between two events. Nothing is logged.</summary>
    public async Task<(Cursor Cursor, T Value)> ReadAsync<T>(Func<Engine, T> read, CancellationToken cancellation)
    {
        var value = new StrongBox<T>();
        var look = new Submission(new TimerMark()) { Read = engine => value.Value = read(engine) };
        var receipt = await (await EnqueueAsync(look, cancellation)).WaitAsync(cancellation);

        // The receipt comes after the read.
        return (receipt.Cursor, value.Value!);
    }

    public Task<(Cursor Cursor, (string Id, BookQuote Latest)[] Quotes)> ReadBookAsync(CancellationToken cancellation) =>
        ReadAsync<(string, BookQuote)[]>(engine => [.. engine.Book.Quotes], cancellation);

    /// <summary>The current frame, and then the newest whenever the reader is ready. A slow reader skips frames.</summary>
    public async IAsyncEnumerable<Frame> Frames([EnumeratorCancellation] CancellationToken cancellation)
    {
        var slot = Channel.CreateBounded<Frame>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        ImmutableInterlocked.Update(ref _slots, slots => slots.Add(slot));
        try
        {
            var last = Current;
            yield return last;
            await foreach (var frame in slot.Reader.ReadAllAsync(cancellation))
            {
                // A heartbeat can change a status and take no position.
                if (frame.Cursor.Position >= last.Cursor.Position && !ReferenceEquals(frame, last))
                    yield return last = frame;
            }
        }
        finally
        {
            ImmutableInterlocked.Update(ref _slots, slots => slots.Remove(slot));
        }
    }

    /// <summary>Applies what is queued, closes the log, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        _inbox.Writer.TryComplete();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _redefining.Dispose();
    }

    private async ValueTask<Task<Receipt>> EnqueueAsync(Submission submission, CancellationToken cancellation)
    {
        try
        {
            await (submission.Read is null
                ? Log.AppendAsync(submission, _inbox.Writer, cancellation)
                : _inbox.Writer.WriteAsync(submission, cancellation));
            return submission.Done;
        }
        catch (ChannelClosedException closed) when (closed.InnerException is LogException fault)
        {
            throw new LogException(fault.Message, fault);
        }
    }

    private void Pump()
    {
        try
        {
            while (_inbox.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
            {
                Log.WaitForRoom();
                for (var ticks = 0; ticks < TicksPerRefit && _inbox.Reader.TryRead(out var next); ticks += next.Event.Length + 1)
                    Apply(next);
                FinishRound();
            }
        }
        catch (Exception fault)
        {
            // Bad input never comes here. The state or the log may be broken, so nothing more is published or acknowledged.
            _inbox.Writer.TryComplete(fault);
            _answers.ForEach(waiting => waiting.Fail(fault));
            while (_inbox.Reader.TryRead(out var waiting))
                waiting.Fail(fault);
            Log.Close(null);
            throw;
        }

        Log.Close(_engine);
    }

    private void Apply(Submission submission)
    {
        _answers.Add(submission);
        try
        {
            if (submission.Read is { } read)
            {
                read(_engine);
                submission.Receipt = new(_cursor, Outcome.Clean);
                return;
            }

            var entry = submission.Entry ?? Log.Sequencer?.Append(submission.Event)
                ?? throw new InvalidOperationException("An event reached the writer with no place in the log.");
            _entries.Add(entry);
            _cursor = entry.Cursor;
            submission.Receipt = new(entry.Cursor, _engine.Apply(entry));

            // Replicas that merged entries differently could slide into different minima, so each solves after every one.
            if (Log.Sequencer is null)
                _engine.Solve();
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            // All that a refused event does is let time pass, and a later version must not take it after all.
            submission.Refusal = refusal;
            if (submission is { Read: null, Event: not TickBatch })
                _entries[^1] = _entries[^1] with { Event = new TimerMark() };
        }
    }

    private void FinishRound()
    {
        var frame = _engine.Refit();
        if (_engine.TakeFindings(frame) is { Count: > 0 } findings)
        {
            // In a local log they join this round, so no acknowledged trade is ever without its strike.
            foreach (var finding in findings)
            {
                if (Log.Sequencer is null)
                    _ = Task.Run(() => OfferAsync(finding));
                else
                    Apply(new(finding));
            }

            frame = _engine.Refit();
        }

        Publish(frame);
        Feed.Note(_answers, frame.TimeUnixNs);
        Log.Commit(new(_entries, _answers, frame), _engine);
        (_entries, _answers) = ([], []);
    }

    /// <summary>A finding is given once and may be logged twice, so it is sent until a replicated log has it.</summary>
    private async Task OfferAsync(Finding finding)
    {
        while (Completion is not { IsCompleted: true })
        {
            Task sent = SubmitAsync(finding, CancellationToken.None);
            await sent.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (sent.Exception?.InnerException is not LogException)
                return;
            await Task.Delay(TimeSpan.FromSeconds(1));
        }
    }

    private void Publish(Frame frame)
    {
        _current = frame;

        // A reader adds its slot and then reads the current frame, so one of the two always reaches it.
        Interlocked.MemoryBarrier();
        foreach (var slot in _slots)
            slot.Writer.TryWrite(frame);
    }
}
