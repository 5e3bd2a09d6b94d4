using System.Diagnostics;
using Microsoft.IdentityModel.Tokens;

namespace CurveEngine.Server;

/// <summary>The rules that check a JWT, with keys from a file or an authority that may change them at any time.</summary>
/// <param name="load">Gives the rules of now, or null after it has logged why it cannot. The last good ones then stay.</param>
/// <param name="maxAge">How long a key that has been withdrawn may still work.</param>
/// <param name="minInterval">Between two loads, so that bad tokens cannot flood the authority.</param>
internal sealed class SigningKeys(Func<Task<TokenValidationParameters?>> load, TimeSpan maxAge, TimeSpan minInterval)
{
    private readonly Lock _gate = new();
    private Task _running = Task.CompletedTask;
    private Task? _queued;
    private long? _startedTimestamp;
    private volatile Loaded? _loaded;
    private volatile bool _isFailing;

    /// <summary>Null if no load has succeeded yet.</summary>
    public async ValueTask<TokenValidationParameters?> GetAsync(CancellationToken cancellation)
    {
        var known = _loaded;
        if (known is not null && Stopwatch.GetElapsedTime(known.Timestamp) < maxAge)
            return known.Rules;
        Task loading;
        lock (_gate)
            loading = _running.IsCompleted ? Queue() : _running;

        // While the source is down, no caller whose key is known waits for it.
        if (known is null || !_isFailing)
            await loading.WaitAsync(cancellation);
        return _loaded?.Rules;
    }

    /// <summary>Waits for a load that starts after this call, which all who wait meanwhile share.</summary>
    public async Task<TokenValidationParameters?> ReloadAsync(CancellationToken cancellation)
    {
        Task loading;
        lock (_gate)
            loading = Queue();
        await loading.WaitAsync(cancellation);
        return _loaded?.Rules;
    }

    private Task Queue() => _queued ??= LoadAfterAsync(_running);

    private async Task LoadAfterAsync(Task previous)
    {
        // The yield lets the caller store this task, under the lock, before the lines below take it.
        await previous.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
        if (_startedTimestamp is { } last && minInterval - Stopwatch.GetElapsedTime(last) is { Ticks: > 0 } rest)
            await Task.Delay(rest);
        var started = Stopwatch.GetTimestamp();
        lock (_gate)
            (_running, _queued, _startedTimestamp) = (_queued ?? _running, null, started);
        var rules = await load();
        (_loaded, _isFailing) = (rules is null ? _loaded : new(rules, started), rules is null);
    }

    private sealed record Loaded(TokenValidationParameters Rules, long Timestamp);
}
