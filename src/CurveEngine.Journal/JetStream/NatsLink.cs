using System.Diagnostics;
using CurveEngine.Live;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace CurveEngine.Journal;

/// <summary>The connection to NATS, which finds another server by itself, and the stream on it.</summary>
internal sealed class NatsLink : IAsyncDisposable
{
    /// <summary>A request to a server that has died gets no answer at all, so each is soon made again.</summary>
    public static readonly TimeSpan AttemptTime = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private const int MostPacketBytes = 256 << 10;
    private const int RoomForHeadersBytes = 256;
    private const int NotFound = 404;

    /// <summary>Servers that start with this node have to find each other and hold an election first.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(30);

    private readonly NatsConnection _connection;

    public NatsLink(ClusterSettings settings)
    {
        _connection = new(OptionsOf(settings));
        (Settings, JetStream) = (settings, new NatsJSContext(_connection));
    }

    public ClusterSettings Settings { get; }

    public INatsJSContext JetStream { get; }

    /// <summary>The copies that the stream has.</summary>
    public int Replicas { get; private set; }

    /// <summary>The longest body that a message may have.</summary>
    public int PacketBytes =>
        Math.Clamp((_connection.ServerInfo?.MaxPayload ?? int.MaxValue) - RoomForHeadersBytes, 1, MostPacketBytes);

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
            await _connection.ConnectAsync().AsTask().WaitAsync(StartPatience, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            throw Failure($"cannot connect: {error.GetBaseException().Message}");
        }

        if (_connection.ServerInfo is { JetStreamAvailable: false })
            throw Failure("the server runs without JetStream; start it with --jetstream");
        var stream = (await PatientlyAsync(FindOrCreateAsync, AttemptTime, cancellation)).Info;
        Replicas = stream.Config.NumReplicas;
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
    public async Task<T> PatientlyAsync<T>(Func<CancellationToken, Task<T>> work, TimeSpan each, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(Pause, cancellation))
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            attempt.CancelAfter(each + (clock.Elapsed / 4));
            try
            {
                return await work(attempt.Token);
            }
            catch (Exception error) when (IsOutage(error) && !cancellation.IsCancellationRequested)
            {
                if (clock.Elapsed > StartPatience)
                    throw Failure(CauseOf(error), error);
            }
        }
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
            ConnectTimeout = 2 * AttemptTime,
            PingInterval = AttemptTime,
            ReconnectWaitMin = Pause,
            ReconnectWaitMax = TimeSpan.FromSeconds(1),
            CommandTimeout = AttemptTime,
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
            };
            return await JetStream.CreateStreamAsync(config, cancellation);
        }
    }
}
