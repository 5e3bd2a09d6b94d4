using System.Collections.Immutable;
using System.Diagnostics;
using CurveEngine.Live;

namespace CurveEngine.Server;

/// <summary>One distinct request. It renders and serialises each update once, and offers it to every subscriber.</summary>
internal sealed class Topic : IThreadPoolWorkItem, IDisposable
{
    /// <summary>A newcomer waits no longer than this for the current state, whatever the top rate.</summary>
    private static readonly TimeSpan MaxRest = TimeSpan.FromMilliseconds(100);

    /// <summary>A pass that takes no longer costs the engine's writer less than waking a thread costs the update.</summary>
    private static readonly TimeSpan MaxQuickPass = TimeSpan.FromMicroseconds(250);

    private readonly LiveEngine _engine;
    private readonly ServerMetrics _metrics;
    private readonly UpdateRenderer _renderer;
    private readonly CancellationTokenSource _closing = new();
    private readonly CancellationToken _closed;
    private readonly Lock _gate = new();
    private ImmutableArray<Subscriber> _subscribers = [];
    private (Update? Update, ulong Position) _latest;
    private volatile Exception? _failure;
    private int _wakes;

    public Topic(V1.SubscribeRequest request, LiveEngine engine, ServerMetrics metrics)
    {
        (_engine, _metrics, _renderer, _closed) = (engine, metrics, UpdateRenderer.For(request), _closing.Token);
        if (request.HasMaxUpdatesPerSecond)
            Pause = TimeSpan.FromSeconds(1 / Require.Within(request.MaxUpdatesPerSecond, 1e-4, 1e9, "max_updates_per_second"));
    }

    /// <summary>Whether its last pass was quick, and it asks for nothing that could make the next one slow.</summary>
    public bool IsQuick { get; private set; }

    /// <summary>The least time between two updates to one subscriber.</summary>
    public TimeSpan Pause { get; }

    public bool HasFailed => _failure is not null;

    public ImmutableArray<Subscriber> Subscribers => _subscribers;

    public void Join(Subscriber subscriber)
    {
        lock (_gate)
        {
            _subscribers = _subscribers.Add(subscriber);
            if (_failure is null)
                subscriber.Offer(_latest.Update, _latest.Position);
            else
                subscriber.Fail(_failure);
        }
    }

    /// <summary>Returns whether any subscriber is left.</summary>
    public bool Leave(Subscriber subscriber)
    {
        lock (_gate)
            return !(_subscribers = _subscribers.Remove(subscriber)).IsEmpty;
    }

    /// <summary>Notes a new frame. If it returns true, the caller must see to an <see cref="Execute"/>.</summary>
    public bool Wake() => Interlocked.Increment(ref _wakes) == 1;

    public void Queue() => ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);

    /// <summary>One pass, on the newest frame. Frames that come meanwhile share the next.</summary>
    public void Execute()
    {
        var (wakes, start) = (Volatile.Read(ref _wakes), Stopwatch.GetTimestamp());
        try
        {
            _closed.ThrowIfCancellationRequested();
            var isSent = TrySend();
            if (isSent)
                IsQuick = _renderer is BoardRenderer && Stopwatch.GetElapsedTime(start) < MaxQuickPass;
            if (isSent && Pause > TimeSpan.Zero)
                _ = RestAsync(wakes);
            else
                Finish(wakes);
        }
        catch (Exception error)
        {
            lock (_gate)
                _failure = error;
            foreach (var subscriber in _subscribers)
                subscriber.Fail(error);
        }
    }

    public void Dispose()
    {
        _closing.Cancel();
        _closing.Dispose();
    }

    private bool TrySend()
    {
        // The first frame may be old, and a top rate delays the others on purpose.
        var isTimed = _latest.Update is not null && Pause == TimeSpan.Zero;
        var (before, update) = (_latest.Update, _renderer.Render(_engine.Board, _closed));
        Publish(update ?? before, _renderer.Position);
        if (update is null)
            return false;

        before?.Release();
        if (isTimed)
            _metrics.CountUpdate(_renderer.WallUnixNs);
        return true;
    }

    private async Task RestAsync(int wakes)
    {
        await Task.Delay(Pause < MaxRest ? Pause : MaxRest, CancellationToken.None);
        Finish(wakes);
    }

    private void Finish(int wakes)
    {
        if (Interlocked.Add(ref _wakes, -wakes) > 0)
            Queue();
    }

    private void Publish(Update? update, ulong position)
    {
        ImmutableArray<Subscriber> subscribers;
        lock (_gate)
            (_latest, subscribers) = ((update, position), _subscribers);
        foreach (var subscriber in subscribers)
            subscriber.Offer(update, position);
    }
}
