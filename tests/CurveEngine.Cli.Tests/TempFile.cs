namespace CurveEngine.Cli.Tests;

/// <summary>A file with that name in a folder of its own. Its text is its path.</summary>
internal sealed class TempFile : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");
    private readonly string _path;

    public TempFile(string content, string name = "quotes.csv") =>
        File.WriteAllText(_path = Path.Combine(_folder.FullName, name), content);

    public void Dispose() => _folder.Delete(recursive: true);

    public override string ToString() => _path;
}
