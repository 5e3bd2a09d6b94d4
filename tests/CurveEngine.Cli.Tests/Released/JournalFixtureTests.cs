using System.Text.Json;

namespace CurveEngine.Cli.Tests;

/// <summary>
/// <c>journal-1</c> and <c>journal-2</c> are the sample desk in those formats: a clean stop, and then a kill that left events
/// after the last snapshot. Beside each is what that server answered before the kill. The second runs on the feed's clock, and
/// also has held, released and rejected ticks.
/// </summary>
public sealed class JournalFixtureTests : IDisposable
{
    private static readonly (string Answer, string Line)[] Questions =
    [
        ("book", "book"),
        ("treasury", "watch us-treasury --count 1 --at 2Y,10Y,30Y"),
        ("sofr", "watch usd-sofr --count 1 --at 1Y,5Y,30Y"),
        ("desk", "portfolio desk --risk positions,profit"),
        ("history", "history usd-sofr --at 5Y"),
        ("mark", "mark open --curve us-treasury --at 2Y,10Y"),
    ];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_server_on_it_answers_as_the_one_that_wrote_it(int format)
    {
        await using var server =
            await Serve.StartAsync("--data", Copy(format), "--retain-days", 36_500, "--stale-after-seconds", int.MaxValue);
        foreach (var (answer, line) in format == 1 ? Questions : [.. Questions, ("held", "held")])
            AssertHolds(Answer(format, answer), Run.Json($"{line} --server {{}}", server), answer);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Every_event_in_it_replays(int format)
    {
        var replayed = Run.Json("replay {} --curve usd-sofr --at 1Y,5Y,30Y", Copy(format));
        AssertHolds(Answer(format, "sofr").GetProperty("points"), replayed.GetProperty("points"), "points");
        Assert.Equal(4.19, replayed.Rows("points")[1].Number("par_pct"), 1e-9);
    }

    [Fact]
    public async Task A_start_migrates_format_1_and_then_both_rules_replay()
    {
        var folder = Copy(1);
        await (await Serve.StartAsync("--data", folder, "--retain-days", 36_500)).DisposeAsync();

        // SQLite's header has user_version, big-endian, in bytes 60 to 63.
        Assert.Equal([0, 0, 0, 2], (await File.ReadAllBytesAsync(Path.Combine(folder, "journal.db")))[60..64]);
        var replayed = Run.Json("replay {} --curve usd-sofr --at 1Y,5Y,30Y", folder);
        AssertHolds(Answer(1, "sofr").GetProperty("points"), replayed.GetProperty("points"), "points");
    }

    private static JsonElement Answer(int format, string name) =>
        JsonElement.Parse(File.ReadAllText(Released.PathOf($"journal-{format}/{name}.json")));

    /// <summary>
    /// Later versions may add fields, and a restart adds rows of history. Fits agree to the solver's tolerance.
    /// </summary>
    private static void AssertHolds(JsonElement expected, JsonElement found, string path)
    {
        if (expected.ValueKind == JsonValueKind.Object)
        {
            foreach (var field in expected.EnumerateObject())
                AssertHolds(field.Value, found.GetProperty(field.Name), $"{path}.{field.Name}");
        }
        else if (expected.ValueKind == JsonValueKind.Array)
        {
            foreach (var (index, row) in expected.EnumerateArray().Index())
                AssertHolds(row, found[index], $"{path}[{index}]");
        }
        else
        {
            var isSame = expected.ValueKind == JsonValueKind.Number
                ? Math.Abs(expected.GetDouble() - found.GetDouble()) <= ToleranceOf(path)
                : JsonElement.DeepEquals(expected, found);
            Assert.True(isSame, $"{path} was {expected}, and is {found}");
        }
    }

    /// <summary>A dollar on a book of over 100 million, and else 0.001 bp.</summary>
    private static double ToleranceOf(string path) =>
        path.StartsWith("desk", StringComparison.Ordinal) ? 1 : path.EndsWith("_bp", StringComparison.Ordinal) ? 1e-3 : 1e-5;

    private string Copy(int format)
    {
        File.Copy(Released.PathOf($"journal-{format}/journal.db"), Path.Combine(_folder.FullName, "journal.db"));
        return _folder.FullName;
    }
}
