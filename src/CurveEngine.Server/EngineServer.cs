using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using CurveEngine.Live;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Server;

/// <summary>Hosts the gRPC services of one engine. It reads no environment variables and no settings files.</summary>
internal sealed class EngineServer : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromMilliseconds(700);

    private readonly WebApplication _app;

    private EngineServer(WebApplication app) => _app = app;

    public Uri GrpcUrl => new(_app.Urls.First());

    public Uri? HttpUrl => _app.Urls.Select(url => new Uri(url)).FirstOrDefault(url => url.Port != GrpcUrl.Port);

    public IEnumerable<Endpoint> Endpoints => ((IEndpointRouteBuilder)_app).DataSources.SelectMany(source => source.Endpoints);

    /// <summary>Returns once it listens. A port that cannot be had gives an <see cref="InputException"/>.</summary>
    /// <param name="engine">The engine, which stays the caller's to dispose.</param>
    /// <param name="settings">Where to listen, and for whom.</param>
    /// <param name="log">Takes the events of <see cref="ServerLog"/>, and the web server's warnings and errors.</param>
    /// <param name="cancellation">Stops the start.</param>
    public static async Task<EngineServer> StartAsync(
        LiveEngine engine, ServerSettings settings, ILoggerProvider log, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Configure(kestrel, settings));

        // Below a warning the framework logs addresses and headers, which may hold a token.
        builder.Logging.AddProvider(log).SetMinimumLevel(LogLevel.Warning)
            .AddFilter(nameof(CurveEngine), LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical);
        AddServices(builder.Services.AddSingleton(engine).AddSingleton(settings));

        var app = builder.Build();
        AddRoutes(app);
        try
        {
            await app.StartAsync(cancellation);
            return new(app);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException(
                $"cannot listen: {error.Message.TrimEnd('.')}; --port and --http-port choose other ports", error);
        }
    }

    /// <summary>Returns when the tick path is compiled. The real engine sees none of it.</summary>
    public async Task WarmUpAsync(CancellationToken cancellation)
    {
        var (start, curves) = (Stopwatch.GetTimestamp(), _app.Services.GetRequiredService<LiveEngine>().Current.Catalog.Curves);
        await WarmUp.RunAsync(curves.Select(curve => curve.Method), cancellation);
        _app.Services.GetRequiredService<Probes>().MarkWarm();
        var log = _app.Services.GetRequiredService<ILogger<EngineServer>>();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        log.Warm(seconds);
    }

    /// <summary>Ends every stream, and cuts off those that do not read.</summary>
    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(StopTimeout);
        await _app.StopAsync(timeout.Token);
        await _app.DisposeAsync();
    }

    internal static void Configure(KestrelServerOptions kestrel, ServerSettings settings)
    {
        void Listen(int port, HttpProtocols protocols)
        {
            void Speak(ListenOptions listen)
            {
                listen.Protocols = protocols;
                if (settings.Tls is var (own, rest))
                    listen.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = own, ServerCertificateChain = rest });
            }

            if (settings.Address is null && port != 0)
                kestrel.ListenLocalhost(port, Speak);
            else
                kestrel.Listen(settings.Address ?? IPAddress.Loopback, port, Speak);
        }

        // HTTP/2 with no TLS cannot share its port with HTTP/1.1.
        Listen(settings.Port, HttpProtocols.Http2);
        if (settings.HttpPort is { } httpPort)
            Listen(httpPort, settings.Tls is null ? HttpProtocols.Http1 : HttpProtocols.Http1AndHttp2);
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = (long)settings.MaxStreams + Limits.SpareConnections;
        kestrel.Limits.MaxRequestBodySize = Limits.MessageBytes + (1 << 20);
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
    }

    private static void AddServices(IServiceCollection services)
    {
        services.AddRouting()
            .AddCors()
            .AddSingleton<IHostLifetime, CallerOwnedLifetime>()
            .AddSingleton<WebOrigins>()
            .AddSingleton<AccessMiddleware>()
            .AddSingleton<Capacity>()
            .AddSingleton<ServerMetrics>()
            .AddSingleton<StateMetrics>()
            .AddSingleton<Subscriptions>()
            .AddSingleton<MarketDataEndpoint>()
            .AddSingleton<CurveEndpoint>()
            .AddSingleton<RiskEndpoint>()
            .AddSingleton<FeedHealthEndpoint>()
            .AddSingleton<FileEndpoint>()
            .AddSingleton<CalculationEndpoint>()
            .AddSingleton<Calculations>()
            .AddSingleton<CallLogInterceptor>()
            .AddSingleton<CallErrors>()
            .AddSingleton<RequestLimits>()
            .AddSingleton<IServiceMethodProvider<MarketDataEndpoint>, StreamBindings>()
            .AddSingleton<IServiceMethodProvider<CurveEndpoint>, StreamBindings>()
            .AddGrpcReflection()
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = Limits.MessageBytes;
                grpc.Interceptors.Add<CallLogInterceptor>();
                grpc.Interceptors.Add<CallErrors>();
                grpc.Interceptors.Add<RequestLimits>();
                grpc.Interceptors.Add<Calculations>();
            });
        Probes.AddTo(services);
    }

    /// <summary><see cref="RouteRule"/> says who may use each.</summary>
    private static void AddRoutes(WebApplication app)
    {
        T Get<T>() where T : notnull => app.Services.GetRequiredService<T>();
        app.UseRouting()
            .Use(Get<WebOrigins>().RefuseOthers)
            .UseCors(Get<WebOrigins>().AllowListed)
            .UseGrpcWeb(new() { DefaultEnabled = true })
            .Use(Get<AccessMiddleware>().AdmitAsync);
        app.MapGrpcService<MarketDataEndpoint>().Add(StreamBindings.Prefer);
        app.MapGrpcService<CurveEndpoint>().Add(StreamBindings.Prefer);
        app.MapGrpcService<RiskEndpoint>();
        app.MapGrpcService<FeedHealthEndpoint>();
        app.MapGrpcService<FileEndpoint>();
        app.MapGrpcService<CalculationEndpoint>();
        DashboardFiles.Embedded.MapTo(app);
        app.MapGrpcReflectionService();
        PlainRoutes.MapTo(app);
        app.MapGet(ServerMetrics.Path, context => Get<ServerMetrics>().ExportAsync(context, Get<StateMetrics>()));
        Get<Probes>().MapTo(app);
    }
}
