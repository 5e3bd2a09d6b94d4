namespace CurveEngine.Cli.Tests;

/// <summary>Made-up files in a folder of their own. Its text is its path.</summary>
internal sealed class TempFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");

    public TempFolder(params (string Name, string Content)[] files)
    {
        foreach (var (name, content) in files)
            File.WriteAllText(NewFile(name), content);
    }

    public string this[string name] => Path.Combine(_folder.FullName, name);

    /// <summary>Adds a copy of the samples, as <c>samples/</c>.</summary>
    public TempFolder WithSamples()
    {
        foreach (var path in Directory.EnumerateFiles(TestFiles.Sample(""), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".csv" or ".jsonc"))
            File.Copy(path, NewFile(Path.GetRelativePath(TestFiles.Root, path)));
        return this;
    }

    /// <summary>Runs a command line in which each name of a file or a folder here stands for its path.</summary>
    public Run Run(string line)
    {
        var words = line.Split(' ');
        bool IsPath(string word) => Path.Exists(this[word]);
        object[] paths = [.. words.Where(IsPath).Select(word => this[word])];
        return Tests.Run.Of(string.Join(' ', words.Select(word => IsPath(word) ? "{}" : word)), paths);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    public override string ToString() => _folder.FullName;

    private string NewFile(string name)
    {
        new FileInfo(this[name]).Directory?.Create();
        return this[name];
    }
}
