using System.Text;

namespace CurveEngine.Cli.Serving;

/// <summary>A secret from a file or an environment variable. It is never an argument, which other users could see.</summary>
internal sealed class Secret(byte[] bytes, string origin)
{
    private const int MaxBytes = 1 << 20;

    public byte[] Bytes => bytes;

    public string Text => Encoding.UTF8.GetString(bytes).TrimStart('\ufeff');

    /// <summary>Where it came from, for errors.</summary>
    public string Origin => origin;

    /// <summary>Whether it is from a file, and not from a variable or a pipe.</summary>
    public bool CanBeReadAgain { get; private init; }

    /// <param name="name">The variable.</param>
    /// <param name="keepsEmpty">Whether an empty one counts as set. A secret lost on its way must not open a server.</param>
    public static Secret? OfVariable(string name, bool keepsEmpty = false) =>
        Environment.GetEnvironmentVariable(name) is { } text && (keepsEmpty || text.Length > 0)
            ? new(Encoding.UTF8.GetBytes(text), name)
            : null;

    /// <summary>
    /// If there is no such file, the error names the flag alone: its value may be the secret itself, by mistake.
    /// </summary>
    public static Secret? OfFile(Field flag, string? path)
    {
        if (path is null)
            return null;
        try
        {
            using var file = File.OpenRead(path);
            var buffer = new byte[MaxBytes + 1];
            var count = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return count > MaxBytes
                ? throw new InputException($"{path}: the file holds more than the limit of {MaxBytes:N0} bytes")
                : new(buffer[..count], path) { CanBeReadAgain = file.CanSeek };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is UnauthorizedAccessException ? "this is no file that may be read" : "there is no such file";
            throw new InputException($"{flag.Name}: {cause}");
        }
    }
}
