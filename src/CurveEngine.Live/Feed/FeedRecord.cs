using System.Diagnostics;

namespace CurveEngine.Live;

/// <summary>What one source has sent, and the <see cref="Stopwatch"/> timestamp of its last batch.</summary>
internal readonly record struct SourceCounts(long Ticks, long Rejected, long HeldBack, long LastTimestamp);

/// <summary>What the writer has seen of every feed, for people to look at. It is bounded, and no part of the state.</summary>
internal sealed class FeedRecord
{
    public const int MaxSources = 256;
    public const string OtherSources = "*";

    private const int TimedBatches = 4096;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, SourceCounts> _sources = [];
    private readonly long[] _delays = new long[TimedBatches];
    private long _batches;

    public RecentHeldTicks Held { get; } = new();

    /// <summary>Takes one round, once a frame includes it.</summary>
    public void Note(Round round)
    {
        foreach (var logged in round.Outcomes)
            Held.Add(logged);
        var now = Stopwatch.GetTimestamp();
        lock (_gate)
        {
            foreach (var submission in round.Answers)
            {
                if (submission is not { Event: TickBatch batch, Receipt.Outcome: var outcome })
                    continue;
                var source = _sources.Count < MaxSources || _sources.ContainsKey(batch.Source) ? batch.Source : OtherSources;
                var (ticks, rejected, held, _) = _sources.GetValueOrDefault(source);
                _sources[source] =
                    new(ticks + batch.Length, rejected + outcome.Rejects.Count, held + outcome.HeldBack.Count, now);
                if (batch.Length > 0)
                    _delays[_batches++ % TimedBatches] = now - submission.Timestamp;
            }
        }
    }

    /// <summary>Copies: the sources, and the latest delays in timestamp units.</summary>
    public (KeyValuePair<string, SourceCounts>[] Sources, long[] Delays) Read()
    {
        lock (_gate)
            return ([.. _sources], _delays[..(int)Math.Min(_batches, TimedBatches)]);
    }
}
