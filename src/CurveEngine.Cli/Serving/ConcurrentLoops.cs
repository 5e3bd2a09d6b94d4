namespace CurveEngine.Cli.Serving;

internal static class ConcurrentLoops
{
    /// <summary>Runs loops until the first ends or the user stops them, then ends the others. A stop is no failure.</summary>
    public static async Task RunAsync(CancellationToken stop, params Func<CancellationToken, Task>[] loops)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = ending.Token;
        Task[] running = [.. loops.Select(loop => Task.Run(() => loop(token), CancellationToken.None))];
        var first = await Task.WhenAny(running);
        await ending.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
            await first;
    }
}
