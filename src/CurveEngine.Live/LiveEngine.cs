using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace CurveEngine.Live;

/// <summary>What became of an event, given once a frame includes it.</summary>
internal sealed record Receipt(Cursor Cursor, Outcome Outcome);

/// <summary>
/// The pump: a bounded channel in, one writer thread that drives the <see cref="Engine"/>, and a latest-value slot for each reader.
/// Under load updates merge, and ticks are never dropped: a full channel makes the publisher wait.
/// </summary>
internal sealed class LiveEngine : IAsyncDisposable
{
    private const int MostQueuedEvents = 64;

    /// <summary>Bounds the time between two frames under load.</summary>
    private const int TicksPerRefit = 2048;

    // The writer's wake-up runs inline, and only sets an event: no pool thread stands between a tick and the writer.
    private readonly Channel<Job> _jobs = Channel.CreateBounded<Job>(
        new BoundedChannelOptions(MostQueuedEvents) { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly SemaphoreSlim _redefining = new(1);
    private readonly Sequencer _sequencer;
    private readonly Engine _engine;
    private ImmutableArray<Channel<Frame>> _slots = [];
    private volatile Frame _current;

    public LiveEngine(EngineSettings settings, TimeProvider wall)
    {
        _sequencer = new(Guid.NewGuid().ToString("N"), wall);
        _engine = new(settings, _sequencer.Append(new TimerMark()));
        _current = _engine.Refit();
        Completion = Task.Factory.StartNew(Pump, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Frame Current => _current;

    /// <summary>Ends when the engine is disposed, or fails with the fault that stopped the writer.</summary>
    public Task Completion { get; }

    /// <summary>Waits for room in the channel only. The inner task ends once a frame includes the event.</summary>
    public async ValueTask<Task<Receipt>> EnqueueAsync(EngineEvent next, CancellationToken cancellation)
    {
        var job = new Job(next, null);
        await _jobs.Writer.WriteAsync(job, cancellation);
        return job.Done.Task;
    }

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

    public async Task<(Cursor Cursor, (string Id, BookQuote Latest)[] Quotes)> ReadBookAsync(CancellationToken cancellation)
    {
        (string, BookQuote)[] quotes = [];
        var job = new Job(new TickBatch([]), engine => quotes = [.. engine.Book.Quotes]);
        await _jobs.Writer.WriteAsync(job, cancellation);
        return ((await job.Done.Task.WaitAsync(cancellation)).Cursor, quotes);
    }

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
                if (frame.Cursor.Position > last.Cursor.Position)
                    yield return last = frame;
            }
        }
        finally
        {
            ImmutableInterlocked.Update(ref _slots, slots => slots.Remove(slot));
        }
    }

    /// <summary>Applies what is queued, and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        _jobs.Writer.TryComplete();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _redefining.Dispose();
    }

    private void Pump()
    {
        List<(Job Job, Receipt Receipt)> taken = [];
        Job? job = null;
        try
        {
            while (_jobs.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
            {
                for (var ticks = 0; ticks < TicksPerRefit && _jobs.Reader.TryRead(out job); ticks += job.Event.Length + 1)
                {
                    if (Apply(job) is { } receipt)
                        taken.Add((job, receipt));
                }

                Publish(_engine.Refit());
                foreach (var (done, receipt) in taken)
                    done.Done.SetResult(receipt);
                taken.Clear();
            }
        }
        catch (Exception fault)
        {
            // Bad input never comes here. The state may be broken, so nothing more is published or acknowledged.
            _jobs.Writer.TryComplete(fault);
            job?.Done.TrySetException(fault);
            taken.ForEach(waiting => waiting.Job.Done.TrySetException(fault));
            while (_jobs.Reader.TryRead(out job))
                job.Done.SetException(fault);
            throw;
        }
    }

    private Receipt? Apply(Job job)
    {
        var entry = _sequencer.Append(job.Event);
        try
        {
            var outcome = _engine.Apply(entry);
            job.Read?.Invoke(_engine);
            return new(entry.Cursor, outcome);
        }
        catch (Exception refusal) when (refusal is InputException or UnknownNameException)
        {
            job.Done.SetException(refusal);
            return null;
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

    private sealed record Job(EngineEvent Event, Action<Engine>? Read)
    {
        public TaskCompletionSource<Receipt> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
