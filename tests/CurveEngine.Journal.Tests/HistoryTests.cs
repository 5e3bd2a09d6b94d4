using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Live;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Journal.Tests;

public sealed class HistoryTests : IDisposable
{
    private const long Minute = 60 * UnixTime.NsPerSecond;

    private static readonly long Ten = NewYork("2022-03-10", 10);

    private readonly Store _store = new();

    public static TheoryData<CurveMethod> Methods => [.. Enum.GetValues<CurveMethod>()];

    public void Dispose() => _store.Dispose();

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task History_and_marks_give_the_published_curves_to_the_last_bit(CurveMethod method)
    {
        var sofr = Sofr with { Bootstrap = new() { TurnsBp = new Dictionary<int, double> { [2022] = 10 } } };
        await using var engine = await _store.StartAsync(Treasury with { Method = method }, sofr, Libor);
        await engine.SubmitAsync(new TickBatch([Moved("B10", 1, Ten), Moved("S5", 1, Ten)]), default);
        var then = engine.Current;
        await ((SqliteLog)engine.Log).MarkAsync("ten", engine, default);
        await engine.SubmitAsync(new TickBatch([Moved("B10", 2, Ten + Minute), Moved("S5", 2, Ten + Minute)]), default);

        using var reader = new JournalReader(_store.Settings.Folder);
        var marked = Codec.DecodeRecord<NamedMark>(reader.StoredMark("ten")).Restore();
        foreach (var (view, mark) in then.Curves.Zip(marked))
        {
            var past = reader.AsOf(view.Name, Ten + Minute - 1, isByWall: false);
            Assert.Equal((then.Cursor, view.Fit?.RmseBp), (past?.Cursor, past?.Fit?.RmseBp));
            Assert.Equal(Readings(view.Fit?.Curve), Readings(past?.Fit?.Curve));
            Assert.Equal(Readings(view.Fit?.Curve), Readings(mark.Fit?.Curve));
            Assert.NotEqual(Readings(view.Fit?.Curve), Readings(reader.AsOf(view.Name, Ten + Minute, false)?.Fit?.Curve));
        }
    }

    [Fact]
    public async Task Pages_hold_each_curve_once_also_where_times_are_equal()
    {
        await using var engine = await _store.StartAsync(Sofr);
        List<ulong> positions = [];
        for (var k = 0; k < 12; k++)
        {
            var tick = Moved("S5", (k + 1) / 10.0, Ten + (k / 3 * Minute));
            positions.Add((await engine.SubmitAsync(new TickBatch([tick]), default)).Cursor.Position);
        }

        using var reader = new JournalReader(_store.Settings.Folder);
        List<ulong> Paged(HistoryRange range) => reader.Page(range, 2) is [_, ..] page
            ? [.. page.Select(past => past.Cursor.Position), .. Paged(range.After(page[^1]))]
            : [];
        Assert.Equal(positions[3..9], Paged(new("sofr", Ten + Minute, Ten + (2 * Minute), IsByWall: false)));
        Assert.Equal([positions[5], positions[11]], Paged(new("sofr", Ten, long.MaxValue, false) { EveryNs = 2 * Minute }));

        await engine.RedefineAsync(new DeleteCurve("sofr"), default);
        Assert.True(reader.AsOf("sofr", long.MaxValue, isByWall: true) is { Status: null });
    }

    [Fact]
    public async Task Retention_removes_old_events_and_curves_but_no_mark_and_nothing_that_a_restart_needs()
    {
        _store.Settings = _store.Settings with { Retention = TimeSpan.FromDays(2), TicksPerSnapshot = 1 };
        var (engine, start, day) = (await _store.StartAsync(Sofr), _store.WallUnixNs, 24 * 60 * Minute);
        var log = (SqliteLog)engine.Log;
        var first = (await log.MarkAsync("first", engine, default)).Restore()[0].Fit?.Curve;
        for (var days = 1; days <= 6; days++)
        {
            _store.WallUnixNs = start + (days * day);
            await engine.SubmitAsync(new TickBatch([Moved("S5", days / 10.0, null)]), default);
        }

        await Assert.ThrowsAsync<InputException>(() => log.MarkAsync("first", engine, default));
        await _store.KillAsync(engine);
        using var reader = new JournalReader(_store.Settings.Folder);
        Assert.Null(reader.AsOf("sofr", start + (3 * day), isByWall: true));
        Assert.NotNull(reader.AsOf("sofr", start + (4 * day), isByWall: true));
        Assert.Equal((start + (4 * day), 2L), (reader.OldestSnapshot().WallUnixNs, _store.Sql("SELECT count(*) FROM commits")));
        Assert.Equal(
            Readings(first), Readings(Codec.DecodeRecord<NamedMark>(reader.StoredMark("first")).Restore()[0].Fit?.Curve));
        Assert.Equal(10, new JournalReplay(reader, default).Run(null).Curve("sofr").TicksTotal);
        Assert.Equal(10, reader.Recover().Engine.Refit().Curve("sofr").TicksTotal);
    }

    [Fact]
    public async Task A_replay_stops_inside_a_batch_and_not_at_a_time_that_was_refused()
    {
        await using var engine = await _store.StartAsync(Sofr);
        Tick[] ticks =
            [Moved("S1", 1, Ten), Moved("S2", 1, long.MaxValue), Moved("S5", 1, Ten + Minute), Moved("S10", 1, Ten + Minute + 1)];
        var end = (await engine.SubmitAsync(new TickBatch(ticks), default)).Cursor.Position;

        using var reader = new JournalReader(_store.Settings.Folder);
        var frame = new JournalReplay(reader, default).Run(Ten + Minute);
        Assert.Equal((Ten + Minute, end - 1, 6), (frame.TimeUnixNs, frame.Cursor.Position, frame.Curve("sofr").TicksTotal));
    }

    private static Tick Moved(string id, double byBp, long? unixNs) =>
        new(id, Quote.Yield(Quotes(Treasury, Sofr).Single(tick => tick.Id == id).Quote?.Value + (byBp / 100) ?? 0), unixNs);

    private static double[] Readings(DiscountCurve? curve)
    {
        Assert.NotNull(curve);
        return [.. new[] { 0.1, 0.9, 4.3, 9.9, 45 }.SelectMany(years =>
            new[] { curve.DiscountFactor(years), curve.Discounting.DiscountFactor(years) })];
    }
}
