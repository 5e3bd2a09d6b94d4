using CurveEngine.Live;
using Microsoft.Data.Sqlite;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Journal.Tests;

public sealed class BackupTests
{
    [Fact]
    public async Task A_backup_taken_under_ticks_restores_all_that_was_acknowledged_before_it()
    {
        using var store = new Store();
        var backup = Path.Combine(Path.GetDirectoryName(store.Settings.Folder) ?? "", "backup.db");
        var quotes = Quotes(Sofr);
        TickBatch Batch(long number) =>
            new([quotes[number % quotes.Length]], "feed") { Session = "s", FirstSequence = (ulong)number };
        long before, after;
        await using (var engine = await store.StartAsync(Sofr))
        {
            var (publisher, counts) = (engine.CreatePublisher(), engine.TickCounts);
            async Task TickAsync(Func<bool> goesOn)
            {
                while (goesOn())
                    await publisher.PublishAsync(Batch(counts.Accepted), default);
            }

            await TickAsync(() => counts.Accepted < 50);
            before = counts.Accepted;
            var copying = Task.Run(() =>
            {
                using var database = new Database(store.Settings.Folder, SqliteOpenMode.ReadOnly);
                database.Run("VACUUM INTO $1", backup);
            });
            await TickAsync(() => !copying.IsCompleted);
            await copying;
            after = counts.Accepted;
            await TickAsync(() => counts.Accepted < after + 10);
        }

        // The lock's note shows that acknowledged ticks are missing, until the operator accepts that.
        File.Copy(backup, store.DatabasePath, overwrite: true);
        Assert.Contains(FolderLock.FileName, Assert.Throws<LogException>(store.Start).Message, StringComparison.Ordinal);
        File.Delete(Path.Combine(store.Settings.Folder, FolderLock.FileName));

        await using var restored = store.Start();
        var kept = restored.Current.Curve("sofr").TicksTotal - quotes.Length;
        Assert.InRange(kept, before, after);
        Assert.Equal(CurveStatus.Live, restored.Current.Curve("sofr").Status);

        // A publisher that resends everything fills the gap, and nothing counts twice.
        var again = restored.CreatePublisher();
        for (var number = 0; number < after + 10; number++)
            await again.PublishAsync(Batch(number), default);
        Assert.Equal((kept, after + 10 - kept), (restored.TickCounts.Repeated, restored.TickCounts.Accepted));
        Assert.True(File.Exists($"{store.DatabasePath}-wal"));
    }
}
