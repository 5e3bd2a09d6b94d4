namespace CurveEngine.Cli.Tests;

/// <summary>The lists of what users may rely on, one name to a line.</summary>
internal static class Released
{
    /// <summary><c>.ci/record</c> sets it.</summary>
    private const string RecordVariable = "CURVE_ENGINE_RECORD";

    public static string PathOf(string name) => Path.Combine(TestFiles.Root, "tests", "CurveEngine.Cli.Tests", "Released", name);

    /// <summary>Fails if a line of that list is gone. New lines pass.</summary>
    public static void AssertKept(string list, IEnumerable<string> present)
    {
        string[] lines = [.. present.Distinct().Order(StringComparer.Ordinal)];
        if (Environment.GetEnvironmentVariable(RecordVariable) is not null)
            File.WriteAllLines(PathOf(list), lines);

        var recorded = File.ReadAllLines(PathOf(list));
        Assert.NotEmpty(recorded);
        string[] gone = [.. recorded.Except(lines)];
        Assert.True(gone.Length == 0, $"These are in {list}, and users rely on them:\n{string.Join('\n', gone)}");
    }
}
