namespace CurveEngine.Live;

/// <summary>A tick whose time lies so far ahead that the clock waits for another to bear it out.</summary>
/// <param name="Batch">That tick alone, with its source and session.</param>
/// <param name="Position">Its place in the log.</param>
/// <param name="Stamp">What the book took it as, at the engine's time; 0 if it is held, as one of a later day.</param>
internal sealed record EarlyTick(TickBatch Batch, ulong Position, long Stamp)
{
    public Tick Tick => Batch.Ticks[0];

    public long UnixNs => Tick.TimeUnixNs.GetValueOrDefault();
}

/// <summary>What the ticks' own times have shown so far, and so how far one of them alone may move the clock.</summary>
internal sealed class FeedClock
{
    /// <summary>Under the least difference between two time zones.</summary>
    public const long MaxStepNs = 1_500 * UnixTime.NsPerSecond;

    private const int PacedFromSteps = 16;
    private const double PatienceInSteps = 100;
    private const int SettledWitnesses = 2;

    /// <summary>How often the clock has moved, until it has a pace.</summary>
    public int Steps { get; set; }

    /// <summary>Its usual step.</summary>
    public double StepNs { get; set; }

    /// <summary>
    /// The ticks that agree with the clock's first time, less those that lie well before it, until that is settled.
    /// </summary>
    public int Witnesses { get; set; }

    public EarlyTick? Early { get; set; }

    public bool HasPace => Steps >= PacedFromSteps;

    public bool IsSettled => Witnesses >= SettledWitnesses;

    /// <summary>The longest step that one tick may make.</summary>
    public long PatienceNs => HasPace ? (long)Math.Clamp(PatienceInSteps * StepNs, EngineTime.SkewNs, MaxStepNs) : MaxStepNs;

    public static FeedClock Settled() => new() { Witnesses = SettledWitnesses };

    public FeedClock Copy() => (FeedClock)MemberwiseClone();

    public void CountStep(long stepNs)
    {
        Steps = Math.Min(Steps + 1, PacedFromSteps);
        StepNs += (Math.Min(stepNs, MaxStepNs) - StepNs) / Steps;
    }

    public void Witness() => Witnesses = Math.Min(Witnesses + 1, SettledWitnesses);
}
