using Microsoft.Extensions.Hosting;

namespace CurveEngine.Server;

/// <summary>Leaves Ctrl-C and SIGTERM to whoever started the server.</summary>
internal sealed class CallerOwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
