namespace CurveEngine.Live;

/// <summary>Remembers how far each publisher's session has counted, so that a resent tick is applied once.</summary>
internal sealed class ResendFilter
{
    private const int MostSessions = 100_000;

    private readonly Dictionary<(string Source, string Session), UInt128> _nextSequences = [];
    private readonly Queue<(string Source, string Session)> _byAge = [];

    /// <summary>Notes a batch, and returns how many of its first ticks came before.</summary>
    public int CountRepeats(TickBatch batch)
    {
        if (batch.FirstSequence is not { } first)
            return 0;

        var session = (batch.Source, batch.Session);
        if (!_nextSequences.TryGetValue(session, out var next))
        {
            _byAge.Enqueue(session);
            if (_byAge.Count > MostSessions)
                _nextSequences.Remove(_byAge.Dequeue());
        }

        var end = first + (UInt128)batch.Length;
        _nextSequences[session] = UInt128.Max(next, end);
        return (int)(UInt128.Clamp(next, first, end) - first);
    }
}
