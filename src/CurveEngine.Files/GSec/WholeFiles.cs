namespace CurveEngine.Files;

/// <summary>Writes files so that a reader, or a run after a crash, finds each one whole: the old or the new.</summary>
internal static class WholeFiles
{
    private const string Unfinished = ".partial";

    /// <summary>All are on the disk under other names before the first takes its place.</summary>
    public static void Write(params (string Path, byte[] Bytes)[] files)
    {
        foreach (var (path, bytes) in files)
        {
            using var stream = new FileStream(path + Unfinished, FileMode.Create, FileAccess.Write, FileShare.None);
            stream.Write(bytes);
            stream.Flush(flushToDisk: true);
        }

        foreach (var (path, _) in files)
            File.Move(path + Unfinished, path, overwrite: true);
    }
}
