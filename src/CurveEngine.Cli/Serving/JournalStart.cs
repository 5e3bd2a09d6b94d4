using CurveEngine.Cli.Config;
using CurveEngine.Journal;

namespace CurveEngine.Cli.Serving;

internal static class JournalStart
{
    /// <summary>The journal of <c>--data</c>, locked and read; null without that flag.</summary>
    public static SqliteLog? Open(ServeCall serve, Terminal terminal)
    {
        var (folder, retainedDays) = (serve.Get(flags => flags.Data), serve.Get(flags => flags.RetainDays));
        if (folder is null)
            return retainedDays is null ? null : throw new InputException("--retain-days needs --data");
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--data '{folder}' is not a folder");

        var retention = TimeSpan.FromDays(retainedDays ?? JournalSettings.UsualRetainedDays);
        var log = new SqliteLog(new(folder) { Retention = retention }, TimeProvider.System);
        terminal.Note(log.Found is var (cursor, _)
            ? $"the journal in {folder} goes on from position {cursor.Position}, in epoch {cursor.Epoch + 1}"
            : $"a new journal starts in {folder}");
        return log;
    }
}
