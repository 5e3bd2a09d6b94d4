namespace CurveEngine.Live;

/// <summary>A run of sequence numbers, both ends included.</summary>
internal readonly record struct SequenceRange(ulong First, ulong Last);

/// <summary>
/// Remembers which ticks of each publisher's session have come, in whatever order, so that each is applied once.
/// </summary>
internal sealed class ResendFilter
{
    private const int MaxSessions = 10_000;
    private const int MaxGaps = 256;

    private readonly OrderedDictionary<(string Source, string Session), List<SequenceRange>> _seen = [];

    public ResendFilter(IEnumerable<SavedSession> saved)
    {
        foreach (var session in saved)
            _seen[(session.Source, session.Session)] = [.. session.Seen];
    }

    public SavedSession[] Export() =>
        [.. _seen.Select(pair => new SavedSession(pair.Key.Source, pair.Key.Session, [.. pair.Value]))];

    /// <summary>The numbers that a batch's session has sent; null if it does not count its ticks.</summary>
    public List<SequenceRange>? SeenOf(TickBatch batch)
    {
        if (batch.FirstSequence is not { } first || batch.Length == 0)
            return null;
        if (first > ulong.MaxValue - (ulong)batch.Length)
            throw new InputException($"first_sequence {first} leaves no room for {batch.Length} ticks");

        // The session that has been silent longest is the one to forget.
        var key = (batch.Source, batch.Session);
        if (_seen.Count > 0 && _seen.GetAt(_seen.Count - 1) is var (lastKey, last) && lastKey == key)
            return last;
        if (!_seen.Remove(key, out var seen) && _seen.Count == MaxSessions)
            _seen.RemoveAt(0);
        return _seen[key] = seen ?? [];
    }

    /// <summary>Notes a whole batch's numbers at once, if they follow on from the last. Returns whether they do.</summary>
    public static bool TryExtend(List<SequenceRange> seen, ulong first, int count)
    {
        if (seen is not [.., var last] || last.Last + 1 != first)
            return false;
        seen[^1] = last with { Last = last.Last + (ulong)count };
        return true;
    }

    /// <summary>Notes a number, and returns whether it is new.</summary>
    public static bool Add(List<SequenceRange> seen, ulong number)
    {
        var next = seen.Count;
        while (next > 0 && seen[next - 1].First > number)
            next--;
        if (next > 0 && seen[next - 1].Last >= number)
            return false;

        if (next > 0 && seen[next - 1].Last + 1 == number)
            seen[next - 1] = seen[next - 1] with { Last = number };
        else
            seen.Insert(next++, new(number, number));
        if (next < seen.Count && seen[next].First == number + 1)
            Merge(seen, next - 1);

        // The oldest gap is given up for lost.
        if (seen.Count > MaxGaps + 1)
            Merge(seen, 0);
        return true;
    }

    private static void Merge(List<SequenceRange> seen, int index)
    {
        seen[index] = seen[index] with { Last = seen[index + 1].Last };
        seen.RemoveAt(index + 1);
    }
}
