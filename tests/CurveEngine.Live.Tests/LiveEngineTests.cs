using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class LiveEngineTests
{
    [Fact]
    public async Task Many_publishers_lose_no_tick_and_a_stalled_reader_gets_the_newest_frame()
    {
        await using var engine = new LiveEngine(new(EngineClock.Pinned, Day), TimeProvider.System);
        await engine.RedefineAsync(new DefineCurves(Sofr), default);
        await using var stalled = engine.Frames(default).GetAsyncEnumerator();
        await stalled.MoveNextAsync();

        var positions = await Task.WhenAll(Sofr.Instruments.Select(terms => Task.Run(async () =>
        {
            List<Task<Receipt>> receipts = [];
            for (var count = 1; count <= 1000; count++)
                receipts.Add(await engine.EnqueueAsync(new TickBatch([new(terms.Id, Quote.Rate(3 + (count / 1e4)))]), default));
            return (await Task.WhenAll(receipts)).Select(receipt => receipt.Cursor.Position).ToArray();
        })));

        Assert.All(positions, own => Assert.Equal(own.Order(), own));
        Assert.Equal(4000, positions.SelectMany(own => own).Distinct().Count());
        await stalled.MoveNextAsync();
        Assert.Equal(
            (4000L, positions.Max(own => own[^1])), (stalled.Current.Curve("sofr").TicksTotal, stalled.Current.Cursor.Position));
        Assert.All((await engine.ReadBookAsync(default)).Quotes, entry => Assert.Equal(3.1, entry.Latest.Quote?.Value));
    }

    [Fact]
    public async Task An_event_that_the_writer_refuses_fails_its_sender_alone()
    {
        await using var engine = new LiveEngine(new(EngineClock.Pinned, Day), TimeProvider.System);
        await Assert.ThrowsAsync<UnknownNameException>(() => engine.SubmitAsync(new PortfolioMarked("none"), default));
        await engine.RedefineAsync(new DefineCurves(Sofr), default);
        Assert.Equal(CurveStatus.WarmingUp, engine.Current.Curve("sofr").Status);
    }
}
