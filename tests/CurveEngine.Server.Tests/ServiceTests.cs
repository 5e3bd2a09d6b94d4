using System.Net;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

public sealed class ServiceTests
{
    [Fact]
    public async Task Each_batch_is_acknowledged_with_its_rejects_and_a_resend_changes_nothing()
    {
        await using var host = await StartAsync(Sofr);
        using var feed = host.MarketData.Publish();
        var batch = new V1.PublishRequest
        {
            Source = "broker",
            FirstSequence = 1,
            Ticks =
            {
                Yield("S1", 2.2), Yield("S2", double.NaN), new V1.Tick { Id = "S5" },
                new V1.Tick { Id = "S10", Withdrawal = new() },
                new V1.Tick { Id = "SOFR", Fixing = new() { Date = "soon", RatePct = 1 } },
                new V1.Tick { Id = "SOFR", Fixing = new() { Date = "2022-03-09" } },
            },
        };
        await feed.RequestStream.WriteAsync(batch);
        await feed.RequestStream.WriteAsync(batch);
        await feed.RequestStream.CompleteAsync();
        var acks = await feed.ResponseStream.ReadAllAsync().ToListAsync();

        Assert.Equal([(2u, 0u), (0u, 6u)], acks.Select(ack => (ack.Accepted, ack.Repeated)));
        Assert.Equal([1u, 2u, 4u, 5u], acks[0].Rejects.Select(reject => reject.Index));
        var book = (await host.MarketData.GetBookAsync(new())).Entries;
        Assert.Equal(
            [("S1", "broker", true), ("S10", "broker", false), ("S2", "test", true), ("S5", "test", true)],
            book.Select(entry => (entry.Id, entry.Latest[0].Source, entry.HasYieldPct)));
    }

    [Fact]
    public async Task A_definition_comes_back_as_it_was_sent()
    {
        await using var host = await StartAsync(Sofr);
        var terms = new V1.Instrument
        {
            Type = V1.InstrumentType.Note,
            CouponPct = 0,
            Maturity = "2030-05-15",
            Dated = "2020-06-01",
            FirstCoupon = "2020-11-15",
            Frequency = 2,
            Settle = "2022-03-20",
        };
        var id = terms.Id = Assert.Single((await host.MarketData.DefineInstrumentsAsync(new() { Instruments = { terms } })).Ids);
        Assert.Equal("T-0-2030-05-15", id);
        Assert.Contains(terms, (await host.MarketData.ListInstrumentsAsync(new())).Instruments);

        var curve = new V1.CurveDefinition
        {
            Name = "all",
            Market = "usd-sofr",
            Holidays = { "2022-07-05" },
            InstrumentIds = { id },
            Method = V1.CurveMethod.ExponentialSpline,
            Side = V1.QuoteSide.Ask,
            Filter = new()
            {
                Types_ = { V1.InstrumentType.Note },
                IncludeBills = true,
                MinDays = 0,
                MaxMaturity = "20Y",
                Exclude = { "a" },
                Only = { "b" },
                OnTheRun = V1.OnTheRunRule.Only,
                FuturesMinDays = 3,
            },
            Fit = new()
            {
                Weights = V1.FitWeights.Equal,
                WeightsById = { [id] = 2 },
                RobustBp = 3,
                KeepOutliers = true,
                KnotYears = { 2, 5 },
                Degree = 2,
                LongForward = true,
                Bounds = { ["m"] = new() { Lower = 0.02, Upper = 0.1 } },
                Start = { ["m"] = 0.05 },
            },
            Bootstrap = new()
            {
                Interpolation = V1.Interpolation.LogLinear,
                Overlap = V1.OverlapRule.FuturesFirst,
                TurnsBp = { [2022] = 10 },
            },
            Convexity = "ho-lee:80bp",
            FixingsPct = { ["2022-03-09"] = 0.05 },
            DiscountCurve = "sofr",
            SpreadOver = "sofr",
            MinQuotes = 4,
            Feed = new() { Sources = { "a", "*" }, MaxAgeSeconds = 9, Ride = V1.RideRule.Benchmarks, RideBenchmarks = { id } },
        };
        await host.Curves.DefineCurvesAsync(new() { Curves = { curve } });
        var listed = (await host.Curves.ListCurvesAsync(new())).Curves[1];
        Assert.Equal((curve, V1.CurveStatus.WarmingUp, "2022-03-10"), (listed.Definition, listed.Status, listed.TradeDate));
    }

    [Fact]
    public async Task A_wrong_request_is_refused_with_its_field_and_cause()
    {
        await using var host = await StartAsync(Sofr);
        Task Define(V1.CurveDefinition curve) => host.Curves.DefineCurvesAsync(new() { Curves = { curve } }).ResponseAsync;
        await AssertFailsAsync(StatusCode.InvalidArgument, "needs a name", () => Define(new()));
        await AssertFailsAsync(StatusCode.InvalidArgument, "market 'mars'", () => Define(new() { Name = "c", Market = "mars" }));
        await AssertFailsAsync(
            StatusCode.InvalidArgument, "method 99", () => Define(new() { Name = "c", Method = (V1.CurveMethod)99 }));
        await AssertFailsAsync(
            StatusCode.InvalidArgument, "'x' is not defined", () => Define(new() { Name = "c", InstrumentIds = { "x" } }));
        await AssertFailsAsync(
            StatusCode.InvalidArgument,
            "curves[0]: instruments[0]: dated '1/2/22'",
            () => Define(new() { Name = "c", Instruments = { new V1.Instrument { Dated = "1/2/22" } } }));
        await AssertFailsAsync(StatusCode.InvalidArgument, "positions[0]: size is missing", () =>
            host.Risk.DefinePortfolioAsync(
                new() { Portfolio = new() { Name = "p", Positions = { new V1.Position { Id = "S5" } } } }).ResponseAsync);
        await AssertFailsAsync(
            StatusCode.NotFound, "portfolio 'p'", () => host.Risk.GetRiskAsync(new() { Portfolio = "p" }).ResponseAsync);

        await Define(new() { Name = "empty" });
        await AssertFailsAsync(
            StatusCode.FailedPrecondition,
            "too few quotes",
            () => host.Curves.PriceInstrumentsAsync(new() { Curve = "empty" }).ResponseAsync);
    }

    [Fact]
    public async Task A_curve_gives_its_own_quotes_back_and_names_what_it_cannot_price()
    {
        await using var host = await StartAsync(Sofr);
        var linker = new V1.Instrument { Id = "linker", CouponPct = 1, Maturity = "2030-01-15", InflationLinked = true };
        var priced = await host.Curves.PriceInstrumentsAsync(
            new() { Curve = "sofr", Instruments = { linker }, InstrumentIds = { "S2", "none" } });
        Assert.Equal(Quotes(Sofr)[1].Quote?.Value ?? 0, Assert.Single(priced.Prices).ModelYieldPct, 1e-10);
        Assert.Equal(["linker", "none"], priced.Unpriced.Select(left => left.Id));

        var curve = (await host.Curves.GetCurveAsync(new() { Name = "sofr", Options = new() { Instruments = true } })).Curve;
        Assert.Equal(
            ["S1", "S2", "S5", "S10"], curve.Instruments.Where(one => Math.Abs(one.ErrorBp) < 1e-6).Select(one => one.Id));
    }

    [Fact]
    public async Task Risk_on_request_is_consistent_with_itself_and_with_real_ticks()
    {
        await using var host = await StartAsync(Sofr);
        await host.HoldAsync(("S5", 1e7), ("S10", -2e6), ("unknown", 1));
        var options =
            new V1.RiskOptions { Gamma = true, KeyRates = true, BenchmarkIds = { "S2", "S10" }, Positions = true, Profit = true };
        var risk = (await host.Risk.GetRiskAsync(new() { Portfolio = "book", Options = options })).Risk;
        Assert.Equal((false, "unknown"), (risk.Complete, Assert.Single(risk.Unpriced).Id));
        Assert.Equal(risk.DeltaPerBp, risk.Positions.Sum(one => one.DeltaPerBp), 1e-2);
        Assert.Equal((10, 2), (risk.KeyRates.Count, risk.Benchmarks.Count));

        var matrix = await host.Risk.GetCrossGammaAsync(new() { Portfolio = "book" });
        Assert.Equal(risk.GammaPerBp2, matrix.Rows.Sum(row => row.PerBp2.Sum()), 1e-3);
        var hedge = await host.Risk.FindHedgeAsync(new() { Portfolio = "book", Ids = { "S5", "S10" } });
        Assert.Equal([-1e7, 2e6], hedge.Trades.Select(trade => trade.Size));

        V1.Scenario[] moves = [new() { Moves = new() { ByQuoteBp = { ["S5"] = 25 } } }, new() { ParallelBp = -10 }];
        var run = await host.Risk.RunScenariosAsync(new() { Portfolio = "book", Scenarios = { moves }, ConfidencePct = 50 });
        await host.PublishAsync(Yield("S5", Quotes(Sofr)[2].Quote?.Value + 0.25 ?? 0));
        var moved = (await host.Risk.GetRiskAsync(new() { Portfolio = "book", Options = options })).Risk;
        Assert.Equal(moved.Pv, run.Results[0].Pv, 1e-4);
        Assert.Equal(moved.Profit.Total, -run.ValueAtRisk.Loss, 1e-4);
    }

    [Fact]
    public async Task Positions_change_while_streaming_and_nothing_priced_is_not_zero()
    {
        await using var host = await StartAsync(Treasury);
        await host.HoldAsync(("unknown", 1));
        using var stream = host.Curves.Subscribe(new() { Portfolios = { "book" } });
        Assert.False((await NextAsync(stream)).Risks[0].HasPv);

        await host.Risk.AddPositionsAsync(
            new() { Portfolio = "book", Positions = { new V1.Position { Id = "B5", Size = 100 } } });
        Assert.InRange((await NextAsync(stream)).Risks[0].Pv, 95, 102);
        Assert.Equal(2, (await host.Risk.ListPortfoliosAsync(new() { Positions = true })).Portfolios[0].Positions.Count);
        await host.Risk.DeletePortfolioAsync(new() { Name = "book" });
        await AssertFailsAsync(StatusCode.NotFound, "'book'", () => stream.ResponseStream.MoveNext());
    }

    [Fact]
    public async Task Health_and_reflection_answer_and_other_web_origins_do_not_get_in()
    {
        await using var host = await StartAsync();
        Assert.True(host.Server.GrpcUrl.IsLoopback);
        var health = await new Health.HealthClient(host.Channel).CheckAsync(new());
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);

        using var reflection = new ServerReflection.ServerReflectionClient(host.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.RequestStream.CompleteAsync();
        var services = (await reflection.ResponseStream.ReadAllAsync().ToListAsync())[0]
            .ListServicesResponse.Service.Select(one => one.Name).ToHashSet();
        Assert.Superset(new HashSet<string>
        {
            "curveengine.v1.CurveService",
            "curveengine.v1.MarketDataService",
            "curveengine.v1.RiskService",
        }, services);

        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.Server.HttpUrl };
        Assert.Equal("Healthy", await web.GetStringAsync(new Uri("healthz", UriKind.Relative)));
        web.DefaultRequestHeaders.Add("Origin", "https://elsewhere.example");
        Assert.Equal(HttpStatusCode.Forbidden, (await web.GetAsync(new Uri("healthz", UriKind.Relative))).StatusCode);
    }

    [Fact]
    public async Task An_id_made_from_terms_stays_with_its_first_market_and_a_tick_moves_that_one_alone()
    {
        static V1.Instrument Swap(string tenor) => new() { Type = V1.InstrumentType.Swap, Maturity = tenor };
        static V1.CurveDefinition Curve(string market, params V1.Instrument[] swaps) =>
            new() { Name = market, Market = market, Instruments = { swaps } };
        await using var host = await StartAsync();
        await host.Curves.DefineCurvesAsync(new() { Curves = { Curve("usd-libor", Swap("2Y"), Swap("5Y")) } });
        await host.Curves.DefineCurvesAsync(new() { Curves = { Curve("usd-sofr", Swap("2Y")) } });
        var joined = await host.MarketData.DefineInstrumentsAsync(
            new() { Instruments = { Swap("5Y"), Swap("7Y") }, JoinCurves = { "usd-sofr" } });
        await host.PublishAsync(Yield("SWAP-2Y", 3), Yield("SOFR-SWAP-2Y", 2));
        async Task<double> FairPctAsync(string curve) => Math.Round(
            (await host.Curves.PriceInstrumentsAsync(new() { Curve = curve, InstrumentIds = { "SWAP-2Y" } }))
                .Prices[0].ModelYieldPct,
            6);

        Assert.Equal(["SOFR-SWAP-5Y", "SWAP-7Y"], joined.Ids);
        Assert.Equal((3, 2), (await FairPctAsync("usd-libor"), await FairPctAsync("usd-sofr")));
    }
}
