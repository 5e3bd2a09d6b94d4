using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>Serves subscribers. Those with equal requests share a topic.</summary>
internal sealed class Subscriptions(LiveEngine engine)
{
    private readonly Dictionary<V1.SubscribeRequest, Topic> _topics = [];

    public async Task ServeAsync(V1.SubscribeRequest request, IServerStreamWriter<Update> stream, CancellationToken cancellation)
    {
        var subscriber = new Subscriber(engine.Current.Cursor.Position);
        var topic = Join(request, subscriber);
        try
        {
            await foreach (var update in subscriber.Updates.ReadAllAsync(cancellation))
            {
                await stream.WriteAsync(update, cancellation);
                if (topic.Pause > TimeSpan.Zero)
                    await Task.Delay(topic.Pause, cancellation);
            }
        }
        finally
        {
            Leave(request, topic, subscriber);
        }
    }

    private Topic Join(V1.SubscribeRequest request, Subscriber subscriber)
    {
        lock (_topics)
        {
            if (_topics.GetValueOrDefault(request) is not { HasFailed: false } topic)
                _topics[request] = topic = new(request, engine);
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
