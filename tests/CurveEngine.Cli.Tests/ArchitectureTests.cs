using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace CurveEngine.Cli.Tests;

public class ArchitectureTests
{
    private const string Prefix = "CurveEngine.";

    /// <summary>The projects that each may use. A new project must take its place here.</summary>
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = [],
        ["Arbitrage"] = ["Core"],
        ["Files"] = ["Core"],
        ["Live"] = ["Core"],
        ["Journal"] = ["Core", "Live"],
        ["Client"] = ["Core"],
        ["Requests"] = ["Core", "Arbitrage", "Files"],
        ["Server"] = ["Core", "Files", "Requests", "Live", "Journal", "Client"],
        ["Cli"] = ["Core", "Files", "Requests", "Live", "Journal", "Client", "Server"],
    };

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(TestFiles.Root, "src"), $"{Prefix}*")
            .Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0)
            .Select(folder => Path.GetFileName(folder)[Prefix.Length..])];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_below_it(string project)
    {
        var used = References(project, "ProjectReference")
            .Select(path => Path.GetFileNameWithoutExtension(path)[Prefix.Length..]);
        Assert.Empty(used.Except(Assert.Contains(project, MayUse)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_is_in_the_solution(string project) => Assert.Contains(
        $"{Prefix}{project}.csproj", File.ReadAllText(Path.Combine(TestFiles.Root, "CurveEngine.sln")), StringComparison.Ordinal);

    [Fact]
    public void Core_is_built_on_numerics_alone() =>
        Assert.Equal(["MathNet.Numerics", "System.Numerics.Tensors"], References("Core", "PackageReference").Order());

    [Fact]
    public void Core_has_no_clock_no_io_and_no_threads()
    {
        string[] banned =
        [
            "System.IO.", "System.Net.", "System.Console.", "System.TimeProvider.", "System.Diagnostics.Stopwatch.",
            "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTime.get_Today", "System.DateTimeOffset.get_Now",
            "System.DateTimeOffset.get_UtcNow", "System.Environment.get_TickCount", "System.Environment.GetEnvironmentVariable",
            "System.Threading.Thread.", "System.Threading.ThreadPool.", "System.Threading.Tasks.",
            "System.Linq.ParallelEnumerable.", "System.Random.get_Shared",
        ];
        var called = MembersCalledBy(typeof(InputException).Assembly.Location);
        Assert.Contains("System.Math.Exp", called);
        Assert.DoesNotContain(called, member => banned.Any(start => member.StartsWith(start, StringComparison.Ordinal)));
    }

    [Fact]
    public void Core_has_no_mutable_statics()
    {
        const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

        // The compiler's own caches of lambdas are in types whose names no source can spell.
        Assert.Empty(
            from type in typeof(InputException).Assembly.GetTypes()
            where type.FullName?.Contains('<', StringComparison.Ordinal) is false
            from field in type.GetFields(Statics)
            where !field.IsInitOnly && !field.IsLiteral
            select $"{type.Name}.{field.Name}");
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Path.Combine(TestFiles.Root, "src", Prefix + project, $"{Prefix}{project}.csproj")).Descendants(kind)
            .Select(reference => $"{reference.Attribute("Include")?.Value}".Replace('\\', '/'));

    private static string[] MembersCalledBy(string assemblyPath)
    {
        using var image = new PEReader(File.OpenRead(assemblyPath));
        var metadata = image.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
               select $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}",
        ];
    }
}
