using System.Text.Json;

namespace CurveEngine.Cli.Tests;

public sealed class ProvisionalFixingTests : IDisposable
{
    private const string Sofr = "--market usd-sofr";

    private readonly TempFile _quotes = new("id,type,price\nSR3H5,future,95.6875\nSR3M5,future,95.905\n");
    private readonly TempFile _fixings = new("date,rate\n2025-03-19,4.29\n", "fixings.csv");
    private readonly TempFile _swap = new("id,type,start,maturity,notional,fixed_rate\nold,ois,2025-03-19,2025-09-17,1e6,4\n");
    private readonly TempFile _ticks = new(
        "time,id,price\n2025-03-20 16:59,SR3H5,95.6875\n2025-03-20 16:59,SR3M5,95.905\n2025-03-20 18:01,SR3M5,95.905\n"
        + "2025-03-21 09:01,SR3H5,95.6875\n2025-03-21 09:01,SR3M5,95.905\n");

    public void Dispose()
    {
        foreach (var file in new[] { _quotes, _fixings, _swap, _ticks })
            file.Dispose();
    }

    [Fact]
    public void A_replayed_night_keeps_the_front_and_warns_once_of_an_overdue_fixing()
    {
        Run Replay(string flags) => Run.Of(
            $"replay {{}} --quotes {{}} --fixings {{}} --positions {{}} {Sofr} --at 1M --format json {flags}",
            _ticks, _quotes, _fixings, _swap);
        static double FrontPct(Run run) => JsonElement.Parse(run.Out).Rows("points")[0].Number("zero_pct");

        var (night, morning) = (Replay("--until 19:00"), Replay(""));
        Assert.Equal(FrontPct(Replay("--until 17:00")), FrontPct(night), 0.001);
        Assert.Equal(4.1305, FrontPct(Replay("--until 19:00 --provisional-fixing-days 0")), 0.0001);
        AssertListed(JsonElement.Parse(night.Out), isOverdue: false);
        AssertListed(JsonElement.Parse(morning.Out).GetProperty("risk"), isOverdue: true);
        Assert.Equal([0, 1], new[] { night, morning }.Select(run => run.Error.AsSpan().Count("is overdue")));
    }

    [Theory]
    [InlineData("fit QUOTES")]
    [InlineData("strip QUOTES")]
    [InlineData("price QUOTES --curve QUOTES")]
    [InlineData("swap 2025-09-17 --start 2025-03-19 --curve QUOTES")]
    [InlineData("risk SWAP --curve QUOTES")]
    [InlineData("future SR3H5 --price 95.6875")]
    public void A_file_command_fills_a_fixing_only_when_asked(string command)
    {
        var line = $"{command} {Sofr} --date 2025-03-21 --fixings {_fixings}"
            .Replace("QUOTES", $"{_quotes}", StringComparison.Ordinal).Replace("SWAP", $"{_swap}", StringComparison.Ordinal);
        Run.Of(line).AssertFails(2, "the fixing of 2025-03-20 is missing");
        AssertListed(Run.Json($"{line} --provisional-fixing-days 1"), isOverdue: false);
    }

    [Theory]
    [InlineData("", "", "--provisional-fixing-days 1")]
    [InlineData("\"provisional_fixing_days\": 1,", "", "")]
    [InlineData("\"provisional_fixing_days\": 0,", "\"provisional_fixing_days\": 1,", "")]
    public void A_config_sets_it_for_all_curves_or_for_one(string top, string own, string flags)
    {
        using var config = new TempFile($$"""
            { {{top}} "date": "2025-03-21", "curves": [{ {{own}} "market": "usd-sofr",
              "quotes": {{JsonSerializer.Serialize($"{_quotes}")}}, "fixings": {{JsonSerializer.Serialize($"{_fixings}")}} }] }
            """);
        AssertListed(Run.Json($"fit --config {{}} {flags}", config), isOverdue: false);
    }

    [Fact]
    public async Task A_server_streams_and_stores_it_and_takes_the_default_at_a_restart()
    {
        var data = Path.Combine(Path.GetDirectoryName($"{_ticks}") ?? "", "data");
        object[] flags = ["--quotes", _quotes, "--fixings", _fixings, "--positions", _swap, "--market", "usd-sofr"];
        flags = [.. flags, "--clock", "feed", "--date", "2025-03-20", "--data", data];
        await using (var first = await Serve.StartAsync([.. flags, "--provisional-fixing-days", "0"]))
        {
            Run.Json("publish {} --server {}", _ticks, first);
            Assert.False(Run.Json("portfolio default --server {}", first).GetProperty("complete").GetBoolean());
        }

        await using var server = await Serve.StartAsync(flags);
        var update = Run.Json("watch usd-sofr --count 1 --portfolio default --server {}", server);
        Assert.Equal((2, 0), (update.Number("used"), update.Number("held_quotes")));
        Assert.True(update.GetProperty("risk").GetProperty("complete").GetBoolean());
        Assert.All(
            [update, update.GetProperty("risk"), Run.Json("history usd-sofr --as-of 23:00 --server {}", server)],
            result => AssertListed(result, isOverdue: true));
    }

    private static void AssertListed(JsonElement result, bool isOverdue)
    {
        var fixing = Assert.Single(result.Rows("provisional_fixings"));
        Assert.Equal(
            ("SOFR", "2025-03-20", 4.29, isOverdue),
            (fixing.Text("index"), fixing.Text("date"), fixing.Number("rate_pct"), fixing.GetProperty("overdue").GetBoolean()));
    }
}
