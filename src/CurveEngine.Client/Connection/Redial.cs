using System.Diagnostics;
using System.Security.Authentication;
using Grpc.Core;

namespace CurveEngine.Client;

/// <summary>Decides, for one stream, whether and when to call again.</summary>
/// <param name="servers">Where to call.</param>
/// <param name="isIdle">Whether nothing waits on the stream, so that its end is no outage.</param>
internal sealed class Redial(Servers servers, Func<bool>? isIdle = null)
{
    private const double ShortestPauseMs = 20;
    private const double MaxPauseMs = 2_000;

    private long _lostAt;
    private int _failures;
    private int _failedHandshakes;
    private bool _isTokenProven;

    /// <summary>The next message, or null when it is time to call the server that is then current.</summary>
    public async ValueTask<T?> ReadAsync<T>(Replica server, IAsyncStreamReader<T> stream, CancellationToken cancellation)
        where T : class
    {
        try
        {
            if (!await stream.MoveNext(CancellationToken.None).ConfigureAwait(false))
                throw new RpcException(new(StatusCode.Unavailable, "the server ended the stream"));
        }
        catch (RpcException error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (isIdle?.Invoke() is true)
                return null;
            if (!TriesAgain(server, error))
                throw;
            await Task.Delay(Pause(), cancellation).ConfigureAwait(false);
            return null;
        }

        if (_failures > 0)
            servers.Options.Reconnected?.Invoke(server.Url);
        (_failures, _failedHandshakes, _isTokenProven) = (0, 0, true);
        return stream.Current;
    }

    private bool TriesAgain(Replica server, RpcException error)
    {
        if (error.StatusCode == StatusCode.Unauthenticated && _isTokenProven && servers.Options.GetToken is not null)
        {
            _isTokenProven = false;
            return true;
        }

        if (!Servers.IsPassing(error))
            return false;
        if (_failures++ == 0)
        {
            _lostAt = Stopwatch.GetTimestamp();
            servers.Options.Disconnected?.Invoke(server.Url, error);
        }

        servers.Leave(server);

        // Waiting does not mend a certificate.
        _failedHandshakes = error.Status.DebugException?.InnerException is AuthenticationException ? _failedHandshakes + 1 : 0;
        var isTooLate = _failures >= servers.Count && Stopwatch.GetElapsedTime(_lostAt) >= servers.Options.GiveUpAfter;
        return !isTooLate && _failedHandshakes < servers.Count;
    }

    /// <summary>It doubles with each round of the servers, and is random so that clients do not all return together.</summary>
    private TimeSpan Pause() => TimeSpan.FromMilliseconds(
        Math.Min(ShortestPauseMs * Math.Pow(2, _failures / servers.Count), MaxPauseMs / servers.Count)
        * (1 - (Random.Shared.NextDouble() / 2)));
}
