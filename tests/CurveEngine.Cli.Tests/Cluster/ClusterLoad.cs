using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Grpc.Core;
using Grpc.Net.Client;

namespace CurveEngine.Cli.Tests;

/// <summary>The clients of a cluster's test, and what each of them saw. Every loop runs until it is stopped.</summary>
internal sealed class ClusterLoad(EngineNode[] nodes, string folder, int ticksPerSecond)
{
    public const string BondCurve = "us-treasury";
    public const string SwapCurve = "usd-sofr";

    private const int MaxSecondsAheadOfStart = 5;

    private static readonly (string Id, double Price)[] Closes =
    [
        .. File.ReadLines(TestFiles.Sample("desk-treasury.csv")).Skip(1).Select(line => line.Split(','))
            .Select(cells => (cells[0], double.Parse(cells[^1], CultureInfo.InvariantCulture))),
    ];

    private readonly ConcurrentDictionary<ulong, (EngineNode Node, double[] ZerosPct)> _firstSeen = [];
    private long _published;
    private long _probesSent;
    private long _probesAcknowledged;

    /// <summary>The bonds' ticks that <c>publish</c> has had acknowledged.</summary>
    public long Published => Interlocked.Read(ref _published);

    /// <summary>The swaps' ticks. They have no numbers and are never resent, so only the log keeps them single.</summary>
    public (long Sent, long Acknowledged) Probes =>
        (Interlocked.Read(ref _probesSent), Interlocked.Read(ref _probesAcknowledged));

    /// <summary>When each probe was acknowledged, and how long that took.</summary>
    public ConcurrentQueue<(EngineNode Node, long Timestamp, TimeSpan Took)> Acks { get; } = [];

    /// <summary>What <c>watch</c> printed, and when.</summary>
    public ConcurrentQueue<(long Timestamp, ulong Position, long TicksTotal)> Watched { get; } = [];

    /// <summary>For each position that both nodes published: the widest gap between their zero rates.</summary>
    public ConcurrentQueue<double> GapsBp { get; } = [];

    public static double[] ZerosPct(IEnumerable<V1.Curve> curves) =>
        [.. curves.SelectMany(curve => curve.Points).Select(point => point.ZeroPct)];

    public static double GapBp(double[] onePct, double[] otherPct) =>
        100 * onePct.Select((zeroPct, k) => Math.Abs(zeroPct - otherPct[k])).Max();

    /// <summary>Runs <c>publish</c> on one second of ticks after another, with that node first among its servers.</summary>
    public async Task PublishAsync(int first, CancellationToken stop)
    {
        var (random, path) = (new Random(first), Path.Combine(folder, $"feed-{first}.csv"));
        var time = new DateTime(2025, 1, 15, 9, 0, 0);
        for (var secondsAhead = 0; !stop.IsCancellationRequested;)
        {
            // A starting node must replay all that it missed, and on a slow machine an endless feed would outrun it.
            var started = Task.WhenAll(nodes.Select(node => node.Listening));
            secondsAhead = started.IsCompleted ? 0 : secondsAhead + 1;
            if (secondsAhead > MaxSecondsAheadOfStart)
                await started.WaitAsync(stop);
            var rows = new StringBuilder("time,id,price\n");
            for (var k = 0; k < ticksPerSecond; k++, time += TimeSpan.FromSeconds(1) / ticksPerSecond)
            {
                var (id, close) = Closes[random.Next(Closes.Length)];
                var price = close + (random.Next(-5, 6) / 1e3);
                rows.Append(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm:ss.ffffff},{id},{price}\n");
            }

            await File.WriteAllTextAsync(path, rows.ToString(), CancellationToken.None);
            using var error = new StringWriter();
            var code = await App.RunAsync(
                ["publish", path, "--speed", "1", "--strict", "--server", Servers(first)], new(TextWriter.Null, error), default);
            Assert.True(code == ExitCode.Done, error.ToString());
            Interlocked.Add(ref _published, ticksPerSecond);
        }
    }

    public async Task WatchAsync(CancellationToken stop)
    {
        using var error = new StringWriter();
        using var lines = new Lines(line =>
        {
            var update = JsonElement.Parse(line);
            var (position, total) = (update.GetProperty("position").GetUInt64(), update.GetProperty("ticks_total").GetInt64());
            Watched.Enqueue((Stopwatch.GetTimestamp(), position, total));
        });
        await App.RunAsync(
            ["watch", BondCurve, "--max-updates-per-second", "50", "--format", "json", "--server", Servers(0)],
            new(lines, error), stop);
        Assert.True(stop.IsCancellationRequested, error.ToString());
    }

    public Task ProbeAsync(EngineNode node, CancellationToken stop) => node.KeepCallingAsync(
        async channel =>
        {
            await new V1.CurveService.CurveServiceClient(channel).ListCurvesAsync(new());
            using var stream = new V1.MarketDataService.MarketDataServiceClient(channel).Publish();
            for (; !stop.IsCancellationRequested; await Task.Delay(10, CancellationToken.None))
            {
                var (number, started) = (Interlocked.Increment(ref _probesSent), Stopwatch.GetTimestamp());
                var tick = new V1.Tick { Id = "OIS-1M", RatePct = new() { Value = 4.305 + (number % 7 / 1e4) } };
                await stream.RequestStream.WriteAsync(new() { Source = node.Url, Ticks = { tick } }, CancellationToken.None);
                Assert.True(await stream.ResponseStream.MoveNext());
                Assert.Equal(1u, stream.ResponseStream.Current.Accepted);
                Interlocked.Increment(ref _probesAcknowledged);
                Acks.Enqueue((node, Stopwatch.GetTimestamp(), Stopwatch.GetElapsedTime(started)));
            }
        },
        stop);

    public Task CompareAsync(EngineNode node, CancellationToken stop) =>
        node.KeepCallingAsync(channel => CompareAsync(node, channel, stop), stop);

    private async Task CompareAsync(EngineNode node, GrpcChannel channel, CancellationToken stop)
    {
        using var stream = new V1.CurveService.CurveServiceClient(channel)
            .Subscribe(new() { Curves = { BondCurve, SwapCurve } }, cancellationToken: stop);
        await foreach (var update in stream.ResponseStream.ReadAllAsync(CancellationToken.None))
        {
            var zerosPct = ZerosPct(update.Curves);
            if (_firstSeen.GetOrAdd(update.Cursor.Position, (node, zerosPct)) is var seen && seen.Node != node)
                GapsBp.Enqueue(GapBp(seen.ZerosPct, zerosPct));
        }
    }

    private string Servers(int first) => $"{nodes[first].Url},{nodes[1 - first].Url}";

    private sealed class Lines(Action<string> take) : TextWriter
    {
        private readonly StringBuilder _line = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            _line.Append(value);
            if (value != '\n')
                return;
            take(_line.ToString());
            _line.Clear();
        }
    }
}
