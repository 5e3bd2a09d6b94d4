using CurveEngine.Live;
using CurveEngine.Server;
using Microsoft.Extensions.Logging;

namespace CurveEngine.Cli.Serving;

/// <summary>Tells the operator when a curve's status or day changes, and when a fixing is overdue.</summary>
internal static class StatusNotes
{
    /// <summary>A curve that flickers must not flood the log.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Runs until it is cancelled.</summary>
    public static async Task RunAsync(LiveEngine engine, ILogger log, CancellationToken cancellation)
    {
        HashSet<(string, CurveStatus, DateOnly)> told = [];
        HashSet<(string, DateOnly)> overdue = [];
        static (string, CurveStatus, DateOnly) State(CurveView curve) =>
            (curve.Name, curve.Status, curve.Snapshot.Source.Day.TradeDate);
        while (true)
        {
            var frame = engine.Current;
            foreach (var curve in frame.Curves.Where(curve => !told.Contains(State(curve))))
            {
                var detail = curve.Reason ?? FormattableString.Invariant($"{curve.Fit?.Used} quotes, {curve.Fit?.RmseBp:F2} bp");
                var status = Names.Of(curve.Status);
                log.CurveStatusChanged(curve.Name, curve.Snapshot.Source.Day.TradeDate, status, detail);
            }

            foreach (var fixing in frame.Curves.SelectMany(curve => curve.ProvisionalFixings).Where(fixing => fixing.IsOverdue))
            {
                if (overdue.Add((fixing.Index, fixing.Date)))
                    log.FixingOverdue(fixing.Index, fixing.Date, fixing.RatePct);
            }

            told = [.. frame.Curves.Select(State)];
            await Task.Delay(Pause, cancellation);
        }
    }
}
