using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>The C++ side, compiled against the QuantLib that <c>quantlib-config</c> describes.</summary>
internal static class QuantLibProgram
{
    public const string Advice = "on Debian or Ubuntu, run: sudo apt-get install g++ libquantlib0-dev";

    private const string Optimisation = "-O3 -march=native -DNDEBUG";

    public static bool IsInstalled => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, "quantlib-config")));

    /// <summary>Compiles it, unless these sources have been compiled in the same way before.</summary>
    public static Peer Build(TextWriter progress)
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "quantlib");
        var version = Run(folder, "quantlib-config", "--version");
        var compiler = $"g++ {Run(folder, "g++", "-dumpfullversion")} {Optimisation}";
        var libraries = Run(folder, "quantlib-config", "--libs");

        // Calls within a static library skip the dynamic linker's tables, which makes QuantLib faster.
        var archive = Path.Combine(Run(folder, "quantlib-config", "--prefix"), "lib", "libQuantLib.a");
        if (File.Exists(archive))
            libraries = libraries.Replace("-lQuantLib", "-l:libQuantLib.a", StringComparison.Ordinal);

        var arguments = $"-std=c++17 {Optimisation} {Run(folder, "quantlib-config", "--cflags")} main.cpp {libraries}";
        var sources = Directory.GetFiles(folder, "*.?pp").Order().Select(File.ReadAllText);
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat([version, compiler, arguments, .. sources])));
        var path = Path.Combine(folder, Convert.ToHexStringLower(hash)[..16]);
        if (!File.Exists(path))
        {
            progress.WriteLine($"Compiling against QuantLib {version}, once");
            var unfinished = $"building-{Environment.ProcessId}";
            Run(folder, "g++", $"{arguments} -o {unfinished}");
            File.Move(Path.Combine(folder, unfinished), path, overwrite: true);
        }

        var description = $"QuantLib {version}, {(File.Exists(archive) ? "static" : "shared")}, {compiler}";
        return new("QuantLib", description, job => new QuantLibRun(path, job));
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
            throw new PeerException($"{tool} was not found; {Advice}");
        }

        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Trim() : throw new PeerException($"{tool} {arguments} failed; {Advice}");
    }
}
