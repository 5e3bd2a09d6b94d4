using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server.Floor;

/// <summary>Hosts a <see cref="FloorRelay"/> on a free loopback port, with the engine server's transport settings.</summary>
internal sealed class FloorServer : IAsyncDisposable
{
    private readonly WebApplication _app;

    private FloorServer(WebApplication app) => _app = app;

    public Uri GrpcUrl => new(_app.Urls.First());

    /// <param name="sample">A real update, which every subscriber gets again and again.</param>
    /// <param name="cancellation">Stops the start.</param>
    public static async Task<FloorServer> StartAsync(V1.SubscribeResponse sample, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => EngineServer.Configure(kestrel, new() { Port = 0 }));
        builder.Services.AddRouting()
            .AddSingleton<IHostLifetime, CallerOwnedLifetime>()
            .AddSingleton(new FloorRelay(sample))
            .AddSingleton<IServiceMethodProvider<FloorRelay>, FloorRoutes>()
            .AddGrpc(grpc => grpc.MaxReceiveMessageSize = Limits.MessageBytes);

        var app = builder.Build();
        app.MapGrpcService<FloorRelay>();
        await app.StartAsync(cancellation);
        return new(app);
    }

    /// <summary>Cuts off every stream at once.</summary>
    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }
}
