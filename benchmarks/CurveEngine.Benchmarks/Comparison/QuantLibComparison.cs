using System.Runtime.InteropServices;
using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Runs cases against QuantLib, and prints the table.</summary>
internal static class QuantLibComparison
{
    /// <summary>Returns whether the two sides agree in every case. A missed speed target is only printed.</summary>
    public static bool Run(IEnumerable<Case> cases, BondMarket bonds, int rounds)
    {
        var program = cases.Any(one => one.Scaling is null) ? QuantLibProgram.Build(Console.Error) : null;
        Console.WriteLine($"{Processor()}, {Environment.ProcessorCount} cores; {RuntimeInformation.OSDescription}");
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}; {program?.Description ?? "no case needs QuantLib"}");
        Console.WriteLine($"{bonds.Origin}; processor time for one tick, median of {rounds} rounds");
        Console.WriteLine();

        var (table, allAgree) = (new ResultTable(Console.Out), true);
        foreach (var one in cases)
        {
            var work = one.Create(bonds);
            if (one.Scaling is var (baseline, mostRatio))
            {
                var (large, small) = (new EngineTimer(work), new EngineTimer(Case.Named(baseline).Create(bonds)));
                var pairs = Enumerable.Range(0, rounds).Select(_ => new Round(large.SecondsPerTick(), small.SecondsPerTick()));
                table.AddScaling(one.Name, [.. pairs], baseline, mostRatio);
                continue;
            }

            var outcome = new Contest(program ?? QuantLibProgram.Build(Console.Error), work, rounds).Run();
            table.Add(one, work, outcome);
            allAgree &= outcome.Agrees;
        }

        return allAgree;
    }

    private static string Processor()
    {
        const string Facts = "/proc/cpuinfo";
        var lines = File.Exists(Facts) ? File.ReadLines(Facts) : [];
        return lines.FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
            ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
