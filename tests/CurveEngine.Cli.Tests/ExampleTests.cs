namespace CurveEngine.Cli.Tests;

/// <summary>The examples in the help. <c>.ci/manual</c> runs the manual's.</summary>
public class ExampleTests
{
    private static readonly string[] FileCommands =
        ["fit", "compare", "curve", "price", "yield", "arbitrage", "basis", "risk", "swap", "fra", "strip", "fixings"];

    public static TheoryData<string> Examples =>
    [
        .. FileCommands.SelectMany(command => Run.Of($"{command} --help").Lines)
            .Select(line => line.Trim())
            .Where(line => line.StartsWith($"{App.Name} ", StringComparison.Ordinal)
                && line.Contains(" samples/", StringComparison.Ordinal))
            .Select(line => line[App.Name.Length..].Trim())
            .Distinct(),
    ];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_runs_with_no_rejected_row(string line)
    {
        using var plot = new TempFile("", "curve.png");
        static bool IsSample(string word) => word.StartsWith("samples/", StringComparison.Ordinal);
        var words = line.Split(' ');
        var run = Run.Of(
            $"{string.Join(' ', words.Select(word => IsSample(word) || word == "curve.png" ? "{}" : word))} --strict",
            [.. words.Where(word => IsSample(word) || word == "curve.png")
                .Select(word => IsSample(word) ? Path.Combine(TestFiles.Root, word) : $"{plot}")]);
        Assert.True(run.Code == 0, run.Error);
        Assert.NotEmpty(run.Out);
    }
}
