using System.Globalization;
using Xunit.Abstractions;

namespace CurveEngine.Cli.Tests.Weeks;

/// <summary><c>CURVE_ENGINE_WEEK_SEEDS=1-200</c> runs those seeds.</summary>
public sealed class WeekTests(ITestOutputHelper output)
{
    public static TheoryData<int> Seeds { get; } =
        SeedsOf(Environment.GetEnvironmentVariable("CURVE_ENGINE_WEEK_SEEDS") ?? "1-2");

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Through_a_week_of_faults_a_curve_is_right_or_is_not_live(int seed)
    {
        await using var week = new Week(seed);
        await week.RunAsync();

        var (judge, (live, all)) = (week.Judge, week.Judge.SoundSamples);
        output.WriteLine($"seed {seed}: {judge.Updates} updates, worst {judge.WorstBp:F2} bp, live {live} of {all}; "
            + string.Join(", ", week.Counts.Select(count => $"{count.Key} {count.Value}")));
        Assert.True(judge.Faults.Count == 0, string.Join('\n', judge.Faults));
        Assert.InRange((double)live / all, 0.99, 1);
    }

    private static TheoryData<int> SeedsOf(string range)
    {
        int[] ends = [.. range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }
}
