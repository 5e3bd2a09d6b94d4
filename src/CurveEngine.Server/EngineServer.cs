using System.Net;
using System.Net.Sockets;
using CurveEngine.Live;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>Hosts the gRPC services of one engine. It reads no environment variables and no settings files.</summary>
internal sealed class EngineServer : IAsyncDisposable
{
    private static readonly TimeSpan LongestStop = TimeSpan.FromMilliseconds(700);

    private readonly WebApplication _app;

    private EngineServer(WebApplication app) => _app = app;

    public Uri GrpcUrl => new(_app.Urls.First());

    public Uri? HttpUrl => _app.Urls.Select(url => new Uri(url)).FirstOrDefault(url => url.Port != GrpcUrl.Port);

    /// <summary>Returns once it listens. A port that cannot be had gives an <see cref="InputException"/>.</summary>
    /// <param name="engine">The engine, which stays the caller's to dispose.</param>
    /// <param name="settings">Where to listen.</param>
    /// <param name="log">Takes the warnings and errors of the server itself. A caller's mistake is none.</param>
    /// <param name="cancellation">Stops the start.</param>
    public static async Task<EngineServer> StartAsync(
        LiveEngine engine, ServerSettings settings, ILoggerProvider log, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings));
        builder.Logging.AddProvider(log).SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        AddServices(builder.Services, engine);

        var app = builder.Build();
        if (settings.Address is null || IPAddress.IsLoopback(settings.Address))
            app.Use(LocalCallers.RefuseOthers);
        app.UseRouting().UseGrpcWeb(new() { DefaultEnabled = true });
        app.MapGrpcService<MarketDataEndpoint>();
        app.MapGrpcService<CurveEndpoint>().Add(SharedBytesSubscribe.Prefer);
        app.MapGrpcService<RiskEndpoint>();
        app.MapGrpcHealthChecksService();
        app.MapGrpcReflectionService();
        app.MapHealthChecks("/healthz");
        try
        {
            await app.StartAsync(cancellation);
            return new(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException($"cannot listen: {error.Message.TrimEnd('.')}; --port and --http-port choose other ports", error);
        }
    }

    /// <summary>Ends every stream, and cuts off those that do not read.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(LongestStop);
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
    }

    private static void Configure(KestrelServerOptions kestrel, ServerSettings settings)
    {
        void Listen(int port, HttpProtocols protocols)
        {
            if (settings.Address is null && port != 0)
                kestrel.ListenLocalhost(port, listen => listen.Protocols = protocols);
            else
                kestrel.Listen(settings.Address ?? IPAddress.Loopback, port, listen => listen.Protocols = protocols);
        }

        // HTTP/2 with no TLS cannot share its port with HTTP/1.1.
        Listen(settings.Port, HttpProtocols.Http2);
        if (settings.HttpPort is { } httpPort)
            Listen(httpPort, HttpProtocols.Http1);
        kestrel.Limits.MaxRequestBodySize = Limits.MessageBytes + (1 << 20);
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
    }

    private static void AddServices(IServiceCollection services, LiveEngine engine)
    {
        services.AddRouting()
            .AddSingleton<IHostLifetime, OwnersLifetime>()
            .AddSingleton(engine)
            .AddSingleton<Subscriptions>()
            .AddSingleton<MarketDataEndpoint>()
            .AddSingleton<CurveEndpoint>()
            .AddSingleton<RiskEndpoint>()
            .AddSingleton<CallErrors>()
            .AddSingleton<IServiceMethodProvider<CurveEndpoint>, SharedBytesSubscribe>()
            .AddGrpcReflection()
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = Limits.MessageBytes;
                grpc.Interceptors.Add<CallErrors>();
            });
        services.AddGrpcHealthChecks(health =>
            {
                foreach (var service in new[] { V1.MarketDataService.Descriptor, V1.CurveService.Descriptor, V1.RiskService.Descriptor })
                    health.Services.Map(service.FullName, _ => true);
            })
            .AddCheck("engine", () => engine.Completion.IsCompleted ? HealthCheckResult.Unhealthy() : HealthCheckResult.Healthy());
        services.Configure<HealthCheckPublisherOptions>(publisher => publisher.Delay = TimeSpan.Zero);
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to whoever started the server.</summary>
    private sealed class OwnersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
