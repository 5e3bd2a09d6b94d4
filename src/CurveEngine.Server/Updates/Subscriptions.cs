using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>Serves subscribers. Those with equal requests share a topic.</summary>
internal sealed class Subscriptions : IDisposable
{
    private readonly LiveEngine _engine;
    private readonly ServerMetrics _metrics;
    private readonly Dictionary<V1.SubscribeRequest, Topic> _topics = [];
    private volatile Topic[] _listed = [];

    public Subscriptions(LiveEngine engine, ServerMetrics metrics)
    {
        (_engine, _metrics) = (engine, metrics);
        engine.Published += Wake;
    }

    public async Task ServeAsync(V1.SubscribeRequest request, IServerStreamWriter<Update> stream, CancellationToken cancellation)
    {
        var subscriber = new Subscriber(_engine.Current.Cursor.Position, _metrics.CountSkippedUpdate);
        var topic = Join(request, subscriber);
        try
        {
            // A frozen curve must not pass for a quiet market.
            await using var cutOff = _engine.Log.CutOff.Register(
                () => subscriber.Fail(new LogException(_engine.Log.Fault ?? "this node was cut off from the log")));
            await subscriber.SendAsync(stream, topic.Pause, cancellation);
        }
        finally
        {
            Leave(request, topic, subscriber);
        }
    }

    public (int All, int Stalled) Count()
    {
        lock (_topics)
        {
            var all = _topics.Values.SelectMany(topic => topic.Subscribers).ToArray();
            return (all.Length, all.Count(subscriber => subscriber.IsStalled));
        }
    }

    public void Dispose() => _engine.Published -= Wake;

    /// <summary>A thread that was borrowed for the refit serves one quick topic too, once the others are on their way.</summary>
    private void Wake(bool isBorrowed)
    {
        Topic? own = null;
        foreach (var topic in _listed)
        {
            if (!topic.Wake())
                continue;
            if (isBorrowed && own is null && topic.IsQuick)
                own = topic;
            else
                topic.Queue();
        }

        own?.Execute();
    }

    private Topic Join(V1.SubscribeRequest request, Subscriber subscriber)
    {
        lock (_topics)
        {
            if (_topics.GetValueOrDefault(request) is not { HasFailed: false } topic)
            {
                Limits.RequireRoom(_topics.Count, Limits.DistinctSubscriptions, "distinct subscriptions");
                _topics[request] = topic = new(request, _engine, _metrics);
                _listed = [.. _topics.Values];
                if (topic.Wake())
                    topic.Queue();
            }

            topic.Join(subscriber);
            return topic;
        }
    }

    private void Leave(V1.SubscribeRequest request, Topic topic, Subscriber subscriber)
    {
        lock (_topics)
        {
            if (topic.Leave(subscriber))
                return;
            if (_topics.GetValueOrDefault(request) == topic)
                _topics.Remove(request);
            _listed = [.. _topics.Values];
        }

        topic.Dispose();
    }
}
