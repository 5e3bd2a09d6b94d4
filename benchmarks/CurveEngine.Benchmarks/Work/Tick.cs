using CurveEngine.Instruments;

namespace CurveEngine.Benchmarks.Work;

/// <summary>One instrument's new quote.</summary>
/// <param name="Index">The instrument's place in its workload.</param>
/// <param name="Id">Its id.</param>
/// <param name="Quote">A rate or a price.</param>
internal readonly record struct Tick(int Index, string Id, Quote Quote)
{
    private const int Seed = 20240207;
    private const int StreamLength = 1 << 14;
    private const double TypicalMoveBp = 0.5;

    // Each quote is drawn back to its opening level, so the stream can repeat with no jump to speak of.
    private const double Persistence = 0.9;

    public double Value => Quote.Value.GetValueOrDefault();

    /// <summary>Seeded ticks, each of a random instrument, given how to quote one at a distance in bp from its opening.</summary>
    public static Tick[] Stream(int instruments, Func<int, double, Tick> shifted)
    {
        var (random, shiftsBp, ticks) = (new Random(Seed), new double[instruments], new Tick[StreamLength]);
        for (var k = 0; k < ticks.Length; k++)
        {
            var index = random.Next(instruments);
            shiftsBp[index] = MathNet.Numerics.Distributions.Normal.Sample(random, Persistence * shiftsBp[index], TypicalMoveBp);
            ticks[k] = shifted(index, shiftsBp[index]);
        }

        return ticks;
    }
}

/// <summary>Applies a tick, and returns the fresh results. The next call may overwrite them.</summary>
internal delegate ReadOnlySpan<double> TickHandler(in Tick tick);
