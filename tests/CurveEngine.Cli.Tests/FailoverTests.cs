using CurveEngine.Cli.Serving;

namespace CurveEngine.Cli.Tests;

public sealed class FailoverTests
{
    private static readonly string Config = TestFiles.Sample("desk.jsonc");
    private static readonly string Ticks = TestFiles.Sample("desk-ticks.csv");

    [Fact]
    public async Task Publish_sends_each_tick_once_across_a_lost_connection()
    {
        await using var server = await Serve.StartAsync("--config", Config);
        using Relay first = new(new($"{server}")), second = new(new($"{server}"));
        using var ticks = new TempFile("time,id,rate\n09:00:00,OIS-5Y,4.17\n09:00:01,OIS-5Y,4.18\n09:00:02,OIS-5Y,4.19\n");
        double Total() => Run.Json("watch usd-sofr --server {} --count 1", server).Number("ticks_total");
        var before = Total();
        var publishing = Task.Run(() => Run.Json("publish {} --server {} --speed 1", ticks, $"{first},{second}"));
        while (Total() == before && !publishing.IsCompleted)
            await Task.Delay(10);
        first.Cut(null);

        var sent = await publishing;
        Assert.Equal((3, before + 3), (sent.Number("accepted") + sent.Number("repeated"), Total()));
    }

    [Theory]
    [InlineData(true, 0, "note: connected to")]
    [InlineData(false, 3, "cannot be reached")]
    public async Task Watch_fails_over_or_gives_up(bool hasReplica, int code, string message)
    {
        await using var server = await Serve.StartAsync("--config", Config);
        using Relay first = new(new($"{server}")), second = new(hasReplica ? new($"{server}") : null);
        using var output = new OnFlush(() => first.Cut(null));
        using var error = new StringWriter();
        string[] line =
            ["watch", "usd-sofr", "--server", $"{first},{second}", "--reconnect-seconds", "0", "--count", "2", "--format=json"];

        Assert.Equal(code, await App.RunAsync(line, new Terminal(output, error), default));
        Assert.Contains($"warning: lost {first}", $"{error}", StringComparison.Ordinal);
        Assert.Contains(message, $"{error}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_run_shows_progress_and_a_short_one_does_not()
    {
        using var error = new StringWriter();
        var clock = new Seconds();
        var progress = new TickProgress(new(TextWriter.Null, error), clock);
        for (clock.Now = 1; clock.Now <= 6; clock.Now++)
            progress.Add([new(default, (int)clock.Now + 1, Ticks)]);
        Assert.Equal(
            "note: 2 ticks so far, up to line 3\nnote: 5 ticks so far, up to line 6\n", $"{error}".ReplaceLineEndings("\n"));
    }

    private sealed class OnFlush(Action flushed) : StringWriter
    {
        public override void Flush() => flushed();
    }

    private sealed class Seconds : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Now;
    }
}
