using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Live;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Journal.Tests;

public sealed class AllocationTests
{
    private const int WarmUpTicks = 300;

    /// <summary>The test's thread is the writer here, as a publisher's is in the server.</summary>
    [Theory]
    [InlineData(CurveMethod.Svensson, true)]
    [InlineData(CurveMethod.SmoothingSpline, false)]
    public async Task From_a_decoded_tick_to_the_published_frame_nothing_is_allocated(CurveMethod method, bool rides)
    {
        using var store = new Store();
        var bonds = Treasury with { Method = method, Feed = new() { RideBenchmarks = rides ? ["B2", "B5", "B10", "B30"] : [] } };
        await using var engine = await store.StartAsync(bonds, Sofr, Libor);
        await engine.RedefineAsync(new DefinePortfolio(new("book", [new("B10", 1e6), new("L5", 1e6)])), default);
        Tick[] quotes = [.. Quotes(bonds, Sofr, Libor), new("ZNM2", Quote.Price(126))];
        var (random, bytes, framesHere, thread) = (new Random(1), 0L, 0, 0);
        var publisher = engine.CreatePublisher();
        engine.Published += _ => framesHere += Environment.CurrentManagedThreadId == thread ? 1 : 0;

        for (var count = 0; count < 2 * WarmUpTicks; count++)
        {
            var tick = quotes[count % quotes.Length];
            var quote = tick.Quote.GetValueOrDefault();
            tick = tick with { Quote = quote with { Value = quote.Value + (0.004 * random.NextDouble()) } };
            var submission = new Submission(new TickBatch([tick], "feed") { Session = "s", FirstSequence = (ulong)count });
            thread = Environment.CurrentManagedThreadId;

            var before = GC.GetAllocatedBytesForCurrentThread();
            await publisher.SendAsync(submission, default);
            publisher.Flush();
            bytes += count < WarmUpTicks ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.Equal(thread, Environment.CurrentManagedThreadId);
            Assert.Same(Outcome.Clean, (await submission.Done).Outcome);
            Assert.Equal((await submission.Done).Cursor, engine.Current.Cursor);
        }

        Assert.InRange(framesHere, 3 * WarmUpTicks / 2, 2 * WarmUpTicks);
        Assert.Equal(0, bytes);
        Assert.Equal(2 * WarmUpTicks, engine.TickCounts.Accepted);
    }
}
