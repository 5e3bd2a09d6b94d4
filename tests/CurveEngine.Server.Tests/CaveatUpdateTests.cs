using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Markets;

namespace CurveEngine.Server.Tests;

/// <summary>A held print or an overdue fixing changes no number, and must still reach a subscriber.</summary>
public sealed class CaveatUpdateTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_change_is_an_update(bool isFromFrame)
    {
        var (today, market) = (new DateOnly(2025, 3, 21), Market.UsdSofr);
        var swaps = Enumerable.Range(1, 5)
            .Select(k => new Instrument($"S{k}", InstrumentType.Ois) { Maturity = Tenor.FromYears(k) });
        var curve = new CurveDefinition("sofr", market, [.. swaps]) { Fixings = new([new(today.AddDays(-2), 4.3)]) };
        var settings = new EngineSettings(EngineClock.Pinned, TradingDay.Traded(today)) { ProvisionalFixingDays = 2 };
        await using var engine = new LiveEngine(settings, TimeProvider.System);
        await engine.RedefineAsync(new DefineCurves(curve), default);
        await engine.RedefineAsync(new DefinePortfolio(new("book", [new("S2", 1e6) { FixedRatePct = 4 }])), default);
        var request = new V1.SubscribeRequest { Curves = { "sofr" }, Portfolios = { "book" } };
        var renderer = isFromFrame ? new FrameRenderer(request) : UpdateRenderer.For(request);

        async Task<(uint Held, bool IsCurveOverdue, bool IsRiskOverdue)> After(TimeOnly time, params (string, double)[] ratesPct)
        {
            var unixNs = market.UnixNsAt(today, time);
            await engine.SubmitAsync(
                new TickBatch([.. ratesPct.Select(one => new Tick(one.Item1, Quote.Rate(one.Item2)) { TimeUnixNs = unixNs })]),
                default);
            var rendered = Assert.IsType<Update>(renderer.Render(engine.Board, default));
            var update = V1.SubscribeResponse.Parser.ParseFrom(rendered.Bytes);
            rendered.Release();
            return (
                update.Curves[0].HeldQuotes,
                Assert.Single(update.Curves[0].ProvisionalFixings).Overdue,
                Assert.Single(update.Risks[0].ProvisionalFixings).Overdue);
        }

        Assert.Equal((0u, false, false), await After(new(8, 59, 50), [.. curve.Instruments.Select(terms => (terms.Id, 4.0))]));
        Assert.Equal((1u, false, false), await After(new(8, 59, 55), ("S3", 9)));
        Assert.Equal((1u, true, true), await After(new(9, 0, 1), ("S3", 9)));
        Assert.Equal((0u, true, true), await After(new(9, 0, 2), ("S3", 4)));
    }
}
