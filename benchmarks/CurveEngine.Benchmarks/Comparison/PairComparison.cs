using CurveEngine.Benchmarks.Work;
using MathNet.Numerics.Statistics;
using static CurveEngine.Benchmarks.Comparison.MarkdownTable;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Runs cases against their baselines, in turn, and prints their table.</summary>
internal static class PairComparison
{
    public static void Run(IEnumerable<PairCase> cases, BondMarket bonds, int roundCount)
    {
        var table = new MarkdownTable(
            ("Case", 16), ("Time", 8), ("Baseline", 8), ("Ratio (range)", 19), ("Memory", 8), ("Ratio", 6), ("Target", 12));
        foreach (var one in cases)
        {
            var (work, baseline) = (one.Create(bonds), one.Baseline(bonds));
            var (timer, baselineTimer) = (new EngineTimer(work), new EngineTimer(baseline));
            var rounds = Enumerable.Range(0, roundCount)
                .Select(_ => new Round(timer.SecondsPerTick(), baselineTimer.SecondsPerTick())).ToArray();
            double[] ratios = [.. rounds.Select(round => round.Ours / round.Theirs)];
            double bytes = one.LimitsMemory ? EngineTimer.AllocatedBytes(work) : 0;
            var memoryRatio = one.LimitsMemory ? bytes / EngineTimer.AllocatedBytes(baseline) : 0;
            table.Add(
                one.Name,
                Duration(rounds.Select(round => round.Ours)),
                Duration(rounds.Select(round => round.Theirs)),
                Ratio(ratios),
                one.LimitsMemory ? $"{Figure(bytes / 1e6)} MB" : "",
                one.LimitsMemory ? $"{Figure(memoryRatio)}×" : "",
                one.MaxRatio is { } most ? $"≤ {most}× {Verdict(Math.Max(ratios.Median(), memoryRatio) <= most)}" : "");
        }
    }
}
