using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CurveEngine.Benchmarks.Work;
using Perfolizer.Horology;

namespace CurveEngine.Benchmarks;

/// <summary>Our time and allocations for one tick of each case.</summary>
[MemoryDiagnoser]
public class TickBenchmarks
{
    // BenchmarkDotNet makes the instances, so the choice of work reaches them here.
    private static Dictionary<string, Workload> _workloads = [];

    private TickLoop? _loop;

    /// <summary>The cases that were asked for.</summary>
    public static IEnumerable<string> Chosen => _workloads.Keys;

    /// <summary>The case that is being timed.</summary>
    [ParamsSource(nameof(Chosen))]
    public string Case { get; set; } = "";

    /// <summary>Builds the case on its opening quotes.</summary>
    [GlobalSetup]
    public void Start() => _loop = new TickLoop(_workloads[Case]);

    /// <summary>The next tick of the stream.</summary>
    [Benchmark]
    public double Tick() => _loop?.Next()[0] ?? throw new InvalidOperationException("the case has not been started");

    /// <summary>Returns whether every case ran.</summary>
    internal static bool Run(IEnumerable<Case> cases, BondMarket bonds)
    {
        _workloads = cases.ToDictionary(one => one.Name, one => one.Create(bonds));
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(200)).WithWarmupCount(10).WithIterationCount(15);
        var summary = BenchmarkRunner.Run<TickBenchmarks>(DefaultConfig.Instance.AddJob(job));
        return summary.Reports.Count(report => report.Success) == _workloads.Count;
    }
}
