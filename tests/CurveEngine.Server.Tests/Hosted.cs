using System.Collections.Concurrent;
using CurveEngine.Calibration;
using CurveEngine.Client;
using CurveEngine.Live;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server.Tests;

/// <summary>A server of the test's own on a free loopback port, called through the real client. It must log no fault.</summary>
internal sealed partial class Hosted : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly LiveEngine _engine = new(new(EngineClock.Pinned, Day) { IsGuarded = false }, TimeProvider.System);
    private readonly ConcurrentQueue<(LogLevel Level, string Text)> _log = [];
    private EngineServer? _server;
    private GrpcChannel? _channel;

    public EngineServer Server => _server ?? throw new InvalidOperationException("The server has stopped.");

    public GrpcChannel Channel => _channel ??= GrpcChannel.ForAddress(Server.GrpcUrl, new()
    {
        HttpHandler = new SocketsHttpHandler { UseProxy = false, EnableMultipleHttp2Connections = true },
        DisposeHttpClient = true,
    });

    public V1.MarketDataService.MarketDataServiceClient MarketData => new(Channel);

    public V1.CurveService.CurveServiceClient Curves => new(Channel);

    public V1.RiskService.RiskServiceClient Risk => new(Channel);

    /// <summary>With those curves defined and quoted over gRPC.</summary>
    public static async Task<Hosted> StartAsync(params CurveDefinition[] curves)
    {
        var hosted = new Hosted();
        hosted._server = await EngineServer.StartAsync(hosted._engine, new() { Port = 0, HttpPort = 0 }, hosted, default);
        await hosted.MarketData.DefineInstrumentsAsync(
            new() { Instruments = { curves.SelectMany(curve => curve.Instruments).Select(terms => terms.ToMessage()) } });
        await hosted.Curves.DefineCurvesAsync(new() { Curves = { curves.Select(curve => curve.ToMessage()) } });
        Assert.Empty((await hosted.PublishAsync(
            [.. Quotes(curves).Select(tick => tick.Quote.GetValueOrDefault().ToTick(tick.Id))])).Rejects);
        return hosted;
    }

    public static V1.Tick Yield(string id, double yieldPct) => new() { Id = id, YieldPct = new() { Value = yieldPct } };

    public static async Task<T> NextAsync<T>(AsyncServerStreamingCall<T> stream)
    {
        Assert.True(await stream.ResponseStream.MoveNext(CancellationToken.None).WaitAsync(TimeSpan.FromMinutes(1)));
        return stream.ResponseStream.Current;
    }

    public static async Task AssertFailsAsync(StatusCode code, string cause, Func<Task> call)
    {
        var status = (await Assert.ThrowsAsync<RpcException>(call)).Status;
        Assert.Contains(cause, status.Detail, StringComparison.Ordinal);
        Assert.Equal(code, status.StatusCode);
    }

    public async Task<V1.PublishResponse> PublishAsync(params V1.Tick[] ticks)
    {
        using var stream = MarketData.Publish();
        await stream.RequestStream.WriteAsync(new() { Ticks = { ticks }, Source = "test" });
        await stream.RequestStream.CompleteAsync();
        return Assert.Single(await stream.ResponseStream.ReadAllAsync().ToListAsync());
    }

    public async Task HoldAsync(params (string Id, double Size)[] positions) => await Risk.DefinePortfolioAsync(new()
    {
        Portfolio =
            new() { Name = "book", Positions = { positions.Select(one => new V1.Position { Id = one.Id, Size = one.Size }) } },
    });

    public async Task StopAsync()
    {
        if (Interlocked.Exchange(ref _server, null) is { } server)
            await server.DisposeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _channel?.Dispose();
        await StopAsync();
        await _engine.DisposeAsync();
        Assert.DoesNotContain(_log, line => line.Level >= LogLevel.Warning);
    }

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue((logLevel, $"{formatter(state, exception)} {exception}"));

    public void Dispose()
    {
    }
}
