using System.Numerics;
using System.Runtime.InteropServices;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    private const string ProcessorFacts = "/proc/cpuinfo";

    public static string Hardware => $"{Processor}, {Environment.ProcessorCount} cores; {RuntimeInformation.OSDescription}";

    public static string Runtime => $"{RuntimeInformation.FrameworkDescription}, "
        + (Vector.IsHardwareAccelerated ? $"{8 * Vector<byte>.Count}-bit vectors" : "no vector instructions");

    private static string Processor => (File.Exists(ProcessorFacts) ? File.ReadLines(ProcessorFacts) : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
