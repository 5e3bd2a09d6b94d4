using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Times our side by the whole process's processor time, which counts the collector and not other programs.</summary>
internal sealed class EngineTimer
{
    private const double RoundSeconds = 0.15;

    private readonly TickLoop _loop;
    private int _ticksPerRound = 1;

    public EngineTimer(Workload work)
    {
        _loop = new TickLoop(work);
        while (SecondsPerTick() * _ticksPerRound < RoundSeconds / 4)
            _ticksPerRound *= 2;
        Jit.Settle(() => _ticksPerRound = TicksPerRound(SecondsPerTick()));
    }

    public static int TicksPerRound(double secondsPerTick) => (int)Math.Ceiling(RoundSeconds / secondsPerTick);

    /// <summary>All that is allocated to set the work up and to take one tick, which bounds the memory that it holds.</summary>
    public static long AllocatedBytes(Workload work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        new TickLoop(work).Next();
        return GC.GetAllocatedBytesForCurrentThread() - before;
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
