using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class LiveEngineTests
{
    [Fact]
    public async Task Many_publishers_lose_no_tick()
    {
        await using var engine = new LiveEngine(new(EngineClock.Pinned, Day), TimeProvider.System);
        await engine.RedefineAsync(new DefineCurves(Sofr), default);
        var positions = await Task.WhenAll(Sofr.Instruments.Select(terms => Task.Run(async () =>
        {
            List<Task<Receipt>> receipts = [];
            for (var count = 1; count <= 1000; count++)
                receipts.Add(await engine.EnqueueAsync(new TickBatch([new(terms.Id, Quote.Rate(3 + (count / 1e4)))]), default));
            return (await Task.WhenAll(receipts)).Select(receipt => receipt.Cursor.Position).ToArray();
        })));

        Assert.All(positions, own => Assert.Equal(own.Order(), own));
        Assert.Equal(4000, positions.SelectMany(own => own).Distinct().Count());
        Assert.Equal(
            (4000L, positions.Max(own => own[^1])), (engine.Current.Curve("sofr").TicksTotal, engine.Current.Cursor.Position));
        var (_, rows) = await engine.ReadAsync(state => state.Book.Rows.ToArray(), default);
        Assert.Equal([3.1, 3.1, 3.1, 3.1], rows.Select(row => row.BySource[^1].Quote?.Value));
    }

    [Fact]
    public async Task An_event_that_the_writer_refuses_fails_its_sender_alone()
    {
        await using var engine = new LiveEngine(new(EngineClock.Pinned, Day), TimeProvider.System);
        await Assert.ThrowsAsync<UnknownNameException>(() => engine.SubmitAsync(new BaselineRequested("none"), default));
        await engine.RedefineAsync(new DefineCurves(Sofr), default);
        Assert.Equal(CurveStatus.WarmingUp, engine.Current.Curve("sofr").Status);
    }
}
