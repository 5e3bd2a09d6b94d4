using System.Globalization;
using System.Text.RegularExpressions;
using CurveEngine.Instruments;
using CurveEngine.Live;
using Microsoft.Data.Sqlite;
using Xunit.Abstractions;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Journal.Tests;

/// <summary>
/// One seed makes a feed of two days with wild, late and bad prints, and then the batches, resends, kills and disk errors that
/// it goes through. <c>CURVE_ENGINE_SEEDS</c> sets how many are run.
/// </summary>
public sealed partial class SimulationTests(ITestOutputHelper output)
{
    private const int TickCount = 1_500;

    private static readonly DefinitionChange[] Changes =
    [
        new DefineCurves(Treasury, Sofr, Libor),
        new DefinePortfolio(new("book", [new("B10", 1e6), new("S5", 1e6) { FixedRatePct = 3 }])),
        new DefineInstruments([Instrument.Bond("B31", 3, Date("2053-02-15"))], ["bonds"]),
    ];

    private enum Fault
    {
        KilledBeforeCommit,
        KilledAfterCommit,
        DiskFull,
        ReadOnly,
        CleanStop,
    }

    [Fact]
    public async Task Whatever_befalls_a_feed_it_ends_with_the_book_and_the_curves_of_a_clean_run()
    {
        var seeds = int.Parse(Environment.GetEnvironmentVariable("CURVE_ENGINE_SEEDS") ?? "6", CultureInfo.InvariantCulture);
        var restarts = 0;
        for (var seed = 0; seed < seeds; seed++)
        {
            try
            {
                restarts += await RunAsync(seed);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Seed {seed} fails.", error);
            }
        }

        Assert.InRange(restarts, 3 * seeds, int.MaxValue);
        output.WriteLine($"{seeds} seeds, {seeds * TickCount} ticks, {restarts} restarts");
    }

    private static Tick[] Feed(Random random)
    {
        Tick[] start = [.. Quotes(Treasury, Sofr, Libor), new("B31", Quote.Yield(3.28))];
        var (ticks, levelPct, unixNs) = (new Tick[TickCount], 0.0, NewYork("2022-03-10", 17));
        for (var k = 0; k < ticks.Length; k++)
        {
            levelPct += 0.002 * (random.NextDouble() - 0.5);
            unixNs += random.Next(8) * UnixTime.NsPerSecond;
            var tick = start[k < start.Length ? k : random.Next(start.Length)];
            var yieldPct = (tick.Quote?.Value ?? 0) + levelPct;
            ticks[k] = (k < start.Length ? 100 : random.Next(100)) switch
            {
                0 or 1 => new(tick.Id, Quote.Yield(yieldPct + 0.8), unixNs),
                2 => new(tick.Id, Quote.Yield(yieldPct), unixNs - (900 * UnixTime.NsPerSecond)),
                3 => new(tick.Id, Quote.Price(double.NaN), unixNs),
                4 => new("SOFR", Quote.Rate(0.3), unixNs) { FixingDate = Date("2022-03-01").AddDays(random.Next(4)) },
                5 when tick.Id.StartsWith('B') => new(tick.Id, null, unixNs),
                _ => new(tick.Id, Quote.Yield(yieldPct), unixNs),
            };
        }

        return ticks;
    }

    /// <summary>The feed comes in three parts, each after one change of the definitions.</summary>
    private static int StartOf(int part) => part * TickCount / Changes.Length;

    private static TickBatch Batch(Tick[] ticks, int first, int end) =>
        new(ticks[first..end], "feed") { Session = "s", FirstSequence = (ulong)first };

    private static async Task<int> RunAsync(int seed)
    {
        var random = new Random(seed);
        var ticks = Feed(random);
        using var store = new Store();
        var sequencer = new Sequencer("clean", store);
        var clean = new Engine(store.EngineSettings, sequencer.Append(new TimerEvent()));
        foreach (var (part, change) in Changes.Index())
        {
            clean.Apply(sequencer.Append(new Redefinition(change)));
            clean.Apply(sequencer.Append(Batch(ticks, StartOf(part), StartOf(part + 1))));
        }

        var publisher = new Publisher(ticks, random);
        var restarts = 0;
        for (; publisher.Acknowledged < TickCount; restarts++)
            await RunOnceAsync(store, publisher, random);

        using var reader = new JournalReader(store.Settings.Folder);
        var (recovered, _) = reader.Recover();
        var (expected, found) = (clean.Export(), recovered.Export());
        Assert.Equal(WithoutPositions(expected.Book), WithoutPositions(found.Book));
        Assert.Equal(WithoutFits(expected.Curves), WithoutFits(found.Curves));
        Assert.Equal(Filler.Spell(expected.Sessions), Filler.Spell(found.Sessions));

        var (best, replayed) = (JournalReplay.Settled(clean), new JournalReplay(reader, default).Run(null));
        Assert.Equal(Date("2022-03-11"), best.Curve("sofr").Snapshot.Source.Day.TradeDate);
        AssertSameCurves(best, JournalReplay.Settled(recovered));
        AssertSameCurves(best, replayed);
        Assert.Equal(Bits(replayed), Bits(new JournalReplay(reader, default).Run(null)));
        return restarts;
    }

    /// <summary>Resends and restarts take places in the log too.</summary>
    private static string WithoutPositions(SavedBook book) => Position().Replace(Filler.Spell(book), "");

    /// <summary>The clean run has never been refitted.</summary>
    private static string WithoutFits(SavedCurve[] curves) =>
        Filler.Spell(Array.ConvertAll(curves, curve => curve with { LastGood = null }));

    [GeneratedRegex(@"Position>k__BackingField=\d+")]
    private static partial Regex Position();

    private static double[] Bits(Frame frame) => [.. frame.Curves.SelectMany(curve => curve.Fit?.Curve.Parameters ?? [])];

    private static void AssertSameCurves(Frame expected, Frame found)
    {
        foreach (var (one, other) in expected.Curves.Zip(found.Curves))
        {
            Assert.NotNull(one.Snapshot.Fit);
            Assert.NotNull(other.Snapshot.Fit);
            foreach (var years in new[] { 1, 2, 5, 10 })
                Assert.Equal(one.Snapshot.Fit.Curve.ZeroRate(years).Pct, other.Snapshot.Fit.Curve.ZeroRate(years).Pct, 1e-5);
        }

        Assert.Equal(expected.Portfolio("book").Totals.Pv, found.Portfolio("book").Totals.Pv, 1.0);
    }

    /// <summary>One life of the server, which ends with a fault.</summary>
    private static async Task RunOnceAsync(Store store, Publisher publisher, Random random)
    {
        var (fault, commitsLeft, image) = (random.GetItems(Enum.GetValues<Fault>(), 1)[0], random.Next(1, 16), (string?)null);
        void Befall(SqliteConnection connection, bool isCommitted)
        {
            if (isCommitted != (fault == Fault.KilledAfterCommit) || fault == Fault.CleanStop || --commitsLeft != 0)
                return;
            if (fault is Fault.KilledBeforeCommit or Fault.KilledAfterCommit)
            {
                image = store.Image();
                throw new IOException("killed");
            }

            using var command = connection.CreateCommand();
            command.CommandText = fault == Fault.DiskFull ? "PRAGMA max_page_count = 1" : "PRAGMA query_only = ON";
            command.ExecuteNonQuery();
        }

        store.Settings = store.Settings with { AroundCommit = Befall, TicksPerSnapshot = random.Next(50, 3_000) };
        try
        {
            await using var engine = store.Start();
            await publisher.SendAsync(engine, fault == Fault.CleanStop ? random.Next(1, 8) : int.MaxValue);
        }
        catch (LogException stop) when (stop.Message.Contains("cannot be written", StringComparison.Ordinal))
        {
            Assert.NotEqual(Fault.CleanStop, fault);
        }

        store.Settings = store.Settings with { Folder = image ?? store.Settings.Folder };
    }

    /// <summary>Sends several batches ahead of their acks, and starts each burst with some acknowledged ticks.</summary>
    private sealed class Publisher(Tick[] ticks, Random random)
    {
        private int _defined;
        private uint _epoch;

        public int Acknowledged { get; private set; }

        public async Task SendAsync(LiveEngine engine, int bursts)
        {
            var (cursor, sessions) = await engine.ReadAsync(state => state.Export().Sessions, default);
            Assert.InRange(cursor.Epoch, _epoch + 1, uint.MaxValue);
            Assert.InRange(sessions is [{ Seen: [(0, var last)] }] ? (int)last + 1 : 0, Acknowledged, TickCount);
            _epoch = cursor.Epoch;
            for (; bursts > 0 && Acknowledged < TickCount; bursts--)
            {
                if (_defined < Changes.Length && Acknowledged == StartOf(_defined))
                {
                    await engine.RedefineAsync(Changes[_defined], default);
                    _defined++;
                }

                await BurstAsync(engine);
            }
        }

        private async Task BurstAsync(LiveEngine engine)
        {
            List<(int End, Task<Receipt> Receipt)> sent = [];
            var first = Math.Max(0, Acknowledged - random.Next(10));
            foreach (var size in Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(1, 40)).ToArray())
            {
                var end = Math.Min(first + size, StartOf(_defined));
                sent.Add((end, await engine.EnqueueAsync(Batch(ticks, first, end), default)));
                first = end;
            }

            foreach (var (end, receipt) in sent)
            {
                await receipt;
                Acknowledged = Math.Max(Acknowledged, end);
            }
        }
    }
}
