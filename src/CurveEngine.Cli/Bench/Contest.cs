using System.Runtime;

namespace CurveEngine.Cli.Bench;

/// <summary>A case's rounds on each side. The floor has none if it was left out.</summary>
internal sealed record Outcome(BenchCase Case, IReadOnlyList<Round> Engine, IReadOnlyList<Round> Floor);

/// <summary>Drives the engine and the floor in turns, so that the machine's moods fall on both.</summary>
internal sealed class Contest(Driver engine, Driver? floor, Invocation call)
{
    private const double MaxLeadInSeconds = 0.25;
    private const int WarmUpRounds = 8;
    private const int MaxLulls = 5;

    /// <summary>The JIT starts to optimise 100 ms after the last new method.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(120);

    /// <summary>Lets one server finish its writes before the other is timed.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(30);

    /// <summary>Busy enough for the JIT, and then calm enough for the paths that find nothing waiting.</summary>
    private static readonly BenchCase[] WarmUps = [new(Measure.Latency, 10_000, 2), new(Measure.Latency, 2_000, 1)];

    /// <summary>For that long in all, so that the client and both servers run optimised code.</summary>
    public async Task WarmUpAsync(double seconds, IEnumerable<BenchCase> cases)
    {
        BenchCase[] works = [.. cases.Where(work => work.Measure == Measure.Throughput), .. WarmUps];
        foreach (var work in seconds > 0 ? works : [])
            await AlternateAsync(work, WarmUpRounds, seconds / works.Length, () => Task.CompletedTask);
    }

    /// <summary>The rounds of both sides share the seconds. A short round before them is not counted.</summary>
    public Task<Outcome> RunAsync(BenchCase work, int rounds, double seconds) =>
        AlternateAsync(work, rounds, seconds, () => SettleAsync(work.Measure));

    private async Task<Outcome> AlternateAsync(BenchCase work, int rounds, double seconds, Func<Task> settle)
    {
        await using var engineAudience = engine.Subscribe(work.Subscribers);
        await using var floorAudience = floor?.Subscribe(work.Subscribers);
        List<Round> engineRounds = [], floorRounds = [];
        List<(Driver Driver, Audience Audience, List<Round> Rounds)> sides = [(engine, engineAudience, engineRounds)];
        if (floor is not null && floorAudience is not null)
            sides.Add((floor, floorAudience, floorRounds));

        var roundSeconds = seconds / (rounds * sides.Count);
        var leadInSeconds = Math.Min(roundSeconds / 2, MaxLeadInSeconds);
        foreach (var side in sides)
            await side.Driver.RunAsync(work, leadInSeconds, side.Audience, call.Cancellation);
        for (var round = 0; round < rounds; round++)
        {
            foreach (var side in sides)
            {
                await settle();
                var timeline = await side.Driver.RunAsync(work, roundSeconds, side.Audience, call.Cancellation);
                side.Rounds.Add(Round.Of(timeline, work.Measure));
            }
        }

        return new(work, engineRounds, floorRounds);
    }

    /// <summary>The client's own collecting and compiling after the last round would show in this one's tail.</summary>
    private async Task SettleAsync(Measure measure)
    {
        GC.Collect();
        await Task.Delay(Rest, call.Cancellation);
        for (var lulls = 0; measure == Measure.Latency && lulls < MaxLulls; lulls++)
        {
            var compiled = JitInfo.GetCompiledMethodCount();
            await Task.Delay(Lull, call.Cancellation);
            if (JitInfo.GetCompiledMethodCount() == compiled)
                return;
        }
    }
}
