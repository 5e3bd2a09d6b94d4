using System.Runtime.InteropServices;

namespace CurveEngine.Live;

/// <summary>What the <see cref="LegacyGuard"/> remembers of one instrument's yield, in basis points.</summary>
internal sealed class LegacyTrack
{
    private const int RecentCount = 5;
    private const int MaxLevels = 32;
    private const double LevelStepBp = 1;
    private const double NoiseMemory = 0.98;

    /// <summary>The last few accepted, oldest first.</summary>
    public List<double> RecentBp { get; init; } = [];

    /// <summary>The usual size of a step from one accepted print to the next.</summary>
    public double NoiseBp { get; set; } = 1;

    /// <summary>A sparse past, for telling a neighbour how far this one has moved since that one's last tick.</summary>
    public List<YieldLevel> Levels { get; init; } = [];

    public long AcceptedStamp { get; set; }

    public long AcceptedUnixNs { get; set; }

    /// <summary>The prints that have been held back since then.</summary>
    public List<double> RunBp { get; init; } = [];

    /// <summary>When the run's last prints that agree with each other began.</summary>
    public long AgreeingSinceUnixNs { get; set; }

    /// <summary>How many they are.</summary>
    public int AgreeingCount { get; set; }

    /// <summary>The run's last print.</summary>
    public BookQuote? Held { get; set; }

    public LegacyTrack Copy() => new()
    {
        RecentBp = [.. RecentBp],
        NoiseBp = NoiseBp,
        Levels = [.. Levels],
        AcceptedStamp = AcceptedStamp,
        AcceptedUnixNs = AcceptedUnixNs,
        RunBp = [.. RunBp],
        AgreeingSinceUnixNs = AgreeingSinceUnixNs,
        AgreeingCount = AgreeingCount,
        Held = Held,
    };

    public double MedianBp()
    {
        if (CollectionsMarshal.AsSpan(RecentBp) is [var a, var b, var c, var d, var e])
        {
            // The lowest and the highest of any four are not the median of five. Yields here are never NaN.
            var low = double.MaxNative(double.MinNative(a, b), double.MinNative(c, d));
            var high = double.MinNative(double.MaxNative(a, b), double.MaxNative(c, d));
            return double.MaxNative(double.MinNative(low, high), double.MinNative(double.MaxNative(low, high), e));
        }

        return MedianOfFewer();
    }

    /// <summary>
    /// How far its latest print, held or not, is from where it stood at that stamp; null if it has not printed since.
    /// </summary>
    public double? MoveSinceBp(long stamp)
    {
        if ((Held?.Stamp ?? AcceptedStamp) <= stamp || Levels.Count == 0
            || (Levels.Count == 1 && Levels[0].Stamp == AcceptedStamp && AcceptedStamp > stamp))
            return null;
        var index = Levels.Count - 1;
        while (index > 0 && Levels[index].Stamp > stamp)
            index--;
        return (Held is null ? RecentBp[^1] : RunBp[^1]) - Levels[index].YieldBp;
    }

    /// <param name="yieldBp">The print.</param>
    /// <param name="tick">Its tick.</param>
    /// <param name="isJump">The prints before it then say nothing more about the level.</param>
    public void Accept(double yieldBp, in BookQuote tick, bool isJump)
    {
        if (isJump)
            RecentBp.Clear();
        if (RecentBp.Count > 0)
            NoiseBp = (NoiseMemory * NoiseBp) + ((1 - NoiseMemory) * Math.Abs(yieldBp - RecentBp[^1]));
        Push(RecentBp, yieldBp, RecentCount);
        if (MedianBp() is var levelBp && (Levels.Count == 0 || Math.Abs(levelBp - Levels[^1].YieldBp) > LevelStepBp))
            Push(Levels, new(tick.Stamp, levelBp), MaxLevels);
        (AcceptedStamp, AcceptedUnixNs) = (tick.Stamp, tick.TimeUnixNs);
        Forget();
    }

    public void Hold(double yieldBp, in BookQuote tick, bool agreesWithLast)
    {
        (AgreeingCount, AgreeingSinceUnixNs) = agreesWithLast ? (AgreeingCount + 1, AgreeingSinceUnixNs) : (1, tick.TimeUnixNs);
        RunBp.Add(yieldBp);
        Held = tick;
    }

    /// <summary>Drops the held prints.</summary>
    public void Forget()
    {
        if (AgreeingCount == 0)
            return;
        RunBp.Clear();
        (Held, AgreeingCount) = (null, 0);
    }

    private static void Push<T>(List<T> list, T item, int max)
    {
        if (list.Count < max)
        {
            list.EnsureCapacity(max);
            list.Add(item);
            return;
        }

        var items = CollectionsMarshal.AsSpan(list);
        for (var k = 1; k < items.Length; k++)
            items[k - 1] = items[k];
        items[^1] = item;
    }

    private double MedianOfFewer()
    {
        Span<double> sorted = stackalloc double[RecentBp.Count];
        CollectionsMarshal.AsSpan(RecentBp).CopyTo(sorted);
        sorted.Sort();
        return sorted[sorted.Length / 2];
    }
}
