using System.Threading.Channels;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// A log that several nodes share. Any node appends, and each applies only what it reads back, which most of the stream's
/// replicas hold by then. So nothing is published or acknowledged that one lost server could take back.
/// </summary>
/// <param name="cluster">Where the stream is.</param>
/// <param name="tell">Takes news for the operator, on any thread.</param>
/// <param name="opening">Cancels the start.</param>
internal sealed class JetStreamLog(ClusterSettings cluster, Action<string> tell, CancellationToken opening) : EventLog
{
    private readonly TaskCompletionSource<Engine> _joined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _closing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly FitAnchors _anchors = new();
    private Task _running = Task.CompletedTask;
    private Outage? _outage;
    private PacketSender? _sender;

    /// <summary>The copies of each event.</summary>
    public int Replicas { get; private set; }

    public override string? Fault => _outage?.Fault;

    public override CancellationToken CutOff => _outage?.CutOff ?? CancellationToken.None;

    public override TimeSpan CommitLag => _sender?.Lag ?? TimeSpan.Zero;

    private PacketSender Sender => _sender ?? throw new InvalidOperationException("The log is not open.");

    public override Engine Open(EngineSettings settings, ChannelWriter<Submission> inbox)
    {
        _running = Task.Run(() => RunAsync(settings, inbox));
        return _joined.Task.WaitAsync(opening).GetAwaiter().GetResult();
    }

    public override ValueTask AppendAsync(
        Submission submission, ChannelWriter<Submission> inbox, CancellationToken cancellation) =>
        Sender.AppendAsync(submission, cancellation);

    public override void Commit(Round round, Engine engine)
    {
        round.Acknowledge();
        foreach (var anchor in _anchors.Due(round.Frame))
            Sender.Offer(anchor);
    }

    public override void Close(Engine? engine)
    {
        _closing.TrySetResult();
        _running.GetAwaiter().GetResult();
    }

    private async Task RunAsync(EngineSettings settings, ChannelWriter<Submission> inbox)
    {
        using var stop = new CancellationTokenSource();
        List<Task> loops = [];
        await using var link = new NatsLink(cluster);
        try
        {
            var isNew = (await link.OpenAsync(opening)).LastSeq == 0;
            var snapshots = new SharedSnapshots(link);
            var start = await snapshots.LoadAsync(opening);
            var reader = new PacketReader(link, start?.Place);
            (Replicas, _outage) = (link.Replicas, new(link, tell));
            _sender = new(link, reader, _outage);
            var follower = new Follower(link, start, _sender, inbox, stop.Token);
            loops.Add(reader.RunAsync(follower.TakeAsync, stop.Token));
            loops.Add(_sender.RunAsync(stop.Token));
            loops.Add(SaveAsync(link, snapshots, follower.Snapshots, stop.Token));
            await await Task.WhenAny([.. loops, _closing.Task, JoinAsync(follower, settings, isNew)]);
        }
        catch (Exception fault)
        {
            _joined.TrySetException(fault);
            inbox.TryComplete(fault);
        }

        await stop.CancelAsync();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>A node has caught up once it has read back an event of its own.</summary>
    private async Task JoinAsync(Follower follower, EngineSettings settings, bool isNew)
    {
        _ = isNew;
        _joined.TrySetResult(await follower.JoinAsync(new SettingsChanged(settings)));
        await _closing.Task;
    }

    private async Task SaveAsync(
        NatsLink link, SharedSnapshots store, ChannelReader<ClusterSnapshot> snapshots, CancellationToken stop)
    {
        await foreach (var snapshot in snapshots.ReadAllAsync(stop))
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
            attempt.CancelAfter(cluster.Patience);
            try
            {
                await store.SaveAsync(snapshot, attempt.Token);
            }
            catch (Exception error) when (NatsLink.IsOutage(error) && !stop.IsCancellationRequested)
            {
                tell($"{link.Failure(link.CauseOf(error)).Message}. A snapshot was left unfinished; the stream still has its events");
            }
        }
    }
}
