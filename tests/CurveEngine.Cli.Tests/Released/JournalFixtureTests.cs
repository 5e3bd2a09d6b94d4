using System.Text.Json;

namespace CurveEngine.Cli.Tests;

/// <summary>
/// <c>journal-1</c> is the sample desk in format 1: a clean stop, and then a kill that left events after the last snapshot.
/// Beside it is what that server answered before the kill.
/// </summary>
public sealed class JournalFixtureTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("curve-engine-");

    public JournalFixtureTests() =>
        File.Copy(Released.PathOf("journal-1/journal.db"), Path.Combine(_folder.FullName, "journal.db"));

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("book", "book")]
    [InlineData("treasury", "watch us-treasury --count 1 --at 2Y,10Y,30Y")]
    [InlineData("sofr", "watch usd-sofr --count 1 --at 1Y,5Y,30Y")]
    [InlineData("desk", "portfolio desk --risk positions,profit")]
    [InlineData("history", "history usd-sofr --at 5Y")]
    [InlineData("mark", "mark open --curve us-treasury --at 2Y,10Y")]
    public async Task A_server_on_it_answers_as_the_one_that_wrote_it(string answer, string line)
    {
        await using var server =
            await Serve.StartAsync("--data", _folder.FullName, "--retain-days", 36_500, "--stale-after-seconds", int.MaxValue);
        AssertHolds(Answer(answer), Run.Json($"{line} --server {{}}", server), answer);
    }

    [Fact]
    public void Every_event_in_it_replays()
    {
        var replayed = Run.Json("replay {} --curve usd-sofr --at 1Y,5Y,30Y", _folder.FullName);
        AssertHolds(Answer("sofr").GetProperty("points"), replayed.GetProperty("points"), "points");
        Assert.Equal(4.19, replayed.Rows("points")[1].Number("par_pct"), 1e-9);
    }

    private static JsonElement Answer(string name) =>
        JsonElement.Parse(File.ReadAllText(Released.PathOf($"journal-1/{name}.json")));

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
}
