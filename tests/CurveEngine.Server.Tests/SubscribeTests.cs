using CurveEngine.Client;
using CurveEngine.Curves;
using Grpc.Core;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

public sealed class SubscribeTests
{
    [Fact]
    public async Task A_subscriber_gets_the_current_state_and_then_only_what_concerns_it()
    {
        await using var host = await StartAsync(Sofr, Treasury);
        using var stream = host.Curves.Subscribe(
            new() { Curves = { "sofr" }, CurveOptions = new() { At = { "5Y", "2020-01-01" }, ParRates = true } });
        Assert.Equal(V1.CurveStatus.Live, (await NextAsync(stream)).Curves[0].Status);

        await host.PublishAsync(Yield("B5", 3));
        var ack = await host.PublishAsync(Yield("S5", 3.05));
        var update = await NextAsync(stream);
        Assert.Equal(ack.Cursor, update.Cursor);
        Assert.Equal(3.05, Assert.Single(update.Curves[0].Points).ParPct, 1e-10);
    }

    [Fact]
    public async Task Curves_and_risk_of_one_update_agree_under_load()
    {
        await using var host = await StartAsync(Sofr, Libor);
        var flow = new V1.Instrument { Type = V1.InstrumentType.CashFlow, Maturity = "2027-03-10" };
        await host.Risk.DefinePortfolioAsync(new()
        {
            Portfolio = new() { Name = "book", Positions = { new V1.Position { Terms = flow, Size = 1e6, Curve = "sofr" } } },
        });
        using var stream = host.Curves.Subscribe(
            new() { Curves = { "sofr", "libor" }, Portfolios = { "book" }, CurveOptions = new() { At = { "5Y" } } });
        using var feed = host.MarketData.Publish();
        for (var count = 1; count <= 500; count++)
            await feed.RequestStream.WriteAsync(new() { Ticks = { Yield("S5", 3 + (count / 1e4)) } });

        V1.SubscribeResponse update;
        do
        {
            update = await NextAsync(stream);
            Assert.Equal(1e6 * update.Curves[0].Points[0].DiscountFactor, update.Risks[0].Pv, 1e-6);
            Assert.Equal(update.Curves[0].Model, update.Curves[1].Model.Discounting);
        }
        while (update.Curves[0].TicksTotal < 504);
    }

    [Fact]
    public async Task A_stalled_subscriber_holds_up_nobody_and_skips_to_the_newest()
    {
        await using var host = await StartAsync(Sofr);
        var big = new V1.SubscribeRequest
        {
            Curves = { "sofr" },
            CurveOptions =
                new() { At = { Enumerable.Range(0, 5000).Select(days => Wire.Text(Date("2022-04-01").AddDays(days))) } },
        };
        using var own = Grpc.Net.Client.GrpcChannel.ForAddress(
            host.Server.GrpcUrl, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });
        using var stalled = new V1.CurveService.CurveServiceClient(own).Subscribe(big);
        using var reading = host.Curves.Subscribe(big);
        await Task.WhenAll(NextAsync(stalled), NextAsync(reading));

        const int Ticks = 100;
        var last = 0UL;
        for (var count = 1; count <= Ticks; count++)
        {
            last = (await host.PublishAsync(Yield("S5", 3 + (count / 1e4)))).Cursor.Position;
            Assert.Equal(last, (await NextAsync(reading)).Cursor.Position);
        }

        var received = 1;
        while ((await NextAsync(stalled)).Cursor.Position < last)
            received++;
        Assert.InRange(received, 1, Ticks - 1);
    }

    [Fact]
    public async Task A_newcomer_to_a_slow_shared_request_starts_with_all_that_was_acknowledged()
    {
        await using var host = await StartAsync(Sofr);
        var request = new V1.SubscribeRequest { Curves = { "sofr" }, MaxUpdatesPerSecond = 0.001 };
        using var first = host.Curves.Subscribe(request);
        await NextAsync(first);
        var ack = await host.PublishAsync(Yield("S5", 3.05));

        using var second = host.Curves.Subscribe(request);
        Assert.Equal(ack.Cursor, (await NextAsync(second)).Cursor);
        Assert.False(first.ResponseStream.MoveNext().IsCompleted);
    }

    [Fact]
    public async Task A_stream_ends_with_the_cause()
    {
        await using var host = await StartAsync(Sofr, Treasury);
        Task Read(V1.SubscribeRequest request) => host.Curves.Subscribe(request).ResponseStream.MoveNext();
        await AssertFailsAsync(StatusCode.NotFound, "there is sofr, bonds", () => Read(new() { Curves = { "other" } }));
        await AssertFailsAsync(StatusCode.InvalidArgument, "names no curve", () => Read(new()));
        await AssertFailsAsync(
            StatusCode.InvalidArgument,
            "at[1]",
            () => Read(new() { Curves = { "sofr" }, CurveOptions = new() { At = { "1Y", "soon" } } }));
        await AssertFailsAsync(
            StatusCode.InvalidArgument,
            "contract",
            () => Read(new() { Bases = { new V1.BasisOptions { Contract = "X", Curve = "bonds" } } }));

        using var deleted = host.Curves.Subscribe(new() { Curves = { "bonds" } });
        using var open = host.Curves.Subscribe(new() { Curves = { "sofr" } });
        using var feed = host.MarketData.Publish();
        await feed.RequestStream.WriteAsync(new());
        await Task.WhenAll(NextAsync(deleted), NextAsync(open), feed.ResponseStream.MoveNext());
        await host.Curves.DeleteCurveAsync(new() { Name = "bonds" });
        await AssertFailsAsync(StatusCode.NotFound, "'bonds'", () => deleted.ResponseStream.MoveNext());

        var acknowledging = feed.ResponseStream.MoveNext();
        await host.StopAsync();
        await AssertFailsAsync(
            StatusCode.Unavailable, "stopping", () => open.ResponseStream.ReadAllAsync().ToListAsync().AsTask());
        await AssertFailsAsync(StatusCode.Unavailable, "stopping", () => acknowledging);
    }

    [Fact]
    public async Task The_basis_follows_both_the_future_and_the_bonds()
    {
        await using var host = await StartAsync(Treasury);
        using var stream = host.Curves.Subscribe(
            new() { Bases = { new V1.BasisOptions { Contract = "USM2", Curve = "bonds", RepoPct = 0.5 } } });
        Assert.False((await NextAsync(stream)).Bases[0].HasFuturesPrice);

        await host.PublishAsync(
            new() { Id = "ZBM22", Price = new() { Bid = 130, Ask = 131 } }, new() { Id = "B20", Price = new() { Value = 90 } });
        var bond = (await NextAsync(stream)).Bases[0].Deliverables.Single(one => one.Id == "B20");
        Assert.Equal(32 * (90 - (130.5 * bond.ConversionFactor)), bond.GrossBasis32Nds, 1e-9);

        await host.PublishAsync(new V1.Tick { Id = "B20", Price = new() { Value = 80 } });
        var basis = (await NextAsync(stream)).Bases[0];
        Assert.Equal("B20", basis.Cheapest);
        Assert.Equal(bond.GrossBasis32Nds - 320, basis.Deliverables[0].GrossBasis32Nds, 1e-9);
    }

    [Fact]
    public async Task Every_method_runs_live_with_deltas_and_a_model_that_gives_the_servers_points()
    {
        Calibration.CurveDefinition[] curves =
        [
            .. Enum.GetValues<Calibration.CurveMethod>().Select(method => Treasury with { Name = $"{method}", Method = method }),
            Treasury with
            {
                Name = "tied",
                Method = Calibration.CurveMethod.ExponentialSpline,
                Fit = new() { LongForward = true },
            },
            .. Enum.GetValues<Interpolation>().Select(how => Sofr with
            {
                Name = $"{how}",
                Bootstrap = new() { Interpolation = how, TurnsBp = new Dictionary<int, double> { [2022] = 15 } },
            }),
            Libor with { DiscountCurve = "LogLinear", SpreadOver = "CubicZero" },
        ];
        await using var host = await StartAsync(curves);
        await host.PublishAsync(Yield("B7", 3.4), Yield("S2", 2.6));
        foreach (var name in curves.Select(curve => curve.Name))
        {
            var position = new V1.Position { Terms = new() { CouponPct = 3, Maturity = "2029-02-15" }, Size = 1e6, Curve = name };
            await host.Risk.DefinePortfolioAsync(new() { Portfolio = new() { Name = name, Positions = { position } } });
            using var stream = host.Curves.Subscribe(
                new() { Curves = { name }, Portfolios = { name }, CurveOptions = new() { At = { "1M", "pillars", "40Y" } } });
            var update = await NextAsync(stream);
            var model = Assert.IsType<DiscountCurve>(update.Curves[0].Model.ToCurve());
            Assert.InRange(update.Curves[0].Points.Count, 6, 32);
            Assert.All(
                update.Curves[0].Points, point => Assert.Equal(point.DiscountFactor, model.DiscountFactor(Date(point.Date))));
            Assert.InRange(update.Risks[0].QuoteDeltas.Sum(delta => delta.DeltaPerBp), -700, -550);
        }

        Assert.Null(new V1.CurveModel { Form = "of-the-future" }.ToCurve());
    }
}
