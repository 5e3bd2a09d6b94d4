using System.Threading.Channels;
using CurveEngine.Live;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Journal;

/// <summary>
/// A log that several nodes share. Any node appends, and each applies only what it reads back, which most of the stream's
/// replicas hold by then. So nothing is published or acknowledged that one lost server could take back.
/// </summary>
internal sealed class JetStreamLog : EventLog, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly FitAnchors _anchors = new();
    private readonly NatsLink _link;
    private readonly ILogger _log;
    private readonly Outage _outage;
    private readonly PacketSender _sender;
    private readonly Follower _follower;
    private readonly Task[] _loops;

    /// <summary>The first loop to end, and so the fault that stops this node.</summary>
    private readonly Task _firstEnd;

    private JetStreamLog(NatsLink link, SharedSnapshots snapshots, ClusterSnapshot? start, ILogger log)
    {
        var (reader, stop) = (new PacketReader(link, start?.Place, TakeAsync), _stop.Token);
        var consumer = new PacketConsumer(link, reader);
        var fetcher = new PacketFetcher(link, reader, consumer);
        (_link, _log, _outage) = (link, log, new(link, log));
        _sender = new(link, reader, fetcher, _outage);
        _follower = new(link, start, _sender, stop);
        _loops =
        [
            Task.Run(() => consumer.RunAsync(stop)),
            Task.Run(() => fetcher.RunAsync(stop)),
            Task.Run(() => _sender.RunAsync(stop)),
            Task.Run(() => snapshots.KeepAsync(_follower.Snapshots, log, stop)),
        ];
        _firstEnd = Task.WhenAny(_loops).Unwrap();
    }

    /// <summary>The settings that the other nodes run on; null for a new stream.</summary>
    public EngineSettings? Found => _follower.Settings;

    public override Backlog Backlog => _follower.Backlog;

    public override string? Fault => _outage.Fault;

    public override CancellationToken CutOff => _outage.CutOff;

    public override TimeSpan CommitLag => _sender.Lag;

    /// <summary>Finds or creates the stream, and returns once it has read all that was there.</summary>
    public static async Task<JetStreamLog> ConnectAsync(ClusterSettings cluster, ILogger log, CancellationToken cancellation)
    {
        var (link, events) = (new NatsLink(cluster), (JetStreamLog?)null);
        try
        {
            var isNew = await link.OpenAsync(cancellation);
            var snapshots = new SharedSnapshots(link);
            events = new(link, snapshots, await snapshots.LoadAsync(cancellation), log);
            if (!isNew)
                await events.ReadBackAsync(new(new TimerEvent())).WaitAsync(cancellation);
            return events;
        }
        catch
        {
            if (events is null)
                await link.DisposeAsync();
            events?.Dispose();
            throw;
        }
    }

    /// <summary>The settings hold for every node from here on, but the rules change only if the operator asked.</summary>
    public override Engine Open(EngineSettings settings, Inbox inbox)
    {
        if (Found?.Rules is { } rules && rules < settings.Rules && !_link.Settings.UpgradesRules)
        {
            _log.ClusterRulesKept(rules, settings.Rules);
            settings = settings with { Rules = rules };
        }

        var greeting = new Submission(new SettingsChanged(settings));
        _follower.HandOverAfter(greeting, inbox);
        var cursor = Task.Run(() => ReadBackAsync(greeting)).GetAwaiter().GetResult();
        _log.ClusterJoined(_link.Settings, cursor.Position, _link.Replicas);

        // An inbox that is closed already is a stop, and no fault.
        _firstEnd.ContinueWith(
            ended => inbox.Close(ended.Exception?.InnerException is not ChannelClosedException and var fault ? fault : null),
            TaskScheduler.Default);
        return _follower.Engine;
    }

    public override ValueTask AppendAsync(Submission submission, Inbox inbox, CancellationToken cancellation) =>
        _sender.AppendAsync(submission, cancellation);

    public override void Commit(Round round, Engine engine)
    {
        round.Acknowledge();
        foreach (var anchor in _anchors.Due(engine.Board))
            _sender.Offer(anchor);
    }

    public override void Close(Engine? engine) => Dispose();

    public void Dispose()
    {
        if (_stop.IsCancellationRequested)
            return;
        Task.Run(async () =>
        {
            await _stop.CancelAsync();
            await Task.WhenAll(_loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await _link.DisposeAsync();
        }).GetAwaiter().GetResult();
        _stop.Dispose();
    }

    private ValueTask TakeAsync(StoredPacket stored) => _follower.TakeAsync(stored);

    /// <summary>A node has caught up once it has read back an event of its own.</summary>
    private async Task<Cursor> ReadBackAsync(Submission submission)
    {
        await _sender.AppendAsync(submission, CancellationToken.None);
        await await Task.WhenAny(_firstEnd, submission.Done);
        return (await submission.Done).Cursor;
    }
}
