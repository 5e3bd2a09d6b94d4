using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Risk;
using Microsoft.Data.Sqlite;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Journal.Tests;

public sealed class SqliteLogTests : IDisposable
{
    private readonly Store _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public void The_bundled_sqlite_has_no_race_in_its_checkpoints()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        Assert.True(Version.Parse(connection.ServerVersion) >= new Version(3, 51, 3), connection.ServerVersion);
    }

    [Fact]
    public async Task While_the_disk_hangs_nothing_is_acknowledged_and_updates_stop_a_bounded_way_ahead()
    {
        using var disk = new ManualResetEventSlim(true);
        _store.Settings = _store.Settings with { AroundCommit = (_, _) => disk.Wait() };
        await using var engine = await _store.StartAsync(Sofr);
        var start = engine.Current.Cursor.Position;
        var batch = new TickBatch([.. Enumerable.Repeat(Quotes(Sofr)[0], 5_000)]);
        List<Task<Receipt>> receipts = [];
        disk.Reset();
        try
        {
            for (var count = 0; count < 30; count++)
                receipts.Add(await engine.EnqueueAsync(batch, default));
            while (engine.Log.UncommittedPositions < Committer.MaxUncommittedPositions)
                await Task.Delay(10);
            await Task.Delay(200);
            Assert.Equal((ulong)Committer.MaxUncommittedPositions, engine.Current.Cursor.Position - start);
            Assert.DoesNotContain(receipts, receipt => receipt.IsCompleted);
        }
        finally
        {
            disk.Set();
        }

        Assert.Equal(start + 150_000, (await Task.WhenAll(receipts))[^1].Cursor.Position);
    }

    [Fact]
    public async Task A_full_disk_stops_the_acks_and_says_so_and_a_restart_has_all_that_was_acknowledged()
    {
        var isFull = false;
        _store.Settings = _store.Settings with { AroundCommit = (connection, _) => Limit(connection, isFull) };
        var engine = await _store.StartAsync(Sofr);
        var batch = new TickBatch([.. Enumerable.Repeat(Quotes(Sofr)[0], 5_000)]);
        await engine.SubmitAsync(batch, default);
        isFull = true;
        var error = await Assert.ThrowsAsync<LogException>(() => engine.SubmitAsync(batch, default));
        Assert.Equal($"the journal in {_store.Settings.Folder} cannot be written: the disk is full", error.Message);
        await Assert.ThrowsAsync<LogException>(() => engine.Completion);
        Assert.Equal(error.Message, (await Assert.ThrowsAsync<LogException>(() => engine.SubmitAsync(batch, default))).Message);
        Assert.Equal(error.Message, engine.Log.Fault);

        isFull = false;
        await using var again = _store.Start();
        Assert.Equal((2u, 5_004), (again.Current.Cursor.Epoch, again.Current.Curve("sofr").TicksTotal));
    }

    [Theory]
    [InlineData("UPDATE commits SET data = CAST(replace(data, 'S5', 'S2') AS BLOB) WHERE id = 2", "checksum")]
    [InlineData("DELETE FROM commits WHERE id = 1", "lacks events after position 1")]
    [InlineData("UPDATE commits SET data = (SELECT data FROM commits WHERE id = 2) WHERE id = 1", "position 1 is followed by 3")]
    [InlineData("UPDATE snapshots SET data = substr(data, 2)", "checksum")]
    [InlineData("DELETE FROM snapshots", "lacks a snapshot")]
    [InlineData("DROP TABLE commits", "no such table")]
    [InlineData("PRAGMA user_version = 3", "it is in format 3")]
    [InlineData("PRAGMA application_id = 7", "not a curve-engine journal")]
    public async Task Damaged_content_is_refused(string damage, string cause)
    {
        await _store.KillAsync(await _store.StartAsync(Sofr));
        _store.Sql(damage);
        AssertRefusedAndUntouched(cause);
    }

    [Theory]
    [InlineData("emptied", "is missing or empty")]
    [InlineData("removed", "is missing or empty")]
    [InlineData("overwritten", "it is damaged")]
    [InlineData("cut", "it is damaged")]
    [InlineData("older", "lacks acknowledged events")]
    public async Task A_damaged_file_is_never_taken_for_a_new_journal(string damage, string cause)
    {
        await (await _store.StartAsync(Sofr)).DisposeAsync();
        var older = await File.ReadAllBytesAsync(_store.DatabasePath);
        await _store.Start().DisposeAsync();
        await File.WriteAllBytesAsync(_store.DatabasePath, damage switch
        {
            "overwritten" => [.. older.Reverse()],
            "cut" => older[..(older.Length / 3)],
            "older" => older,
            _ => [],
        });
        if (damage == "removed")
            File.Delete(_store.DatabasePath);
        AssertRefusedAndUntouched(cause);
    }

    [Fact]
    public async Task A_second_server_is_kept_out_until_the_first_has_gone()
    {
        await using (_store.Start())
            Assert.Contains(
                "in use by another server", Assert.Throws<InputException>(_store.Start).Message, StringComparison.Ordinal);
        await using var next = _store.Start();
        Assert.Equal(2u, next.Current.Cursor.Epoch);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Strikes_and_the_mark_of_profit_outlive_a_restart(bool isKilled)
    {
        static double[] Figures(Frame frame)
        {
            var book = frame.Portfolio("book");
            return [book.Totals.Pv, book.Analysis(frame).ProfitSince(Assert.IsType<RiskAnalysis>(book.Mark)).CurveMove];
        }

        _store.EngineSettings = _store.EngineSettings with { IsGuarded = false };
        var engine = await _store.StartAsync(Sofr);
        await engine.RedefineAsync(new DefinePortfolio(new("book", [new("S5", 1e8)])), default);
        await engine.SubmitAsync(new TickBatch([new("S5", Quote.Rate(3))]), default);
        await engine.RedefineAsync(new AddPositions("book", [new("S10", 1e8)]), default);
        await Assert.ThrowsAsync<UnknownNameException>(() => engine.SubmitAsync(new BaselineRequested("none"), default));
        await engine.SubmitAsync(new TickBatch([new("S10", Quote.Rate(3))]), default);
        var before = Figures(engine.Current);
        Assert.All(before, figure => Assert.InRange(figure, 5e5, 1e7));

        await (isKilled ? _store.KillAsync(engine) : engine.DisposeAsync().AsTask());
        await using var again = _store.Start();
        Assert.Equal(before, Figures(again.Current), (one, other) => Math.Abs(one - other) < 1e-3);
    }

    private static void Limit(SqliteConnection connection, bool isFull)
    {
        using var command = connection.CreateCommand();
        command.CommandText = $"PRAGMA max_page_count = {(isFull ? 1 : int.MaxValue)}";
        command.ExecuteNonQuery();
    }

    private void AssertRefusedAndUntouched(string cause)
    {
        byte[]? Content() => File.Exists(_store.DatabasePath) ? File.ReadAllBytes(_store.DatabasePath) : null;
        var before = Content();
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var message = Assert.Throws<LogException>(_store.Start).Message;
            Assert.StartsWith($"the journal in {_store.Settings.Folder} cannot be read: ", message, StringComparison.Ordinal);
            Assert.Contains(cause, message, StringComparison.Ordinal);
        }

        Assert.Equal(before, Content());
    }
}
