using CurveEngine.Cli.Config;
using CurveEngine.Journal;

namespace CurveEngine.Cli.Serving;

internal static class JournalStart
{
    /// <summary>What <c>--data</c> asks for; null without that flag.</summary>
    public static JournalSettings? SettingsOf(ServeCall serve)
    {
        var (folder, retainedDays) = (serve.Get(flags => flags.Data), serve.Get(flags => flags.RetainDays));
        if (folder is null)
            return retainedDays is null ? null : throw new InputException("--retain-days needs --data");
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--data '{folder}' is not a folder");

        return new(folder) { Retention = TimeSpan.FromDays(retainedDays ?? JournalSettings.DefaultRetainedDays) };
    }

    /// <summary>The journal, locked and read.</summary>
    public static SqliteLog Open(JournalSettings settings, Terminal terminal, TimeProvider wall)
    {
        var (log, folder) = (new SqliteLog(settings, wall), settings.Folder);
        terminal.Note(log.Found is var (cursor, _)
            ? $"the journal in {folder} goes on from position {cursor.Position}, in epoch {cursor.Epoch + 1}"
            : $"a new journal starts in {folder}");
        return log;
    }
}
