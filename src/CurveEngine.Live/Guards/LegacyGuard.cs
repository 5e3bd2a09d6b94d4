namespace CurveEngine.Live;

/// <summary>
/// The guard of version 1 of the rules. It must stay as it is, so that events which were logged under them replay as they ran.
/// </summary>
internal sealed class LegacyGuard : Guard
{
    private const double MinBandBp = 4;
    private const double BandInNoises = 8;

    /// <summary>The band widens with the root of the time since the last accepted print, as a yield's own drift does.</summary>
    private const double DriftBpPerRootMinute = 0.5;

    /// <summary>Wild prints come in agreeing runs of up to five.</summary>
    private const int ConfirmingRun = 6;

    /// <summary>Such a run is one trade reported many times, so it does not last.</summary>
    private const int SlowRun = 3;
    private const long SlowRunNs = 120 * UnixTime.NsPerSecond;

    private const int Witnesses = 4;
    private const int FarthestWitness = 500;

    /// <summary>A neighbour's move bears a jump out if it is within this share of it.</summary>
    private const double AgreeingShare = 0.4;

    private const int MaxRechecked = 8;

    private readonly BookEntry[] _byMaturity;
    private readonly Dictionary<BookEntry, int> _places;
    private readonly List<BookEntry> _held;

    public LegacyGuard(IEnumerable<BookEntry> entries)
    {
        _byMaturity = [.. entries.OrderBy(entry => entry.Maturity).ThenBy(entry => entry.Id, StringComparer.Ordinal)];
        _places = _byMaturity.Index().ToDictionary(place => place.Item, place => place.Index);
        _held =
        [
            .. _byMaturity.Where(entry => entry.LegacyTrack.Held is not null).OrderBy(entry => entry.LegacyTrack.Held?.Stamp),
        ];
    }

    public override string? Offer(BookEntry entry, in BookQuote tick, double yieldBp, ulong position, bool isRelaxed)
    {
        var (track, recent) = (entry.LegacyTrack, entry.LegacyTrack.RecentBp);

        // Most prints lie so near the last one that neither the band nor the median is needed.
        var stepBp = recent.Count == 0 ? 0 : Math.Abs(yieldBp - recent[^1]);
        var isUsual = stepBp <= MinBandBp
            || Math.Min(stepBp, Math.Abs(yieldBp - track.MedianBp())) <= BandBp(entry, tick.TimeUnixNs);
        if (track.AgreeingCount > 0)
            _held.Remove(entry);
        if (!isUsual && !isRelaxed)
            return Doubt(entry, tick, yieldBp);

        track.Accept(yieldBp, tick, isJump: !isUsual);
        entry.Take(tick);
        if (_held.Count > 0)
            Recheck();
        return null;
    }

    public override void ReleaseAll()
    {
        while (_held.Count > 0)
            Release(_held[0]);
    }

    public override void Forget(BookEntry entry)
    {
        entry.LegacyTrack.Forget();
        _held.Remove(entry);
    }

    private static double BandBp(BookEntry entry, long nowUnixNs)
    {
        var track = entry.LegacyTrack;
        var minutes = Math.Max(0, (double)nowUnixNs - track.AcceptedUnixNs) / (60 * UnixTime.NsPerSecond);
        return Math.Max(Math.Max(MinBandBp, BandInNoises * track.NoiseBp), entry.TickBp)
            + (DriftBpPerRootMinute * Math.Sqrt(minutes));
    }

    private static bool Agrees(double jumpBp, double otherBp) => Math.Abs(otherBp - jumpBp) <= AgreeingShare * Math.Abs(jumpBp);

    /// <summary>
    /// A market that races away never agrees with itself, so a run on one side counts too, and in the end any run.
    /// </summary>
    private static bool KeepsTradingThere(LegacyTrack track, double medianBp, long nowUnixNs)
    {
        var (run, oneSided) = (track.RunBp, 1);
        while (oneSided < run.Count && (run[^(oneSided + 1)] > medianBp) == (run[^1] > medianBp))
            oneSided++;
        return oneSided >= ConfirmingRun || run.Count >= 2 * ConfirmingRun
            || (track.AgreeingCount >= SlowRun && nowUnixNs - track.AgreeingSinceUnixNs >= SlowRunNs);
    }

    private string? Doubt(BookEntry entry, in BookQuote tick, double yieldBp)
    {
        var (track, medianBp) = (entry.LegacyTrack, entry.LegacyTrack.MedianBp());
        var jumpBp = yieldBp - medianBp;
        track.Hold(yieldBp, tick, agreesWithLast: track.Held is not null && Agrees(jumpBp, track.RunBp[^1] - medianBp));
        _held.Add(entry);
        entry.CountHeld();
        if (!KeepsTradingThere(track, medianBp, tick.TimeUnixNs) && !IsBorneOut(entry))
            return FormattableString.Invariant(
                $"{jumpBp:+0.0;-0.0} bp from its recent yields, and nothing bears the move out yet");
        Release(entry);
        Recheck();
        return null;
    }

    /// <summary>Asks the nearest maturities that have printed since this instrument's last accepted print.</summary>
    private bool IsBorneOut(BookEntry entry)
    {
        var track = entry.LegacyTrack;
        var (jumpBp, place) = (track.RunBp[^1] - track.MedianBp(), _places[entry]);
        var (asked, agreeing, prints) = (0, 0, track.AgreeingCount);
        for (var step = 2; asked < Witnesses && step < 2 * Math.Min(_byMaturity.Length, FarthestWitness); step++)
        {
            var index = place + (step % 2 == 0 ? -step / 2 : step / 2);
            if (index < 0 || index >= _byMaturity.Length || _byMaturity[index].LegacyTrack is not { } other
                || other.MoveSinceBp(track.AcceptedStamp) is not { } moveBp)
                continue;
            asked++;
            if (Agrees(jumpBp, moveBp) || Agrees(moveBp, jumpBp))
                (agreeing, prints) = (agreeing + 1, prints + (other.Held is null ? ConfirmingRun - 1 : other.AgreeingCount));
        }

        return agreeing >= 2 || (agreeing == 1 && prints >= ConfirmingRun);
    }

    /// <summary>The first prints of a move were held before there was anything to bear them out.</summary>
    private void Recheck()
    {
        for (var (index, left) = (_held.Count - 1, MaxRechecked); index >= 0 && left > 0; index--, left--)
        {
            if (IsBorneOut(_held[index]))
                Release(_held[index]);
        }
    }

    private void Release(BookEntry entry)
    {
        var track = entry.LegacyTrack;
        var tick = track.Held.GetValueOrDefault();
        track.Accept(track.RunBp[^1], tick, isJump: true);
        _held.Remove(entry);
        entry.Take(tick);
    }
}
