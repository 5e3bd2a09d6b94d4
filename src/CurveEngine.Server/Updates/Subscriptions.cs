using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>Serves subscribers. Those with equal requests share a topic.</summary>
internal sealed class Subscriptions(LiveEngine engine, ServerMetrics metrics)
{
    private readonly Dictionary<V1.SubscribeRequest, Topic> _topics = [];

    public async Task ServeAsync(V1.SubscribeRequest request, IServerStreamWriter<Update> stream, CancellationToken cancellation)
    {
        var subscriber = new Subscriber(engine.Current.Cursor.Position, _ => metrics.CountSkippedUpdate());
        var topic = Join(request, subscriber);
        try
        {
            // A frozen curve must not pass for a quiet market.
            await using var cutOff = engine.Log.CutOff.Register(
                () => subscriber.Fail(new LogException(engine.JournalFault ?? "this node was cut off from the log")));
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

    private Topic Join(V1.SubscribeRequest request, Subscriber subscriber)
    {
        lock (_topics)
        {
            if (_topics.GetValueOrDefault(request) is not { HasFailed: false } topic)
            {
                Limits.RequireRoom(_topics.Count, Limits.DistinctSubscriptions, "distinct subscriptions");
                _topics[request] = topic = new(request, engine, metrics);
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
        }

        topic.Dispose();
    }
}
