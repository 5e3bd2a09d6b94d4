using Microsoft.AspNetCore.Http;

namespace CurveEngine.Server;

/// <summary>Cancels a stream when its token expires, and cuts it off if its handler takes no notice.</summary>
internal sealed class TokenExpiry : IAsyncDisposable
{
    public const string Cause = "the token has expired";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    /// <summary>About the most that a timer can wait.</summary>
    private static readonly TimeSpan MaxStreamDuration = TimeSpan.FromDays(49);

    private readonly CancellationTokenSource _expired;
    private readonly CancellationTokenSource _ended;
    private readonly ITimer _cutOff;

    public TokenExpiry(HttpContext context, DateTimeOffset expiry, TimeProvider clock)
    {
        var left = TimeSpan.FromTicks(Math.Clamp((expiry - clock.GetUtcNow()).Ticks, 0, MaxStreamDuration.Ticks));
        _expired = new(left, clock);
        _ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, _expired.Token);
        _cutOff = clock.CreateTimer(_ => context.Abort(), null, left + Grace, Timeout.InfiniteTimeSpan);
        context.RequestAborted = _ended.Token;
        context.Features.Set(this);
    }

    public static bool HasEnded(HttpContext context) =>
        context.Features.Get<TokenExpiry>()?._expired.IsCancellationRequested is true;

    public async ValueTask DisposeAsync()
    {
        // This waits for a running callback, which must not abort the context once it serves another request.
        await _cutOff.DisposeAsync();
        _ended.Dispose();
        _expired.Dispose();
    }
}
