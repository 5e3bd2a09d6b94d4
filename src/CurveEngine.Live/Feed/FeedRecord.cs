using System.Diagnostics;

namespace CurveEngine.Live;

/// <summary>What one source has sent, and the <see cref="Stopwatch"/> timestamp of its last batch.</summary>
internal readonly record struct SourceCounts(long Ticks, long Rejected, long HeldBack, long LastTimestamp);

/// <summary>A tick that did not go into the book when it came.</summary>
internal sealed record TickNotice(long TimeUnixNs, string Source, string Id, bool IsHeldBack, string Reason);

/// <summary>What the writer has seen of every feed, for people to look at. It is bounded, and no part of the state.</summary>
internal sealed class FeedRecord
{
    public const int MostSources = 256;
    public const int MostNotices = 50;
    public const string OtherSources = "*";

    private const int TimedBatches = 4096;
    private const int LongestText = 300;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, SourceCounts> _sources = [];
    private readonly long[] _delays = new long[TimedBatches];

    // Kept apart, so that a flood of one kind does not hide the other.
    private readonly Queue<TickNotice> _rejected = [];
    private readonly Queue<TickNotice> _heldBack = [];
    private long _batches;

    /// <summary>Takes one round's submissions, once a frame includes them.</summary>
    public void Note(List<Submission> round, long timeUnixNs)
    {
        var now = Stopwatch.GetTimestamp();
        lock (_gate)
        {
            foreach (var submission in round)
            {
                if (submission is not { Event: TickBatch batch, Receipt.Outcome: var outcome })
                    continue;
                var source = _sources.Count < MostSources || _sources.ContainsKey(batch.Source) ? batch.Source : OtherSources;
                var (ticks, rejected, held, _) = _sources.GetValueOrDefault(source);
                _sources[source] =
                    new(ticks + batch.Length, rejected + outcome.Rejects.Count, held + outcome.HeldBack.Count, now);
                if (batch.Length > 0)
                    _delays[_batches++ % TimedBatches] = now - submission.Timestamp;
                Keep(outcome.Rejects, isHeldBack: false, batch.Source, timeUnixNs);
                Keep(outcome.HeldBack, isHeldBack: true, batch.Source, timeUnixNs);
            }
        }
    }

    /// <summary>Copies: the sources, the latest delays in timestamp units, and the notices oldest first by kind.</summary>
    public (KeyValuePair<string, SourceCounts>[] Sources, long[] Delays, TickNotice[] Notices) Read()
    {
        lock (_gate)
            return ([.. _sources], _delays[..(int)Math.Min(_batches, TimedBatches)], [.. _rejected, .. _heldBack]);
    }

    private static string Cut(string text) => text.Length > LongestText ? $"{text[..LongestText]}..." : text;

    private void Keep(IReadOnlyList<TickReject> ticks, bool isHeldBack, string source, long timeUnixNs)
    {
        var notices = isHeldBack ? _heldBack : _rejected;
        for (var k = Math.Max(0, ticks.Count - MostNotices); k < ticks.Count; k++)
        {
            if (notices.Count == MostNotices)
                notices.Dequeue();
            notices.Enqueue(new(timeUnixNs, source, Cut(ticks[k].Id), isHeldBack, Cut(ticks[k].Reason)));
        }
    }
}
