using CurveEngine.Live;
using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using static CurveEngine.Server.Tests.Hosted;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace CurveEngine.Server.Tests;

public sealed class MonitoringTests
{
    [Fact]
    public async Task The_metrics_tell_what_happened_and_a_name_stays_a_label()
    {
        const string Odd = "a\"} 7 \\";
        await using var host = await StartAsync(new ServerSettings(), Sofr, Treasury with { Name = Odd });
        using var stream = host.Curves.Subscribe(new() { Curves = { "sofr" } });
        await NextAsync(stream);
        await host.PublishAsync(Yield("S5", 3), Yield("S2", 2.5), Yield("unknown", 3));
        await AssertFailsAsync(
            StatusCode.NotFound, "other", () => host.Curves.GetCurveAsync(new() { Name = "other" }).ResponseAsync);

        var page = await host.UntilMetricAsync("update_seconds_count 1");
        var rmseBp = (await host.Curves.GetCurveAsync(new() { Name = Odd })).Curve.RmseBp;
        string[] expected =
        [
            "ticks_total{outcome=\"accepted\"} 2", "ticks_total{outcome=\"rejected\"} 1", "ticks_total{outcome=\"held_back\"} 0",
            "ack_seconds_bucket{le=\"+Inf\"} 1", "calls_total{method=\"GetCurve\",code=\"not_found\"} 1", "queue_depth 0",
            "subscribers 1",
            "curve_status{curve=\"sofr\",status=\"live\"} 1", "curve_status{curve=\"sofr\",status=\"stale\"} 0",
            "curve_quotes{curve=\"sofr\"} 4",
        ];
        Assert.Superset(expected.Select(line => $"curve_engine_{line}").ToHashSet(), page.ToHashSet());
        var error = Assert.Single(
            page, line => line.StartsWith("curve_engine_curve_rmse_bp{curve=\"a\\\"} 7 \\\\\"} ", StringComparison.Ordinal));
        Assert.Equal(rmseBp, double.Parse(error.Split(' ')[^1], System.Globalization.CultureInfo.InvariantCulture));

        await host.Curves.DeleteCurveAsync(new() { Name = "sofr" });
        Assert.DoesNotContain(
            await host.UntilMetricAsync("subscribers 0"), line => line.Contains("sofr", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_server_is_live_at_once_and_ready_when_warm_and_the_warm_up_leaves_no_trace()
    {
        await using var host = await StartAsync(
            new ServerSettings { StartsCold = true }, Treasury with { Method = Calibration.CurveMethod.BSpline });
        async Task<(string, string, ServingStatus, ServingStatus)> ProbeAsync() => (
            await host.ReadAsync("/healthz"),
            await host.ReadAsync("/readyz"),
            (await new Health.HealthClient(host.Channel).CheckAsync(new() { Service = "liveness" })).Status,
            (await new Health.HealthClient(host.Channel).CheckAsync(new())).Status);
        Assert.Equal(
            ("200 Healthy", "503 the server is warming up", ServingStatus.Serving, ServingStatus.NotServing), await ProbeAsync());

        var before = host.Engine.Current;
        await host.Server.WarmUpAsync(default);
        Assert.Equal(("200 Healthy", "200 Ready", ServingStatus.Serving, ServingStatus.Serving), await ProbeAsync());
        Assert.Same(before, host.Engine.Current);
    }

    [Fact]
    public async Task The_warm_up_refits_every_method_and_reprices_a_portfolio()
    {
        var methods = Enum.GetValues<Calibration.CurveMethod>();
        var frame = await WarmUp.RunAsync(methods, default);
        Assert.Equal(methods.Order(), frame.Curves.Select(curve => curve.Snapshot.Source.Method).Distinct().Order());
        Assert.All(
            frame.Curves,
            curve => Assert.Equal((curve.Name, CurveStatus.Live, true), (curve.Name, curve.Status, curve.TicksTotal > 50)));
        Assert.True(Assert.Single(frame.Portfolios).Totals.IsComplete);
    }

    [Fact]
    public async Task A_journal_that_takes_no_writes_ends_readiness_and_not_liveness()
    {
        var log = new FailingLog();
        await using var engine = new LiveEngine(new(EngineClock.Pinned, Day), log);
        var probes = new Probes(engine, new(), new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance));
        Assert.Null(probes.WhyNotReady);
        log.IsFull = true;
        Assert.Equal((null, "the journal takes no writes"), (probes.WhyNotLive, probes.WhyNotReady));
    }

    private sealed class FailingLog : EventLog
    {
        public bool IsFull { get; set; }

        public override string? Fault => IsFull ? "the disk is full" : null;

        public override Engine Open(EngineSettings settings, Inbox inbox)
        {
            Sequencer = new("log", TimeProvider.System);
            return new(settings, Sequencer.Append(new TimerEvent()));
        }
    }
}
