using System.Threading.Channels;
using Grpc.Core;

namespace CurveEngine.Client;

/// <summary>Keeps each batch until it is acknowledged, and sends all that it keeps at the start of every new stream.</summary>
internal sealed class Publisher(Servers servers)
{
    private const int MaxUnansweredTicks = 1_000_000;

    private readonly string _session = Guid.NewGuid().ToString("N");
    private readonly Lock _gate = new();
    private readonly Dictionary<string, ulong> _countBySource = [];
    private readonly Queue<(V1.PublishRequest Batch, TaskCompletionSource<V1.PublishResponse> Answer)> _unanswered = [];
    private int _unansweredTicks;

    /// <summary>What the open stream has yet to write. Null while nothing runs.</summary>
    private Channel<V1.PublishRequest>? _unsent;

    public Task<V1.PublishResponse> Send(V1.PublishRequest batch)
    {
        var answer = new TaskCompletionSource<V1.PublishResponse>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(servers.Closed.IsCancellationRequested, typeof(CurveEngineClient));
            if (_unansweredTicks + WeightOf(batch) > MaxUnansweredTicks)
            {
                var cause = $"over {MaxUnansweredTicks:N0} ticks would await their acknowledgement; await earlier batches first";
                return Task.FromException<V1.PublishResponse>(new RpcException(new(StatusCode.ResourceExhausted, cause)));
            }

            (batch.Session, batch.FirstSequence) = (_session, _countBySource.GetValueOrDefault(batch.Source));
            _countBySource[batch.Source] = batch.FirstSequence + (ulong)batch.Ticks.Count;
            _unanswered.Enqueue((batch, answer));
            _unansweredTicks += WeightOf(batch);
            if (_unsent is not null)
                _unsent.Writer.TryWrite(batch);
            else if (Rewind() is { } unsent)
                _ = Task.Run(() => RunAsync(unsent));
        }

        return answer.Task;
    }

    private static int WeightOf(V1.PublishRequest batch) => Math.Max(1, batch.Ticks.Count);

    private static async Task WriteAsync(ChannelReader<V1.PublishRequest> unsent, IClientStreamWriter<V1.PublishRequest> stream)
    {
        try
        {
            await foreach (var batch in unsent.ReadAllAsync().ConfigureAwait(false))
                await stream.WriteAsync(batch).ConfigureAwait(false);
        }
        catch (Exception error)
            when (error is RpcException or IOException or InvalidOperationException or OperationCanceledException)
        {
            // The reader gets the stream's status.
        }
    }

    private async Task RunAsync(ChannelReader<V1.PublishRequest> first)
    {
        var redial = new Redial(servers, isIdle: () => Volatile.Read(ref _unansweredTicks) == 0);
        try
        {
            for (var unsent = first; unsent is not null; unsent = Rewind())
            {
                var server = servers.Current;
                using var call = new V1.MarketDataService.MarketDataServiceClient(server.Calls)
                    .Publish(cancellationToken: servers.Closed);
                _ = WriteAsync(unsent, call.RequestStream);
                while (await redial.ReadAsync(server, call.ResponseStream, servers.Closed).ConfigureAwait(false) is { } ack)
                    Answer(ack);
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>Queues all that is unanswered for a new stream. Null if there is nothing, and so no need of one.</summary>
    private ChannelReader<V1.PublishRequest>? Rewind()
    {
        lock (_gate)
        {
            _unsent?.Writer.Complete();
            _unsent = _unanswered.Count > 0 ? Channel.CreateUnbounded<V1.PublishRequest>(new() { SingleReader = true }) : null;
            foreach (var (batch, _) in _unanswered)
                _unsent?.Writer.TryWrite(batch);
            return _unsent?.Reader;
        }
    }

    private void Answer(V1.PublishResponse ack)
    {
        lock (_gate)
        {
            var (batch, answer) = _unanswered.Dequeue();
            _unansweredTicks -= WeightOf(batch);
            answer.SetResult(ack);
        }
    }

    private void Fail(Exception error)
    {
        lock (_gate)
        {
            while (_unanswered.TryDequeue(out var lost))
            {
                if (servers.Closed.IsCancellationRequested)
                    lost.Answer.SetCanceled(servers.Closed);
                else
                    lost.Answer.SetException(error);
            }

            _unansweredTicks = 0;
            Rewind();
        }
    }
}
