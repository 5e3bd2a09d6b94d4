using System.Collections.Immutable;
using CurveEngine.Live;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>One distinct request. It renders and serialises each update once, and offers it to every subscriber.</summary>
internal sealed class Topic : IDisposable
{
    /// <summary>A newcomer waits no longer than this for the current state, whatever the top rate.</summary>
    private static readonly TimeSpan LongestRest = TimeSpan.FromMilliseconds(100);

    private readonly UpdateRenderer _renderer;
    private readonly CancellationTokenSource _closed = new();
    private readonly Lock _gate = new();
    private ImmutableArray<Subscriber> _subscribers = [];
    private (Update? Update, ulong Position) _latest;
    private volatile Exception? _failure;

    /// <summary>Follows the engine until it is disposed, or fails its subscribers.</summary>
    public Topic(V1.SubscribeRequest request, LiveEngine engine, ServerMetrics metrics)
    {
        _renderer = new(request);
        if (request.HasMaxUpdatesPerSecond)
            Pause = TimeSpan.FromSeconds(1 / Require.Within(request.MaxUpdatesPerSecond, 1e-4, 1e9, "max_updates_per_second"));
        var closed = _closed.Token;
        _ = Task.Run(() => RunAsync(engine, metrics, closed), CancellationToken.None);
    }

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

    public void Dispose()
    {
        _closed.Cancel();
        _closed.Dispose();
    }

    private async Task RunAsync(LiveEngine engine, ServerMetrics metrics, CancellationToken closed)
    {
        try
        {
            await foreach (var frame in engine.Frames(closed))
            {
                // The first frame may be old, and a top rate delays the others on purpose.
                var isTimed = _latest.Update is not null && Pause == TimeSpan.Zero;
                var message = _renderer.Render(frame, closed);
                Publish(message is null ? _latest.Update : new(message.ToByteArray()), frame.Cursor.Position);
                if (message is not null && isTimed)
                    metrics.CountUpdate(frame.WallUnixNs);
                if (message is not null && Pause > TimeSpan.Zero)
                    await Task.Delay(Pause < LongestRest ? Pause : LongestRest, closed);
            }
        }
        catch (Exception error)
        {
            lock (_gate)
                _failure = error;
            foreach (var subscriber in _subscribers)
                subscriber.Fail(error);
        }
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
