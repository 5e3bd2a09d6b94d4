using CurveEngine.Benchmarks.Work;
using QLNet;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>One job of QLNet, in this process. Each kind is set up as its namesake in the C++ side is.</summary>
internal abstract class QLNetRun : IPeerRun
{
    public static Peer Peer { get; } =
        new("QLNet", $"QLNet {typeof(Date).Assembly.GetName().Version?.ToString(3)}", Start) { IsManaged = true };

    protected virtual double FitErrorBp => 0;

    public PeerBatch Run(PeerTick[] ticks) => Guarded<PeerBatch>(() =>
    {
        var (results, start) = (new List<double>(), Environment.CpuUsage.TotalTime);
        foreach (var tick in ticks)
            Take(tick, results);
        return new((Environment.CpuUsage.TotalTime - start).TotalSeconds, FitErrorBp, [.. results]);
    });

    public void Dispose() => Settings.clearObservers();

    /// <summary>Applies a tick, brings everything up to date, and appends the results.</summary>
    protected abstract void Take(PeerTick tick, List<double> results);

    // This is how QLNet reports every failure, such as a root that it cannot find.
    private static T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentException error)
        {
            throw new PeerException($"QLNet failed: {error.Message}");
        }
    }

    private static QLNetRun Start(string text) => Guarded<QLNetRun>(() =>
    {
        var job = new JobReader(text);
        var tolerance = job.Number();
        Settings.setEvaluationDate(job.Date());
        return job.Word() switch
        {
            "fit" => new QLNetFit(job, tolerance, isCold: false),
            "cold-fit" => new QLNetFit(job, tolerance, isCold: true),
            "bootstrap" => new QLNetStrip(job, tolerance),
            "risk" => new QLNetRisk(job, tolerance),
            var kind => throw new PeerException($"job {kind} is unknown"),
        };
    });
}
