namespace CurveEngine.Files;

/// <summary>Where the names of files lead: to this machine's disk, or to what a remote caller sent.</summary>
internal abstract class FileSource
{
    public static FileSource Disk { get; } = new DiskFiles();

    public abstract bool IsFile(string path);

    public abstract bool IsFolder(string path);

    public abstract IEnumerable<string> FilesIn(string folder, bool withSubfolders);

    public abstract InputFile Open(string path, ReadOptions? options = null);

    private sealed class DiskFiles : FileSource
    {
        public override bool IsFile(string path) => File.Exists(path);

        public override bool IsFolder(string path) => Directory.Exists(path);

        public override IEnumerable<string> FilesIn(string folder, bool withSubfolders) => withSubfolders
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
            : Directory.EnumerateFiles(folder);

        public override InputFile Open(string path, ReadOptions? options = null) => InputFile.Open(path, options);
    }
}
