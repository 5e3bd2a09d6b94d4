using System.Globalization;
using System.IO.Compression;
using CurveEngine.Client;
using Xunit.Abstractions;

namespace CurveEngine.Cli.Tests;

/// <summary>A server with a journal takes two days of FINRA's Treasury trades in a row, and is killed between them.</summary>
public sealed class RealDaysTests(ITestOutputHelper output) : IDisposable
{
    private const long MinuteNs = 60 * UnixTime.NsPerSecond;

    private static readonly int BatchLength =
        int.Parse(Environment.GetEnvironmentVariable("CURVE_ENGINE_BATCH_TICKS") ?? "1000", CultureInfo.InvariantCulture);

    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("curve-engine-");

    public void Dispose() => _data.Delete(recursive: true);

    [SkippableFact]
    public async Task A_subscribers_curve_stays_live_and_near_the_trades()
    {
        var terms = TestFiles.Shared("data/ticks/trace-2025-09-17-terms.csv");
        foreach (var date in new[] { "2025-09-17", "2025-09-18" })
        {
            var trades = Trades(date);
            using var server =
                await ServeProcess.StartAsync(_data.FullName, "--quotes", terms, "--clock", "feed", "--date", "2025-09-17");
            var updates = await FollowAsync(server.Url, trades);

            var byId = trades.Where(trade => trade.YieldPct is not null).GroupBy(trade => trade.Id)
                .ToDictionary(
                    bond => bond.Key, bond => (Trades: bond.ToArray(), Times: bond.Select(one => one.UnixNs).ToArray()));
            var fromUnixNs = updates.SelectMany(update => update.Curves[0].Instruments).Select(one => one.Id).Distinct()
                .Max(id => byId[id].Times[0]);
            var judged =
                updates.FindAll(update => update.TimeUnixNs > fromUnixNs && update.TimeUnixNs <= UnixNs(date, "17:00:00"));
            var live = judged.FindAll(update => update.Curves[0].Status == V1.CurveStatus.Live);
            var worstBp = live.Max(update => update.Curves[0].Instruments.Max(bond =>
                100 * Math.Abs(bond.ModelYieldPct - MedianPct(byId[bond.Id], update.TimeUnixNs) ?? 0)));
            output.WriteLine(
                $"{date}: live on {live.Count} of {judged.Count} updates, and at most {worstBp:F1} bp from the trades");
            foreach (var update in judged.Where(update => update.Curves[0].Status != V1.CurveStatus.Live))
                output.WriteLine($"{UnixTime.Text(update.TimeUnixNs)}: {update.Curves[0].Reason}");

            Assert.InRange(live.Count, Math.Max(100, 0.99 * judged.Count), judged.Count);
            Assert.All(live, update => Assert.Equal((7u, date), (update.Curves[0].Used, update.Curves[0].Model.TradeDate)));
            Assert.InRange(worstBp, 0, 15);
        }
    }

    private static long UnixNs(string date, string time) =>
        UnixTime.Ns(DateTimeOffset.Parse($"{date}T{time}-04:00", CultureInfo.InvariantCulture));

    private static Trade[] Trades(string date)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(TestFiles.Shared($"data/ticks/trace-{date}.csv.gz")), CompressionMode.Decompress));
        static double? Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : null;
        return
        [
            .. text.ReadToEnd().TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))
                .Select(cells => new Trade(cells[1], UnixNs(date, cells[0]), Number(cells[^1]) ?? 0, Number(cells[^2]))),
        ];
    }

    /// <summary>Of FINRA's own yields, within a minute either side.</summary>
    private static double? MedianPct((Trade[] Trades, long[] Times) bond, long unixNs)
    {
        int Place(long boundUnixNs) => ~Array.BinarySearch(bond.Times, boundUnixNs);
        var near = bond.Trades[Place(unixNs - MinuteNs - 1)..Place(unixNs + MinuteNs + 1)];
        return near.Select(trade => trade.YieldPct).Order().ElementAtOrDefault(near.Length / 2);
    }

    private static async Task<List<V1.SubscribeResponse>> FollowAsync(string url, Trade[] trades)
    {
        using var client = new CurveEngineClient(url);
        var request =
            new V1.SubscribeRequest { Curves = { "us-treasury" }, CurveOptions = new() { Instruments = true, At = { "2Y" } } };
        await using var stream = client.SubscribeAsync(request).GetAsyncEnumerator();
        Assert.True(await stream.MoveNextAsync());
        List<V1.SubscribeResponse> updates = [];
        foreach (var batch in trades.Chunk(BatchLength))
        {
            var ack = await client.PublishAsync(
                "trace", batch.Select(
                    one => new V1.Tick { Id = one.Id, TimeUnixNs = one.UnixNs, Trade = new() { Price = one.Price } }));
            while (ack.Accepted > 0 && stream.Current.Cursor.Position < ack.Cursor.Position && await stream.MoveNextAsync())
                updates.Add(stream.Current);
        }

        return updates;
    }

    private sealed record Trade(string Id, long UnixNs, double Price, double? YieldPct);
}
