using System.Collections.Concurrent;
using System.Diagnostics;
using CurveEngine.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.SlowClients;

/// <summary>One server's publisher and subscribers. It times each tick from its sending to each reader.</summary>
internal sealed class Audience : IDisposable
{
    public const int Connections = 100;
    public const int ReadersPerConnection = 9;

    private const string CurveName = "us-treasury";

    private readonly List<GrpcChannel> _channels = [];
    private readonly List<IDisposable> _stalled = [];
    private readonly List<Task> _loops = [];
    private readonly ConcurrentDictionary<ulong, long> _sentAt = [];
    private readonly AsyncDuplexStreamingCall<PublishRequest, PublishResponse> _feed;
    private readonly Lock _gate = new();
    private List<double> _latenciesMs = [];
    private (string Id, double Price) _bond;
    private ulong _ticksTotal;

    private Audience(Uri url) => _feed = new MarketDataService.MarketDataServiceClient(Connect(url)).Publish();

    /// <summary>Whether every reader, and the reader of acknowledgements, is still going.</summary>
    public bool IsWhole => !_loops.Exists(loop => loop.IsCompleted);

    /// <param name="url">The server.</param>
    /// <param name="hasStalled">Whether each connection has one more subscriber, which never reads.</param>
    public static async Task<Audience> JoinAsync(Uri url, bool hasStalled)
    {
        var audience = new Audience(url);
        var now = await new CurveService.CurveServiceClient(audience._channels[0])
            .GetCurveAsync(new() { Name = CurveName, Options = new() { Instruments = true } });
        var bond = now.Curve.Instruments[^1];
        (audience._bond, audience._ticksTotal) = ((bond.Id, bond.Price), now.Curve.TicksTotal);
        audience._loops.Add(audience._feed.ResponseStream.ReadAllAsync().CountAsync().AsTask());

        var request = new SubscribeRequest { Curves = { CurveName } };
        for (var connection = 0; connection < Connections; connection++)
        {
            var curves = new CurveService.CurveServiceClient(audience.Connect(url));
            if (hasStalled)
                audience._stalled.Add(curves.Subscribe(request));
            for (var reader = 0; reader < ReadersPerConnection; reader++)
            {
                var stream = curves.Subscribe(request);
                await stream.ResponseStream.MoveNext();
                audience._loops.Add(audience.ReadAsync(stream.ResponseStream));
            }
        }

        return audience;
    }

    public Task TickAsync()
    {
        var tick = new Tick { Id = _bond.Id, Price = new() { Value = _bond.Price + (0.01 * Math.Sin(++_ticksTotal)) } };
        _sentAt[_ticksTotal] = Stopwatch.GetTimestamp();
        return _feed.RequestStream.WriteAsync(new() { Ticks = { tick }, Source = "slow-clients" });
    }

    /// <summary>Those since the last call.</summary>
    public List<double> TakeLatenciesMs()
    {
        lock (_gate)
            return Interlocked.Exchange(ref _latenciesMs, []);
    }

    public void Dispose()
    {
        _feed.Dispose();
        _stalled.ForEach(stream => stream.Dispose());
        _channels.ForEach(channel => channel.Dispose());
    }

    private GrpcChannel Connect(Uri url)
    {
        var handler = new SocketsHttpHandler { UseProxy = false };
        _channels.Add(GrpcChannel.ForAddress(url, new() { HttpHandler = handler, DisposeHttpClient = true }));
        return _channels[^1];
    }

    private async Task ReadAsync(IAsyncStreamReader<SubscribeResponse> updates)
    {
        for (var seen = updates.Current.Curves[0].TicksTotal; await updates.MoveNext();)
        {
            // A tick whose own update was skipped counts as arriving with this one.
            while (seen < updates.Current.Curves[0].TicksTotal)
            {
                var latencyMs = Stopwatch.GetElapsedTime(_sentAt[++seen]).TotalMilliseconds;
                lock (_gate)
                    _latenciesMs.Add(latencyMs);
            }
        }
    }
}
