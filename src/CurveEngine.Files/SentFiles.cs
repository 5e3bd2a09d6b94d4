namespace CurveEngine.Files;

/// <summary>Files that came with a request. No name leads to the disk. A name with slashes puts its file in a folder.</summary>
/// <param name="maxFileBytes">What one file may hold, packed or unpacked.</param>
/// <param name="maxOpens">How often files may be opened, as a config can name one many times.</param>
internal sealed class SentFiles(int maxFileBytes, int maxOpens) : FileSource
{
    private readonly Dictionary<string, byte[]> _files = [];
    private int _opens;

    public void Add(string name, byte[] content)
    {
        if (Normalized(name) is "")
            throw new InputException("files: each needs a name");
        if (!_files.TryAdd(Normalized(name), content))
            throw new InputException($"files: two are named '{name}'");
    }

    public override bool IsFile(string path) => _files.ContainsKey(Normalized(path));

    public override bool IsFolder(string path) => FilesIn(path, withSubfolders: true).Any();

    public override IEnumerable<string> FilesIn(string folder, bool withSubfolders)
    {
        var prefix = Normalized(folder) is { Length: > 0 } name ? $"{name}/" : "";
        return _files.Keys.Where(file =>
            file.StartsWith(prefix, StringComparison.Ordinal) && (withSubfolders || file.IndexOf('/', prefix.Length) < 0));
    }

    public override InputFile Open(string path, ReadOptions? options = null)
    {
        if (!_files.TryGetValue(Normalized(path), out var content))
        {
            throw new InputException($"{path}: no file of that name was sent; files has "
                + (_files.Count > 0 ? Names.Some(_files.Keys) : "none"));
        }

        if (++_opens > maxOpens)
            throw new InputException($"{path}: the request reads more than the limit of {maxOpens} files");
        using var stream = new MemoryStream(content, writable: false);
        return InputFile.Open(stream, path, (options ?? new()) with { MaxUnpackedBytes = maxFileBytes });
    }

    /// <summary>So that a config's <c>../quotes.csv</c> finds its file, and slashes of both kinds agree.</summary>
    private static string Normalized(string path)
    {
        List<string> parts = [];
        foreach (var part in path.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts is [.., not ".."])
                parts.RemoveAt(parts.Count - 1);
            else
                parts.Add(part);
        }

        return string.Join('/', parts);
    }
}
