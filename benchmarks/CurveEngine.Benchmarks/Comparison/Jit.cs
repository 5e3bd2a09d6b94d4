using System.Runtime;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Warms managed code before it is timed.</summary>
internal static class Jit
{
    private const int QuietRounds = 2;
    private const double MaxSeconds = 3;

    /// <summary>Repeats a round of work until the JIT has nothing left to improve.</summary>
    public static void Settle(Action round, Func<bool>? givesUp = null)
    {
        var end = Environment.CpuUsage.TotalTime + TimeSpan.FromSeconds(MaxSeconds);
        for (var quiet = 0; quiet < QuietRounds && Environment.CpuUsage.TotalTime < end && givesUp?.Invoke() != true;)
        {
            var compiled = JitInfo.GetCompiledMethodCount();
            round();
            quiet = JitInfo.GetCompiledMethodCount() == compiled ? quiet + 1 : 0;
        }
    }
}
