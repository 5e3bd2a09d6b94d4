using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>The C++ side, compiled against the QuantLib that <c>quantlib-config</c> describes.</summary>
internal sealed record QuantLibProgram(string Path, string Description)
{
    private const string Optimisation = "-O3 -march=native -DNDEBUG";
    private const string Advice = "on Debian or Ubuntu, run: sudo apt-get install g++ libquantlib0-dev";

    /// <summary>Compiles it, unless these sources have been compiled in the same way before.</summary>
    public static QuantLibProgram Build(TextWriter progress)
    {
        var folder = System.IO.Path.Combine(AppContext.BaseDirectory, "quantlib");
        var version = Run(folder, "quantlib-config", "--version");
        var compiler = $"g++ {Run(folder, "g++", "-dumpfullversion")} {Optimisation}";
        var libraries = Run(folder, "quantlib-config", "--libs");

        // Calls within a static library skip the dynamic linker's tables, which makes QuantLib faster.
        var archive = System.IO.Path.Combine(Run(folder, "quantlib-config", "--prefix"), "lib", "libQuantLib.a");
        if (File.Exists(archive))
            libraries = libraries.Replace("-lQuantLib", "-l:libQuantLib.a", StringComparison.Ordinal);

        var arguments = $"-std=c++17 {Optimisation} {Run(folder, "quantlib-config", "--cflags")} main.cpp {libraries}";
        var sources = Directory.GetFiles(folder, "*.?pp").Order().Select(File.ReadAllText);
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat([version, compiler, arguments, .. sources])));
        var path = System.IO.Path.Combine(folder, Convert.ToHexStringLower(hash)[..16]);
        if (!File.Exists(path))
        {
            progress.WriteLine($"Compiling against QuantLib {version}, once");
            var unfinished = $"building-{Environment.ProcessId}";
            Run(folder, "g++", $"{arguments} -o {unfinished}");
            File.Move(System.IO.Path.Combine(folder, unfinished), path, overwrite: true);
        }

        return new(path, $"QuantLib {version}, {(File.Exists(archive) ? "static" : "shared")}, {compiler}");
    }

    private static string Run(string folder, string tool, string arguments)
    {
        using var process = new Process { StartInfo = new(tool, arguments) { WorkingDirectory = folder } };
        process.StartInfo.RedirectStandardOutput = true;
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            throw new QuantLibException($"{tool} was not found; {Advice}");
        }

        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Trim() : throw new QuantLibException($"{tool} {arguments} failed; {Advice}");
    }
}

/// <summary>QuantLib's side could not be built or run.</summary>
internal sealed class QuantLibException(string message) : Exception(message);
