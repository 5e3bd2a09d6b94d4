using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Live;
using CurveEngine.Risk;
using Grpc.Core;
using static CurveEngine.Server.Tests.Hosted;

namespace CurveEngine.Server.Tests;

public sealed class LimitTests
{
    [Fact]
    public async Task A_request_past_a_limit_is_refused_with_the_limit_and_one_at_it_is_served()
    {
        await using var host = await StartAsync(Sofr);
        static Task Refused(string cause, Func<Task> call) => AssertFailsAsync(StatusCode.InvalidArgument, cause, call);
        Task<V1.GetCurveResponse> Grid(int count) =>
            host.Curves.GetCurveAsync(new() { Name = "sofr", Options = new() { At = { Enumerable.Repeat("5Y", count) } } })
                .ResponseAsync;
        Task Hold(int length) => host.HoldAsync((new string('x', length), 1));

        Assert.Equal(20_000, (await Grid(20_000)).Curve.Points.Count);
        await Refused("20001 grid points are more than the limit of 20000", () => Grid(20_001));
        await Hold(1_000);
        await Refused("1001 characters in Position.id", () => Hold(1_001));
        await Refused("1001 characters in Moves.by_quote_bp", () => host.Risk.RunScenariosAsync(
            new()
            {
                Scenarios = { new V1.Scenario { Moves = new() { ByQuoteBp = { [new string('x', 1_001)] = 1 } } } },
            }).ResponseAsync);
        await Refused(
            "limit of 2000",
            () => host.Risk.GetCrossGammaAsync(new() { Ids = { Enumerable.Repeat("S5", 2_001) } }).ResponseAsync);
        await Refused("points in one update", () => host.Curves.Subscribe(new()
        {
            Curves = { Enumerable.Repeat("sofr", 500) },
            CurveOptions = new() { At = { Enumerable.Repeat("5Y", 500) } },
        }).ResponseStream.MoveNext());
        await AssertFailsAsync(StatusCode.ResourceExhausted, "maximum", () =>
            host.Curves.GetCurveAsync(new() { Name = new string('x', 64 << 20) }).ResponseAsync);
    }

    [Fact]
    public async Task A_long_id_is_rejected_alone_and_a_long_source_ends_the_stream()
    {
        await using var host = await StartAsync(Sofr);
        var ack = await host.PublishAsync(Yield(new string('x', 100_000), 3), Yield("S5", 3));
        Assert.Equal(1U, ack.Accepted);
        Assert.Contains("limit of 1000", Assert.Single(ack.Rejects).Reason, StringComparison.Ordinal);
        Assert.InRange(ack.CalculateSize(), 1, 500);

        using var feed = host.MarketData.Publish();
        await feed.RequestStream.WriteAsync(new() { Source = new('x', 257) });
        await AssertFailsAsync(StatusCode.InvalidArgument, "257 characters in source", () => feed.ResponseStream.MoveNext());
    }

    [Fact]
    public async Task A_total_that_grows_over_several_calls_is_refused_and_nothing_is_lost()
    {
        await using var host = await StartAsync(Sofr);
        Task Define(int first, int count) => host.MarketData.DefineInstrumentsAsync(new()
        {
            Instruments = { Enumerable.Range(first, count).Select(
                k => new V1.Instrument { Id = $"N{k}", CouponPct = 3, Maturity = "2030-02-15" }) },
        }).ResponseAsync;

        await Define(0, 10_000);
        await AssertFailsAsync(StatusCode.InvalidArgument, "100004 instruments on the server", () => Define(10_000, 90_000));
        Assert.Equal(10_004, host.Engine.Current.Catalog.Definitions.Instruments.Count);
    }

    [Fact]
    public void Each_total_has_its_limit()
    {
        var catalog = new Catalog(new Today(Day, null));
        void Refused(string cause, Definitions all) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => catalog.With(all)).Message, StringComparison.Ordinal);
        CurveDefinition Curve(int count) =>
            Treasury with { Instruments = [.. Enumerable.Repeat<Instrument>(Treasury.Instruments[0], count)] };
        var big = new PortfolioDefinition("big", [.. Enumerable.Repeat(new Position("S5", 1), 100_000)]);

        Refused("1001 curves", new() { Curves = [.. Enumerable.Repeat(Sofr, 1_001)] });
        Refused("20001 instruments in curve 'bonds'", new() { Curves = [Curve(20_001)] });
        Refused("limit of 2000", new() { Curves = [Curve(2_001) with { Method = CurveMethod.Bootstrap }] });
        Refused("510000 instruments in all curves", new() { Curves = [.. Enumerable.Repeat(Curve(10_000), 51)] });
        Refused("1001 portfolios", new() { Portfolios = [.. Enumerable.Repeat(big, 1_001)] });
        Refused("2100000 positions", new() { Portfolios = [.. Enumerable.Repeat(big, 21)] });
    }

    [Fact]
    public async Task A_full_server_refuses_a_stream_and_has_room_again_when_one_ends()
    {
        await using var host = await StartAsync(new ServerSettings { MaxStreams = 2 }, Sofr);
        AsyncServerStreamingCall<V1.SubscribeResponse> Subscribe() => host.Curves.Subscribe(new() { Curves = { "sofr" } });
        using var first = Subscribe();
        using var second = Subscribe();
        await Task.WhenAll(NextAsync(first), NextAsync(second));
        await AssertFailsAsync(
            StatusCode.ResourceExhausted, "limit of 2 open streams", () => Subscribe().ResponseStream.MoveNext());
        Assert.Single((await host.Curves.ListCurvesAsync(new())).Curves);

        first.Dispose();
        await host.UntilMetricAsync("streams 1");
        using var third = Subscribe();
        await NextAsync(third);
    }

    [Fact]
    public async Task A_heavy_call_takes_its_place_before_its_message_is_read()
    {
        await using var host = await StartAsync(new ServerSettings { MaxHeavyCalls = 1 }, Sofr);
        Task Price() => host.Curves.PriceInstrumentsAsync(new() { Curve = "sofr" }).ResponseAsync;
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        using var slow = host.Channel.CreateCallInvoker().AsyncClientStreamingCall<byte[], byte[]>(
            new(MethodType.ClientStreaming, V1.CurveService.Descriptor.FullName, "DefineCurves", bytes, bytes), null, default);
        await slow.RequestStream.WriteAsync([]);
        await host.UntilMetricAsync("heavy_calls 1");
        await AssertFailsAsync(StatusCode.ResourceExhausted, "limit of 1 heavy calls", Price);
        await host.Curves.GetCurveAsync(new() { Name = "sofr" });

        await slow.RequestStream.CompleteAsync();
        await slow;
        await host.UntilMetricAsync("heavy_calls 0");
        await Price();
    }
}
