namespace CurveEngine.Benchmarks.Work;

/// <summary>Another workload from its start through a number of ticks, timed as one piece.</summary>
internal sealed class Replay(Workload work, int tickCount) : Workload
{
    public override Tick[] Ticks => work.Ticks;

    public override TickHandler Start() => (in _) =>
    {
        var loop = new TickLoop(work);
        for (var k = 1; k < tickCount; k++)
            loop.Next();
        return loop.Next();
    };
}
