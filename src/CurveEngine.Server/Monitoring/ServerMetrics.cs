using System.Text.Json;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace CurveEngine.Server;

/// <summary>Counts what happens in one server. <see cref="StateMetrics"/> adds how things stand.</summary>
internal sealed class ServerMetrics
{
    public const string Path = "/metrics";
    public const string Prefix = "curve_engine_";

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly Histogram _ackSeconds;
    private readonly Histogram _updateSeconds;
    private readonly Histogram _callSeconds;
    private readonly Counter _calls;
    private readonly Counter _refusals;
    private readonly Counter _skippedUpdates;

    public ServerMetrics()
    {
        var factory = Metrics.WithCustomRegistry(_registry);
        factory.ExemplarBehavior = ExemplarBehavior.NoExemplars();
        Histogram Latency(string name, string help, params string[] labels) => factory.CreateHistogram(
            Prefix + name, help, labels, new() { Buckets = [.. Enumerable.Range(-5, 6).SelectMany(Decade)] });
        Counter Count(string name, string help, params string[] labels) => factory.CreateCounter(Prefix + name, help, labels);

        _ackSeconds = Latency("ack_seconds", "From a batch's arrival to its acknowledgement.");
        _updateSeconds = Latency("update_seconds", "From logging an event to handing its update to the last subscriber.");
        _callSeconds = Latency("call_seconds", "The time that a unary call takes.", "method");
        _calls = Count("calls_total", "Unary calls, by their status code.", "method", "code");
        _refusals = Count("refusals_total", "Requests turned away for their token or origin, or for lack of room.", "code");
        _skippedUpdates = Count("skipped_updates_total", "Updates that a newer one replaced before a subscriber took them.");
        DotNetStats.Register(_registry);
    }

    public static string NameOf<T>(T value) where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}");

    public void CountAck(TimeSpan latency) => _ackSeconds.Observe(latency.TotalSeconds);

    public void CountUpdate(long loggedUnixNs) =>
        _updateSeconds.Observe(Math.Max(0, UnixTime.Ns(DateTimeOffset.UtcNow) - loggedUnixNs) / 1e9);

    public void CountSkippedUpdate() => _skippedUpdates.Inc();

    public void CountCall(string method, string code, TimeSpan latency)
    {
        _callSeconds.WithLabels(method).Observe(latency.TotalSeconds);
        _calls.WithLabels(method, code).Inc();
    }

    public void CountRefusal(StatusCode code) => _refusals.WithLabels(NameOf(code)).Inc();

    public async Task ExportAsync(HttpContext context, StateMetrics state)
    {
        context.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        using var page = new MemoryStream();
        await _registry.CollectAndExportAsTextAsync(page, context.RequestAborted);
        await state.Read().CollectAndExportAsTextAsync(page, context.RequestAborted);
        await context.Response.Body.WriteAsync(page.ToArray(), context.RequestAborted);
    }

    private static double[] Decade(int power) =>
        [.. new[] { 1, 2.5, 5 }.Select(step => Math.Round(step * Math.Pow(10, power), 6))];
}
