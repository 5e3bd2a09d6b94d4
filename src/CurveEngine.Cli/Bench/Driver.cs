using CurveEngine.Cli.Serving;
using CurveEngine.Client;
using Grpc.Core;

namespace CurveEngine.Cli.Bench;

/// <summary>The client of one server, be it the engine or the floor. Ticks and updates have connections of their own.</summary>
internal sealed class Driver(ServerAccess server, string source, V1.SubscribeRequest subscription, TickTape tape) : IDisposable
{
    private const int MaxUnansweredBatches = 256;
    private const int MaxLateTicksPerMessage = 256;

    /// <summary>Lets the pacing thread start before the first tick is due.</summary>
    private const long LeadNs = 5_000_000;

    private readonly Servers _publishing = new(ServerLink.NameOf(server.Urls[0]), server.Options);
    private readonly Servers _subscribing = new(ServerLink.NameOf(server.Urls[0]), server.Options);
    private AsyncDuplexStreamingCall<TapeBatch, V1.PublishResponse>? _stream;
    private ulong _ticksSent;

    public long Rejected { get; private set; }

    public long HeldBack { get; private set; }

    public Audience Subscribe(int count) => new(_subscribing.Current.Calls, subscription, count);

    /// <summary>Sends at the case's rate, or as fast as batches are acknowledged, and waits until everyone has all.</summary>
    public async Task<Timeline> RunAsync(BenchCase work, double seconds, Audience audience, CancellationToken cancellation)
    {
        // One stream serves all rounds. Opening one for each would make the servers compile that path in the middle of some.
        var call = _stream ??= _publishing.Current.Calls.AsyncDuplexStreamingCall(BenchCalls.Publish, null, default);
        await using var abort = cancellation.Register(call.Dispose);
        await audience.CollectAsync(0, cancellation);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var room = new SemaphoreSlim(MaxUnansweredBatches);
        var schedule = new Schedule(BenchClock.NowUnixNs + LeadNs, work.Rate ?? double.PositiveInfinity);
        var acking = ReadAcksAsync(call.ResponseStream, room, ending);
        var sending = work.Rate is { } rate
            ? Task.Factory.StartNew(
                () => Pace(call.RequestStream, schedule, (int)Math.Ceiling(rate * seconds), ending.Token),
                CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : FloodAsync(call.RequestStream, work.BatchTicks, seconds, room, ending.Token);
        await ((Task)sending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // An empty batch marks the end of the round.
        await call.RequestStream.WriteAsync(NextBatch(0), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The server's own reason for a failure comes with the acknowledgements.
        var (acks, sendings) = (await acking, await sending);
        return new(schedule, sendings, acks, await audience.CollectAsync(acks[^1].Position, cancellation));
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _publishing.Dispose();
        _subscribing.Dispose();
    }

    /// <summary>One tick a message. A sender that has fallen behind puts all that is due in one, as a feed would.</summary>
    private List<Sending> Pace(IClientStreamWriter<TapeBatch> stream, Schedule schedule, int ticks, CancellationToken stop)
    {
        BenchClock.SharpenThisThread();
        var (sendings, writing) = (new List<Sending>(ticks), Task.CompletedTask);
        for (var next = 0; next < ticks; next += sendings[^1].Count)
        {
            // The last write is seldom still open after the sleep, so waiting in this order saves a wake-up.
            BenchClock.SleepUntil(schedule.DueUnixNs(next));
            writing.GetAwaiter().GetResult();
            stop.ThrowIfCancellationRequested();

            var (nowUnixNs, due) = (BenchClock.NowUnixNs, 1);
            while (due < MaxLateTicksPerMessage && next + due < ticks && schedule.DueUnixNs(next + due) <= nowUnixNs)
                due++;
            var batch = NextBatch(due);
            sendings.Add(new(batch.Count, nowUnixNs));
            writing = stream.WriteAsync(batch, CancellationToken.None);
        }

        writing.GetAwaiter().GetResult();
        return sendings;
    }

    private async Task<List<Sending>> FloodAsync(
        IClientStreamWriter<TapeBatch> stream, int batchTicks, double seconds, SemaphoreSlim room, CancellationToken stop)
    {
        List<Sending> sendings = [];
        do
        {
            await room.WaitAsync(stop);
            var batch = NextBatch(batchTicks);
            sendings.Add(new(batch.Count, BenchClock.NowUnixNs));
            await stream.WriteAsync(batch, CancellationToken.None);
        }
        while (UnixTime.SecondsBetween(sendings[0].SentUnixNs, BenchClock.NowUnixNs) < seconds);
        return sendings;
    }

    private async Task<List<Ack>> ReadAcksAsync(
        IAsyncStreamReader<V1.PublishResponse> stream, SemaphoreSlim room, CancellationTokenSource ending)
    {
        try
        {
            List<Ack> acks = [];
            while (await stream.MoveNext(CancellationToken.None))
            {
                if (stream.Current is { Accepted: 0, Repeated: 0, Rejects: [], HeldBack: [] })
                    return acks;
                acks.Add(new(stream.Current.Cursor.Position, BenchClock.NowUnixNs));
                (Rejected, HeldBack) = (Rejected + stream.Current.Rejects.Count, HeldBack + stream.Current.HeldBack.Count);
                room.Release();
            }

            throw new RpcException(new(StatusCode.Unavailable, "it ended the stream of ticks"));
        }
        finally
        {
            await ending.CancelAsync();
        }
    }

    private TapeBatch NextBatch(int maxTicks)
    {
        var (bytes, count) = tape.Cut(_ticksSent, maxTicks);
        var batch = new TapeBatch(bytes, count, new() { Source = source, Session = source, FirstSequence = _ticksSent + 1 });
        _ticksSent += (ulong)count;
        return batch;
    }
}
