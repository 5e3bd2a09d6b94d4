using CurveEngine.Benchmarks.Work;

namespace CurveEngine.Benchmarks.Comparison;

/// <summary>The seconds for a tick in one round: ours, and those of what we are compared with.</summary>
internal readonly record struct Round(double Ours, double Theirs);

/// <summary>The outcome of one workload.</summary>
/// <param name="Rounds">The timings; cut short if the two sides disagree.</param>
/// <param name="Tolerance">What QuantLib's solver was given.</param>
/// <param name="Gap">The largest difference in any tick's results.</param>
/// <param name="Agrees">Whether that is within the workload's limit.</param>
/// <param name="QuantLibFitErrorBp">On the opening quotes.</param>
internal sealed record Outcome(IReadOnlyList<Round> Rounds, double Tolerance, double Gap, bool Agrees, double QuantLibFitErrorBp);

/// <summary>Times the two sides in turn, and checks every tick that QuantLib takes against our results.</summary>
internal sealed class Contest(QuantLibProgram program, Workload work, int roundCount)
{
    private const int WarmUpTicks = 2;
    private const int MostDigits = 13;

    private readonly EngineTimer _ours = new(work);

    /// <summary>QuantLib gets the loosest tolerance at which it agrees throughout, since that is its fastest.</summary>
    public Outcome Run()
    {
        for (var digits = work.FewestDigits; ; digits++)
        {
            var outcome = RunAt(Math.Pow(10, -digits));
            if (outcome.Agrees || digits == MostDigits)
                return outcome;
        }
    }

    private Outcome RunAt(double tolerance)
    {
        using var quantLib = new QuantLibRun(program, work, tolerance);
        var (reference, agreement, fitErrorBp) = (work.StartReference(), work.Agreement, quantLib.Run([]).FitErrorBp);
        var (rounds, taken, gap) = (new List<Round>(), 0, 0.0);

        double TheirSecondsPerTick(int count)
        {
            Tick[] ticks = [.. Enumerable.Range(taken, count).Select(k => work.Ticks[k % work.Ticks.Length])];
            var batch = quantLib.Run(ticks);
            var ours = ticks.Select(tick => reference(tick).ToArray()).ToArray();
            if (ours.Sum(results => results.Length) != batch.Results.Length)
                throw new QuantLibException($"QuantLib's side gave {batch.Results.Length} results for {count} ticks");
            gap = ours.Zip(batch.Results.Chunk(ours[0].Length), agreement.Gap).Aggregate(gap, Math.Max);
            taken += count;
            return batch.Seconds / count;
        }

        var ticksPerRound = (int)Math.Ceiling(EngineTimer.RoundSeconds / TheirSecondsPerTick(WarmUpTicks));
        while (gap <= agreement.Limit && rounds.Count < roundCount)
            rounds.Add(new(_ours.SecondsPerTick(), TheirSecondsPerTick(ticksPerRound)));
        return new(rounds, tolerance, gap, gap <= agreement.Limit, fitErrorBp);
    }
}
