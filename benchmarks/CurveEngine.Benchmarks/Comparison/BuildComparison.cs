using System.Reflection;
using System.Runtime.Loader;
using CurveEngine.Benchmarks.Work;
using MathNet.Numerics.Statistics;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>Times each case in this build and in another, in one process and in short rounds that alternate.</summary>
internal static class BuildComparison
{
    private const double RoundSeconds = 0.001;
    private const double WarmUpSeconds = 0.15;

    private delegate ReadOnlySpan<double> NextTick();

    /// <param name="cases">What to time.</param>
    /// <param name="otherFolder">Where the other build of these benchmarks is.</param>
    /// <param name="bondFile">Null for generated bonds.</param>
    /// <param name="rounds">How often each side is timed.</param>
    public static void Run(IEnumerable<Case> cases, string otherFolder, string? bondFile, int rounds)
    {
        Build[] builds = [new(AppContext.BaseDirectory), new(Path.GetFullPath(otherFolder))];
        var table = new MarkdownTable(("Case", 16), ("This build", 10), ("The other", 10), ("Ratio", 5), ("Bytes a tick", 24));
        foreach (var name in cases.Select(one => one.Name))
        {
            var (own, other) = (builds[0].Start(name, bondFile), builds[1].Start(name, bondFile));
            var ticks = 1;
            Jit.Settle(() =>
            {
                for (var spent = 0.0; spent < WarmUpSeconds;)
                {
                    var seconds = Math.Max(1e-7, Math.Max(Time(own, ticks).Seconds, Time(other, ticks).Seconds));
                    (spent, ticks) = (spent + (seconds * ticks), (int)Math.Ceiling(RoundSeconds / seconds));
                }
            });

            // Each side goes first in every other round.
            var times = Enumerable.Range(0, rounds).Select(round =>
            {
                var first = round % 2 == 1 ? Time(other, ticks) : default((double Seconds, double Bytes)?);
                return (Own: Time(own, ticks), Other: first ?? Time(other, ticks));
            }).ToArray();
            table.Add(
                name,
                MarkdownTable.Duration(times.Select(one => one.Own.Seconds)),
                MarkdownTable.Duration(times.Select(one => one.Other.Seconds)),
                $"{times.Select(one => one.Own.Seconds / one.Other.Seconds).Median():F3}",
                $"{times.Average(one => one.Own.Bytes):F0} against {times.Average(one => one.Other.Bytes):F0}");
        }
    }

    private static (double Seconds, double Bytes) Time(NextTick next, int ticks)
    {
        var (bytes, start) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
        for (var k = 0; k < ticks; k++)
            next();
        var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return (seconds / ticks, (double)(GC.GetAllocatedBytesForCurrentThread() - bytes) / ticks);
    }

    /// <summary>One build's own copy of every assembly in its folder.</summary>
    private sealed class Build(string folder) : AssemblyLoadContext
    {
        public NextTick Start(string name, string? bondFile)
        {
            var bonds = bondFile is null
                ? Call(typeof(BondMarket), nameof(BondMarket.Generate), null, Type.Missing)
                : Call(typeof(BondMarket), nameof(BondMarket.Read), null, bondFile);
            var work = Call(typeof(Case), nameof(Case.Create), Call(typeof(Case), nameof(Case.Named), null, name), bonds);
            return Method(typeof(TickLoop), nameof(TickLoop.Next))
                .CreateDelegate<NextTick>(Activator.CreateInstance(Twin(typeof(TickLoop)), work));
        }

        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(folder, $"{assemblyName.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

        private Type Twin(Type type) => Load(type.Assembly.GetName())?.GetType($"{type.FullName}")
            ?? throw new InputException($"{folder} holds no build of these benchmarks with {type.Name}");

        private MethodInfo Method(Type type, string name) =>
            Twin(type).GetMethod(name) ?? throw new InputException($"the build in {folder} lacks {type.Name}.{name}");

        private object? Call(Type type, string method, object? target, object? argument) =>
            Method(type, method).Invoke(target, [argument]);
    }
}
