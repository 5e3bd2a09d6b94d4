namespace CurveEngine.Live;

/// <summary>
/// The work that no tick sets off: marking the passing of time, resolving the next day, and searching for better minima.
/// </summary>
internal static class BackgroundWork
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Runs until it is cancelled.</summary>
    public static async Task RunAsync(LiveEngine engine, TimeProvider wall, CancellationToken cancellation)
    {
        var basins = new BasinWatch();
        using var timer = new PeriodicTimer(Period, wall);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            try
            {
                await engine.SubmitAsync(new TimerEvent(), cancellation);
                engine.ForeseeRoll();
                foreach (var found in basins.Search(engine.Current))
                    await engine.SubmitAsync(found, cancellation);
            }
            catch (LogException) when (!engine.Completion.IsCompleted)
            {
                // A replicated log may come back. One that cannot ends the engine.
            }
        }
    }
}
