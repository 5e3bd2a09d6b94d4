using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CurveEngine.Journal;

/// <summary>
/// Keeps a second server out of a folder; the system lifts it when a process dies. Its file also notes how far the journal had
/// come, so that one which has been emptied or cut short is noticed.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = "journal.lock";

    private const int MaxNoteLength = 100;

    private readonly SafeFileHandle _file;

    public FolderLock(string folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, FileName);
        try
        {
            _file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsLocked(error))
        {
            throw new InputException($"{folder} is in use by another server; stop it, or give this one its own --data", error);
        }

        var note = new byte[MaxNoteLength];
        if (Encoding.ASCII.GetString(note, 0, RandomAccess.Read(_file, note, 0)).Split(' ') is [var logId, var commit]
            && long.TryParse(commit, CultureInfo.InvariantCulture, out var number))
            Reached = (logId, number);
    }

    /// <summary>The last server's note. It is written after a commit, so it may lag the journal and never leads it.</summary>
    public (string LogId, long Commit)? Reached { get; }

    public void Note(string logId, long commit) =>
        RandomAccess.Write(_file, Encoding.ASCII.GetBytes(FormattableString.Invariant($"{logId} {commit:D19}\n")), 0);

    public void Dispose() => _file.Dispose();

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static bool IsLocked(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
