using System.Diagnostics;
using System.Threading.Channels;
using CurveEngine.Live;
using Grpc.Core;

namespace CurveEngine.Server;

/// <summary>One publisher's call: batches into the engine, and their acknowledgements back, in order.</summary>
internal sealed class PublishStream(TickPublisher publisher, ServerMetrics metrics)
{
    /// <summary>Batches that may await their acknowledgement. A publisher that reads none is slowed from here on.</summary>
    private const int MaxUnanswered = 1024;

    private static readonly WriteOptions MoreFollow = new(WriteFlags.BufferHint);

    private readonly Channel<Submission> _unanswered = Channel.CreateBounded<Submission>(new BoundedChannelOptions(MaxUnanswered)
    {
        SingleReader = true,
        SingleWriter = true,
        AllowSynchronousContinuations = true,
    });

    public async Task RunAsync(
        IAsyncStreamReader<TickBatch> batches, IServerStreamWriter<V1.PublishResponse> acks, CancellationTokenSource call)
    {
        var reading = ReadAsync(batches, call.Token);
        try
        {
            // The reader ends the channel. Waiting with a token would cost a thread hop for each batch.
            await foreach (var submission in _unanswered.Reader.ReadAllAsync(CancellationToken.None))
            {
                var ack = (await submission.Done).ToMessage(submission.Event.Length);
                metrics.CountAck(Stopwatch.GetElapsedTime(submission.Timestamp));

                // The acknowledgements of one commit go out in one write.
                acks.WriteOptions =
                    _unanswered.Reader.TryPeek(out var next) && next.Done.IsCompletedSuccessfully ? MoreFollow : null;
                await acks.WriteAsync(ack, call.Token);
            }
        }
        finally
        {
            await call.CancelAsync();
            await reading;
        }
    }

    /// <summary>Its failure reaches the caller through the channel, after the batches before it are acknowledged.</summary>
    private async Task ReadAsync(IAsyncStreamReader<TickBatch> batches, CancellationToken cancellation)
    {
        try
        {
            for (var arrival = batches.MoveNext(cancellation); await arrival;)
            {
                var submission = new Submission(batches.Current);
                await publisher.SendAsync(submission, cancellation);

                // Batches that have arrived already share a refit with this one.
                arrival = batches.MoveNext(cancellation);
                if (!arrival.IsCompleted || _unanswered.Reader.Count == MaxUnanswered)
                    publisher.Flush();
                await _unanswered.Writer.WriteAsync(submission, cancellation);
            }

            _unanswered.Writer.Complete();
        }
        catch (Exception error)
        {
            _unanswered.Writer.Complete(error);
        }
        finally
        {
            publisher.Flush();
        }
    }
}
