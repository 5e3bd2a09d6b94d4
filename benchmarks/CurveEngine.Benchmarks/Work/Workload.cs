namespace CurveEngine.Benchmarks.Work;

/// <summary>A piece of work, and the ticks that drive it.</summary>
internal abstract class Workload
{
    public abstract Tick[] Ticks { get; }

    /// <summary>Builds our side on the opening quotes.</summary>
    public abstract TickHandler Start();
}
