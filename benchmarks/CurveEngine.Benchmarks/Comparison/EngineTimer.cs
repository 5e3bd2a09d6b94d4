using System.Runtime;
using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Times our side by the whole process's processor time, which counts the collector and not other programs.</summary>
internal sealed class EngineTimer
{
    public const double RoundSeconds = 0.25;

    private const int QuietRounds = 2;
    private const int MostWarmUpRounds = 16;

    private readonly TickLoop _loop;
    private readonly int _ticksPerRound = 1;

    /// <summary>Runs the workload until the JIT has nothing left to improve.</summary>
    public EngineTimer(Workload work)
    {
        _loop = new TickLoop(work);
        while (SecondsPerTick() * _ticksPerRound < RoundSeconds / 2)
            _ticksPerRound *= 2;
        for (var (round, quiet) = (0, 0); round < MostWarmUpRounds && quiet < QuietRounds; round++)
        {
            var compiled = JitInfo.GetCompiledMethodCount();
            _ticksPerRound = (int)Math.Ceiling(RoundSeconds / SecondsPerTick());
            quiet = JitInfo.GetCompiledMethodCount() == compiled ? quiet + 1 : 0;
        }
    }

    /// <summary>The mean over one more round.</summary>
    public double SecondsPerTick()
    {
        var start = Environment.CpuUsage.TotalTime;
        for (var k = 0; k < _ticksPerRound; k++)
            _loop.Next();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / _ticksPerRound;
    }
}
