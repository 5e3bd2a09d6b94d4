using System.Diagnostics;
using System.Text.Json;
using CurveEngine.Live;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace CurveEngine.Journal;

/// <summary>The connection to NATS, which finds another server by itself, and the stream on it.</summary>
internal sealed class NatsLink : IAsyncDisposable
{
    /// <summary>A request to a server that has died gets no answer at all, so each is soon made again.</summary>
    public static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);

    /// <summary>The same for writing or reading one message, which acknowledgements wait for.</summary>
    public static readonly TimeSpan MessageTimeout = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a write is tried before its sender is told. It outlasts an election, which takes up to 9 s.</summary>
    public static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(20);

    public static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(100);

    private const int MaxPacketBytes = 256 << 10;
    private const int HeaderAllowanceBytes = 256;
    private const int NotFound = 404;

    /// <summary>Servers that start with this node have to find each other and hold an election first.</summary>
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(30);

    /// <summary>A machine that dies closes no connection. After three of these with no answer, another server is tried.</summary>
    private static readonly TimeSpan PingPeriod = TimeSpan.FromMilliseconds(400);

    private readonly NatsConnection _connection;
    private INatsJSStream? _stream;

    public NatsLink(ClusterSettings settings)
    {
        _connection = new(OptionsOf(settings));
        (Settings, JetStream) = (settings, new NatsJSContext(_connection));
    }

    public ClusterSettings Settings { get; }

    public INatsJSContext JetStream { get; }

    /// <summary>The copies that the stream has.</summary>
    public int Replicas => Stream.Info.Config.NumReplicas;

    /// <summary>Whether any replica answers a request for a message. In a stream that an older version made, none does.</summary>
    public bool AllowsDirectGet => Stream.Info.Config.AllowDirect;

    /// <summary>The longest body that a message may have.</summary>
    public int PacketBytes =>
        Math.Clamp((_connection.ServerInfo?.MaxPayload ?? int.MaxValue) - HeaderAllowanceBytes, 1, MaxPacketBytes);

    private INatsJSStream Stream => _stream ?? throw new InvalidOperationException("The link is not open.");

    public static bool IsOutage(Exception error) => error is NatsException or OperationCanceledException or TimeoutException;

    public static bool IsNotFound(Exception error) => error is NatsJSApiException { Error.Code: NotFound };

    /// <summary>An outage in an operator's words.</summary>
    public string CauseOf(Exception error) => error switch
    {
        _ when _connection.ConnectionState != NatsConnectionState.Open => "no server can be reached",
        NatsJSApiException api => api.Error.Description ?? api.Message,
        NatsNoRespondersException or NatsJSPublishNoResponseException or NatsJSApiNoResponseException
            or OperationCanceledException or TimeoutException => "JetStream does not answer; most of its servers must be up",
        _ => error.Message,
    };

    public LogException Failure(string cause, Exception? error = null) => new($"NATS {Settings}: {cause}", error);

    /// <summary>Connects, and finds or creates the stream. Returns whether nothing has been written to it yet.</summary>
    public async Task<bool> OpenAsync(CancellationToken cancellation)
    {
        try
        {
            await _connection.ConnectAsync().AsTask().WaitAsync(StartTimeout, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw Failure($"cannot connect: {error.GetBaseException().Message}");
        }

        if (_connection.ServerInfo is { JetStreamAvailable: false })
            throw Failure("the server runs without JetStream; start it with --jetstream");
        _stream = await RetryAsync(FindOrCreateAsync, RequestTimeout, cancellation);
        var stream = _stream.Info;
        if (Settings.Replicas is { } asked && asked != Replicas)
            throw Failure($"it has {Replicas} replicas, not {asked}");
        var config = stream.Config;
        if (config.Subjects?.Contains(Settings.Subject) is not true)
            throw Failure("no curve-engine made it; choose another name");
        var dropsOld = config.Discard == StreamConfigDiscard.Old && (config.MaxBytes > 0 || config.MaxMsgs > 0);
        if (dropsOld || config.MaxAge > TimeSpan.Zero || config.MaxMsgsPerSubject > 0
            || config is not { Retention: StreamConfigRetention.Limits, Storage: StreamConfigStorage.File })
            throw Failure("it is set to drop messages; it needs file storage, limits retention, no greatest age and discard new");
        return stream.State.LastSeq == 0;
    }

    /// <summary>For the start. Later attempts get longer, in case the server is only slow.</summary>
    public async Task<T> RetryAsync<T>(Func<CancellationToken, Task<T>> work, TimeSpan each, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(RetryDelay, cancellation))
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            attempt.CancelAfter(each + (clock.Elapsed / 4));
            try
            {
                return await work(attempt.Token);
            }
            catch (Exception error) when (IsOutage(error) && !cancellation.IsCancellationRequested)
            {
                if (clock.Elapsed > StartTimeout)
                    throw Failure(CauseOf(error), error);
            }
        }
    }

    /// <summary>A consumer of this node's own, which takes no acks and lives in one server's memory.</summary>
    public ValueTask<INatsJSConsumer> CreateConsumerAsync(ConsumerConfig start, CancellationToken cancellation) =>
        JetStream.CreateOrUpdateConsumerAsync(
            Settings.Stream,
            start with
            {
                Name = Guid.NewGuid().ToString("N"),
                AckPolicy = ConsumerConfigAckPolicy.None,
                MemStorage = true,
                NumReplicas = 1,
            },
            cancellation);

    /// <summary>Null if the stream does not have that message.</summary>
    public async Task<StreamMessage?> GetFromLeaderAsync(ulong sequence, CancellationToken cancellation)
    {
        try
        {
            var message = (await Stream.GetAsync(new() { Seq = sequence }, cancellation)).Message;
            return new(message.Seq, message.Time, message.Data);
        }
        catch (Exception error) when (IsNotFound(error))
        {
            return null;
        }
    }

    /// <summary>Null if the replica that answers does not have that message, or not yet.</summary>
    public async Task<StreamMessage?> GetFromReplicaAsync(ulong sequence, CancellationToken cancellation)
    {
        var reply = await Stream.GetDirectAsync<byte[]>(new() { Seq = sequence }, cancellationToken: cancellation);
        if (reply.Headers is { Code: NotFound })
            return null;

        // System.Text.Json cuts nanoseconds off, where DateTimeOffset.Parse could round up to the next millisecond.
        var stamp = JsonSerializer.SerializeToElement($"{reply.Headers?["Nats-Time-Stamp"]}");
        return stamp.TryGetDateTimeOffset(out var time)
            ? new(sequence, time, reply.Data)
            : throw new NatsException("A replica's answer has no time.");
    }

    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    private static NatsOpts OptionsOf(ClusterSettings settings)
    {
        var login = settings.Servers.Select(server => server.Login).FirstOrDefault(given => given is not null) ?? settings.Login;
        return new()
        {
            Name = "curve-engine",
            Url = string.Join(',', settings.Servers),
            AuthOpts = new()
            {
                Username = login?.User,
                Password = login?.Password,
                Token = login?.Token,
                CredsFile = settings.CredentialsFile,
            },
            TlsOpts = settings.CaFile is null ? NatsTlsOpts.Default : new() { CaFile = settings.CaFile, Mode = TlsMode.Require },
            ConnectTimeout = 2 * RequestTimeout,
            PingInterval = PingPeriod,
            ReconnectWaitMin = RetryDelay,
            ReconnectWaitMax = TimeSpan.FromSeconds(1),
            CommandTimeout = RequestTimeout,
            IgnoreAuthErrorAbort = true,
        };
    }

    private async Task<INatsJSStream> FindOrCreateAsync(CancellationToken cancellation)
    {
        try
        {
            return await JetStream.GetStreamAsync(Settings.Stream, cancellationToken: cancellation);
        }
        catch (Exception error) when (IsNotFound(error))
        {
            // NATS itself drops nothing, because only a node knows what a snapshot includes.
            var config = new StreamConfig(Settings.Stream, [Settings.Subject])
            {
                Storage = StreamConfigStorage.File,
                Discard = StreamConfigDiscard.New,
                NumReplicas = Settings.Replicas ?? (string.IsNullOrEmpty(_connection.ServerInfo?.Cluster) ? 1 : 3),
                DuplicateWindow = TimeSpan.FromMinutes(2),
                DenyDelete = true,
                AllowDirect = true,
            };
            return await JetStream.CreateStreamAsync(config, cancellation);
        }
    }
}
