using System.Buffers;
using CurveEngine.Cli.Bench;
using Google.Protobuf;

namespace CurveEngine.Cli.Tests;

/// <summary>Made-up rounds at 1,000 ticks a second. Times are in microseconds from the start.</summary>
public sealed class TimelineTests
{
    private const long StartUnixNs = 1_700_000_000_000_000_000;

    private static readonly Schedule EachMillisecond = new(StartUnixNs, 1_000);

    [Fact]
    public void A_tick_is_timed_by_stage_to_the_first_update_that_includes_it()
    {
        Arrival[] arrivals = [Update(40, -900), new(41, At(70), At(100), At(180)), Update(42, 5_000)];
        var stages = new Timeline(EachMillisecond, [new(1, At(20))], [new(41, At(420))], [arrivals]).Latencies();
        Stage[] order = [Stage.Total, Stage.Pacing, Stage.Inbound, Stage.Server, Stage.Outbound, Stage.FromSent, Stage.Ack];
        AssertClose([180, 20, 50, 30, 80, 160, 400], order.Select(stage => stages[stage].P50Us));
    }

    [Fact]
    public void A_stalled_server_is_charged_for_every_tick_that_its_one_late_update_merges()
    {
        // Ticks 800 to 999 all come at 1 s, so they wait 200 ms down to 1 ms.
        var ticks = Enumerable.Range(0, 1_000).ToArray();
        var timeline = new Timeline(
            EachMillisecond,
            [.. ticks.Select(tick => new Sending(1, At(1_000 * tick)))],
            [.. ticks.Select(tick => new Ack((ulong)tick + 1, At((1_000 * tick) + 50)))],
            [[.. ticks[..800].Select(tick => Update(tick + 1, (1_000 * tick) + 100)), Update(1_000, 1_000_000)]]);
        var total = timeline.Latencies()[Stage.Total];
        AssertClose(
            [100, 100_000, 190_000, 199_000, 200_000], [total.P50Us, total.P90Us, total.P99Us, total.P999Us, total.MaxUs]);
    }

    [Fact]
    public void A_stalled_sender_hides_nothing_as_ticks_count_from_when_they_were_due()
    {
        // Ticks that were due at 0 to 99 ms leave together at 99.9 ms, and are answered in 0.1 ms.
        var stages = new Timeline(EachMillisecond, [new(100, At(99_900))], [new(100, At(100_000))], [[Update(100, 100_000)]])
            .Latencies();
        AssertClose(
            [50_000, 100_000, 99_900, 100],
            [stages[Stage.Total].P50Us, stages[Stage.Total].MaxUs, stages[Stage.Pacing].MaxUs, stages[Stage.FromSent].MaxUs]);
    }

    [Fact]
    public void Positions_come_from_acknowledgements_so_other_events_in_the_log_shift_nothing()
    {
        // The ticks are at 10, 11 and 20. They are due at 0, 1 and 2 ms, and seen at 1.1, 1.7 and 2.9 ms.
        Arrival[] arrivals = [Update(10, 1_100), Update(12, 1_700), Update(19, 2_050), Update(20, 2_900)];
        var total = new Timeline(
            EachMillisecond, [new(2, At(1_000)), new(1, At(2_000))], [new(11, At(1_200)), new(20, At(2_200))], [arrivals])
            .Latencies()[Stage.Total];
        AssertClose([900, 1_100], [total.P50Us, total.MaxUs]);
    }

    [Fact]
    public void Each_subscriber_counts_so_one_slow_in_ten_shows_past_the_90th_percentile()
    {
        Arrival[][] subscribers = [[Update(1, 7_000)], .. Enumerable.Repeat<Arrival[]>([Update(1, 200)], 9)];
        var total = new Timeline(EachMillisecond, [new(1, At(0))], [new(1, At(100))], subscribers).Latencies()[Stage.Total];
        AssertClose([200, 7_000], [total.P90Us, total.P99Us]);
    }

    [Fact]
    public void Rates_run_to_the_last_answer_and_leave_out_updates_from_before_the_round()
    {
        Arrival[] quick = [Update(100, -5), Update(400, 100_000), Update(700, 300_000)];
        Arrival[] slow = [Update(100, -5), Update(700, 500_000)];
        var timeline = new Timeline(
            EachMillisecond, [new(300, At(0)), new(300, At(10))], [new(400, At(90_000)), new(700, At(250_000))], [quick, slow]);
        var round = Round.Of(timeline, Measure.FanOut);
        AssertClose([600 / 0.25, 3 / 0.5, 300], [round.TicksPerSecond, round.UpdatesPerSecond, round.TicksPerMessage]);
    }

    [Fact]
    public void A_report_gives_medians_their_spread_and_the_engine_over_the_floor()
    {
        static Round[] Rounds(params double[] p50Us) =>
        [
            .. p50Us.Select(us => new Round(
                Enum.GetValues<Stage>().ToDictionary(stage => stage, _ => new Percentiles(us, 0, 10 * us, 0, 0)), 0, 0, 1)),
        ];

        var report = new Report()
            .AddTables([new(new(Measure.Latency, 1_000, 1), Rounds(900, 150, 120), Rounds(100, 80, 400))]);
        object?[] FirstRow(string table, params string[] names) =>
            [.. names.Select(name => report.Table(table).Columns.Single(column => column.Name == name).Cells[0])];
        Assert.Equal([150.0, 100.0, 1.5, 1500.0], FirstRow("runs", "p50_us", "floor_p50_us", "p50_ratio", "p99_us"));
        Assert.Equal([120.0, 900.0, 80.0, 400.0], FirstRow("tails", "low_us", "high_us", "floor_low_us", "floor_high_us"));
    }

    [Fact]
    public void Skimming_an_update_finds_the_stamps_that_protobuf_wrote()
    {
        var update = new V1.SubscribeResponse
        {
            Cursor = new() { LogId = "log", Epoch = 3, Position = 5_000_000_000 },
            TimeUnixNs = -1,
            ReceivedTimeUnixNs = At(1),
            Curves = { new V1.Curve { Name = new('c', 300), RmseBp = 3 } },
            Risks = { new V1.Risk { Portfolio = "book" } },
            SentTimeUnixNs = At(2),
        };
        Assert.Equal(
            new(5_000_000_000, At(1), At(2), At(3)), BenchCalls.Skim(new ReadOnlySequence<byte>(update.ToByteArray()), At(3)));
    }

    private static long At(long us) => StartUnixNs + (1_000 * us);

    private static Arrival Update(int position, long us) => new((ulong)position, At(us), At(us), At(us));

    /// <summary>The histogram keeps three digits.</summary>
    private static void AssertClose(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= 1e-3 * one);
}
