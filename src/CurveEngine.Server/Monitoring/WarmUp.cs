using System.Diagnostics;
using System.Runtime;
using CurveEngine.Calibration;
using CurveEngine.Client;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Markets;
using Google.Protobuf;

namespace CurveEngine.Server;

/// <summary>Runs made-up ticks from bytes to bytes through a scratch engine, so that real ones meet optimised code.</summary>
internal static class WarmUp
{
    private const int TicksPerRound = 150;
    private const int MinRounds = 3;

    /// <summary>A round in which the JIT compiles no more methods than this finds it settled.</summary>
    private const int QuietMethods = 10;

    /// <summary>The JIT optimises only after 100 ms with nothing new to compile.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(110);

    /// <summary>No round starts after this. Real traffic may keep the JIT busy for ever.</summary>
    private static readonly TimeSpan MaxDuration = TimeSpan.FromSeconds(2);

    private static readonly int[] Years = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30];

    /// <param name="methods">Those of the real curves. Svensson and the bootstrap run in any case.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <returns>The scratch engine's last frame.</returns>
    public static async Task<Frame> RunAsync(IEnumerable<CurveMethod> methods, CancellationToken cancellation)
    {
        var (start, today) = (Stopwatch.GetTimestamp(), new DateOnly(2024, 2, 7));
        Instrument[] bonds = [.. Years.Select(years => Instrument.Bond($"B{years}", 4, today.AddYears(years)))];
        Instrument[] swaps =
            [.. Years.Select(years => new Instrument($"S{years}", InstrumentType.Ois) { Maturity = Tenor.FromYears(years) })];
        CurveDefinition[] curves =
        [
            new("swaps", Market.UsdSofr, swaps),
            .. methods.Append(CurveMethod.Svensson).Distinct()
                .Select(method => new CurveDefinition($"{method}", Market.UsTreasury, bonds) { Method = method }),
        ];
        var quotes = bonds.Concat(swaps).Select((terms, index) => (terms.Id, Pct: YieldPct(Years[index % Years.Length])))
            .ToArray();

        await using var engine = new LiveEngine(new(EngineClock.Pinned, TradingDay.Traded(today)), TimeProvider.System);
        await engine.RedefineAsync(new DefineCurves(curves), cancellation);
        var publisher = engine.CreatePublisher();
        await PublishAsync(publisher, quotes, cancellation);
        await engine.RedefineAsync(new DefinePortfolio(new("book", [new("S5", 1e6) { FixedRatePct = 4 }])), cancellation);
        var renderer = UpdateRenderer.For(new() { Curves = { curves.Select(curve => curve.Name) }, Portfolios = { "book" } });
        for (var round = 1; ; round++)
        {
            var compiled = JitInfo.GetCompiledMethodCount();
            for (var tick = 0; tick < TicksPerRound; tick++)
            {
                var (id, pct) = quotes[tick % quotes.Length];
                await PublishAsync(publisher, [(id, pct + (0.002 * Math.Sin(tick + round)))], cancellation);
                renderer.Render(engine.Board, cancellation)?.Release();
            }

            await Task.Delay(Lull, cancellation);
            var isSettled = JitInfo.GetCompiledMethodCount() - compiled <= QuietMethods;
            if ((round >= MinRounds && isSettled) || Stopwatch.GetElapsedTime(start) > MaxDuration)
                return engine.Current;
        }
    }

    private static double YieldPct(int years) => 4.4 - Math.Exp(-years / 3.0) + (0.08 * years * Math.Exp(-years / 9.0));

    private static Task<Receipt> PublishAsync(
        TickPublisher publisher, (string Id, double Pct)[] quotes, CancellationToken cancellation)
    {
        var request = new V1.PublishRequest { Ticks = { quotes.Select(one => Quote.Yield(one.Pct).ToTick(one.Id)) } };
        return publisher.PublishAsync(BatchDecoder.Decode(request.ToByteArray()), cancellation);
    }
}
