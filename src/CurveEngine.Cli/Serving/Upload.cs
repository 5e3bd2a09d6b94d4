using System.Threading.Channels;
using CurveEngine.Client;
using CurveEngine.Server;

namespace CurveEngine.Cli.Serving;

/// <summary>Sends a file's ticks, and adds up the acknowledgements.</summary>
internal sealed class Upload(Terminal terminal, TickFeed feed)
{
    private const int MaxUnansweredBatches = 256;

    public long Accepted { get; private set; }

    /// <summary>
    /// Ticks that the log had already when they were sent again. What became of each went with the lost answer.
    /// </summary>
    public long Repeated { get; private set; }

    public V1.Cursor? Cursor { get; private set; }

    public static async Task<Upload> RunAsync(
        Invocation call, CurveEngineClient client, TickFeed feed, IEnumerable<FileTick> ticks, double? speed)
    {
        var (upload, progress) = (new Upload(call.Terminal, feed), new TickProgress(call.Terminal, TimeProvider.System));
        var unanswered = Channel.CreateBounded<(FileTick[] Batch, Task<V1.PublishResponse> Ack)>(MaxUnansweredBatches);
        async Task SendAsync(CancellationToken stop)
        {
            await foreach (var batch in ticks.Batches(speed, stop))
            {
                var ack = client.PublishAsync(batch[0].Source, batch.Select(one => one.Tick.ToMessage()), stop);
                await unanswered.Writer.WriteAsync((batch, ack), stop);
            }

            unanswered.Writer.Complete();
            await Task.Delay(Timeout.Infinite, stop);
        }

        async Task CountAsync(CancellationToken stop)
        {
            await foreach (var (batch, ack) in unanswered.Reader.ReadAllAsync(stop))
            {
                upload.Count(batch, await ack);
                progress.Add(batch);
            }
        }

        await ConcurrentLoops.RunAsync(call.Cancellation, SendAsync, CountAsync);
        call.Cancellation.ThrowIfCancellationRequested();
        return upload;
    }

    private void Count(FileTick[] batch, V1.PublishResponse ack)
    {
        if (Cursor is not null && Cursor.LogId != ack.Cursor.LogId)
        {
            feed.HeldBack.ForgetPositions();
            terminal.Warn($"the server now has another log, which lacks the ticks before line {batch[0].Line}");
        }

        (Accepted, Repeated, Cursor) = (Accepted + ack.Accepted, Repeated + ack.Repeated, ack.Cursor);
        foreach (var reject in ack.Rejects)
            feed.Reject(new(reject.Id, batch[reject.Index].Line, reject.Reason));
        foreach (var held in ack.HeldBack)
        {
            var position = Live.TickPosition.Of((int)held.Index, batch.Length, ack.Cursor.Position);
            feed.HeldBack.Add(position, new(held.Id, batch[held.Index].Line, held.Reason));
        }

        feed.HeldBack.Release(ack.ReleasedPositions);
    }
}
