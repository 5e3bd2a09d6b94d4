using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Markets;

namespace CurveEngine.Server.Tests;

public sealed class BoardRendererTests
{
    private static readonly DateOnly Today = new(2022, 3, 10);
    private static readonly int[] Years = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30];

    /// <summary>Through warming up, withdrawals, outliers, failures and new definitions.</summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task Overwritten_bytes_say_what_fresh_messages_do(int seed, bool omitsDeltas)
    {
        Instrument[] bonds = [.. Years.Select(years => Instrument.Bond($"B{years}", 3, Today.AddYears(years)))];
        CurveDefinition[] curves =
        [
            new("bonds", Market.UsTreasury, bonds) { Method = CurveMethod.NelsonSiegel },
            new("sofr", Market.UsdSofr, Swaps("S", InstrumentType.Ois)),
            new("libor", Market.UsdLibor, Swaps("L", InstrumentType.Swap)) { DiscountCurve = "sofr", SpreadOver = "sofr" },
        ];
        var request = new V1.SubscribeRequest
        {
            Curves = { "libor", "bonds", "sofr" },
            CurveOptions = new() { At = { "2022-03-11", "5Y", "40Y" } },
            Portfolios = { "book" },
            RiskOptions = new() { OmitQuoteDeltas = omitsDeltas },
        };
        await using var engine =
            new LiveEngine(new(EngineClock.Pinned, TradingDay.Traded(Today)) { IsGuarded = false }, TimeProvider.System);
        await engine.RedefineAsync(new DefineCurves(curves), default);
        await engine.RedefineAsync(new DefinePortfolio(new("book", [new("B5", 1e6), new("L7", -2e6)])), default);
        var (quick, plain) = (Assert.IsType<BoardRenderer>(UpdateRenderer.For(request)), new FrameRenderer(request));
        var (random, statuses) = (new Random(seed), new HashSet<V1.CurveStatus>());

        for (var count = 0; count < 600; count++)
        {
            var (id, years) = ("BSL"[random.Next(3)], Years[random.Next(Years.Length)]);
            var pct = random.Next(60) == 0 ? 90 : 3.2 - Math.Exp(-years / 3.0) + (0.02 * random.NextDouble());
            await engine.SubmitAsync(
                new TickBatch([new($"{id}{years}", random.Next(30) == 0 ? null : Quote.Yield(pct))]), default);
            if (count == 300)
                await engine.RedefineAsync(new DefineCurves(curves[0] with { Method = CurveMethod.SmoothingSpline }), default);

            var expected = Read(plain.Render(engine.Board, default));
            Assert.Equal(expected, Read(quick.Render(engine.Board, default)));
            Assert.Null(quick.Render(engine.Board, default));
            statuses.UnionWith(expected?.Curves.Select(curve => curve.Status) ?? []);
        }

        Assert.Equal([V1.CurveStatus.WarmingUp, V1.CurveStatus.Live, V1.CurveStatus.Failed], statuses.Order());
    }

    private static Instrument[] Swaps(string prefix, InstrumentType type) =>
        [.. Years.Select(years => new Instrument($"{prefix}{years}", type) { Maturity = Tenor.FromYears(years) })];

    private static V1.SubscribeResponse? Read(Update? rendered)
    {
        var update = rendered is null ? null : V1.SubscribeResponse.Parser.ParseFrom(rendered.Bytes);
        rendered?.Release();
        update?.SentTimeUnixNs = 0;
        return update;
    }
}
