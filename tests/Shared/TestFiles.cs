namespace CurveEngine.Tests;

/// <summary>Finds the repository's own files, and the reference data that may lie beside it.</summary>
internal static class TestFiles
{
    public static string Root { get; } = FindRoot();

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    /// <summary>A file under ../shared. Skips the calling <c>[SkippableFact]</c> where it is absent.</summary>
    public static string Shared(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath));
        Skip.IfNot(File.Exists(path), $"The reference file ../shared/{relativePath} is absent.");
        return path;
    }

    /// <summary>A sample if the path starts with <c>samples/</c>, and else a file under ../shared.</summary>
    public static string Find(string relativePath) =>
        relativePath.StartsWith("samples/", StringComparison.Ordinal) ? Path.Combine(Root, relativePath) : Shared(relativePath);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "CurveEngine.sln")))
                return folder.FullName;
        }

        throw new InvalidOperationException("The tests must run inside the repository.");
    }
}
