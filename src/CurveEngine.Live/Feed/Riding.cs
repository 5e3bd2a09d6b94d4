using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>
/// Moves one curve's old quotes with its fresh ones. A rider keeps its own yield and the benchmarks' levels at its tick, and
/// moves by their change since, interpolated by maturity. So nothing accumulates, however many ticks pass.
/// </summary>
internal sealed class Riding
{
    private readonly ResolvedCurve _source;
    private readonly RideRule _rule;
    private readonly QuoteState[] _quotes;
    private readonly int[] _benchmarks;
    private readonly bool[] _isBenchmark;
    private readonly Ride?[] _rides;
    private readonly List<(int Day, double MoveBp)> _knots = [];
    private Dictionary<string, double>? _levelsNowBp;
    private int _riderCount;

    /// <param name="source">The curve.</param>
    /// <param name="quotes">Its quotes as they were ticked. The caller keeps them up to date.</param>
    /// <param name="saved">The riders so far.</param>
    public Riding(ResolvedCurve source, QuoteState[] quotes, SavedRiding? saved)
    {
        var feed = source.Definition.Feed;
        (_source, _quotes, _rule, _rides) = (source, quotes, feed.RideFor(source.Method), new Ride?[quotes.Length]);
        var ids = (feed.RideBenchmarks.Count > 0 ? feed.RideBenchmarks : source.Aliases.Keys)
            .Select(id => source.Aliases.GetValueOrDefault(id, id)).ToHashSet();
        _isBenchmark =
        [
            .. source.Terms.Select((terms, index) => _rule == RideRule.Overnight
                ? source.Reasons[index] is null
                : source.Instruments[index] is not null && ids.Contains(terms.Id)),
        ];
        _benchmarks = [.. Enumerable.Range(0, quotes.Length).Where(index => _isBenchmark[index]).OrderBy(DayOf)];
        if (saved?.Rule != _rule)
            return;

        var anchors = saved.AnchorsBp.Select(levels => new Dictionary<string, double>(levels)).ToArray();
        foreach (var (index, terms) in source.Terms.Index())
        {
            if (source.Instruments[index] is not null && saved.Rides.TryGetValue(terms.Id, out var ride))
                Put(index, new(anchors[ride.Anchor], ride.CarriedBp, ride.Stamp));
        }
    }

    public bool HasRiders => _riderCount > 0;

    public bool IsRiding(int index) => _rides[index] is not null;

    /// <summary>Takes note of an instrument's quote, which has that stamp.</summary>
    public void Requote(int index, long stamp, bool wasQuoted)
    {
        if (_rule == RideRule.Off || _rides[index]?.Stamp == stamp)
            return;
        var (isQuoted, hasBenchmarks) = (_quotes[index].IsQuoted, _rule == RideRule.Benchmarks);
        if (isQuoted && hasBenchmarks && !_isBenchmark[index])
        {
            Put(index, new(_levelsNowBp ??= LevelsBp(), 0, stamp));
            return;
        }

        Put(index, null);
        _levelsNowBp = null;
        if (!isQuoted || wasQuoted || !hasBenchmarks)
            return;

        // Riders that are older than a benchmark's first quote follow it from here on, with no step.
        var id = _source.Terms[index].Id;
        foreach (var anchor in Anchors().Where(anchor => !anchor.ContainsKey(id)))
        {
            FindKnots(anchor);
            anchor[id] = YieldBp(index) - Interpolate(DayOf(index));
        }
    }

    /// <summary>How far each quote has ridden.</summary>
    public double[] MovesBp()
    {
        var (movesBp, anchor) = (new double[_rides.Length], (Dictionary<string, double>?)null);
        for (var index = 0; index < movesBp.Length; index++)
        {
            if (_rides[index] is not { } ride)
                continue;
            if (ride.AnchorBp != anchor)
                FindKnots(anchor = ride.AnchorBp);
            movesBp[index] = ride.CarriedBp + Interpolate(DayOf(index));
        }

        return movesBp;
    }

    public SavedRiding Export()
    {
        var anchors = Anchors().Index().ToDictionary(anchor => anchor.Item, anchor => anchor.Index);
        Dictionary<string, SavedRide> rides = [];
        foreach (var (index, terms) in _source.Terms.Index())
        {
            if (_rides[index] is { } ride)
                rides[terms.Id] = new(anchors[ride.AnchorBp], ride.CarriedBp, ride.Stamp);
        }

        return new(_rule, [.. anchors.Keys.Select(levels => new Dictionary<string, double>(levels))], rides);
    }

    /// <summary>The riders of the next day: every quote, from where it stands now.</summary>
    public SavedRiding? Overnight(long[] stamps)
    {
        if (_rule == RideRule.Off)
            return null;
        var movesBp = MovesBp();
        var rides = Enumerable.Range(0, _quotes.Length).Where(index => _quotes[index].IsQuoted)
            .ToDictionary(index => _source.Terms[index].Id, index => new SavedRide(0, movesBp[index], stamps[index]));
        return new(_rule, [LevelsBp()], rides);
    }

    private IEnumerable<Dictionary<string, double>> Anchors() =>
        _rides.Select(ride => ride?.AnchorBp).OfType<Dictionary<string, double>>().Distinct();

    private Dictionary<string, double> LevelsBp()
    {
        Dictionary<string, double> levelsBp = [];
        Dictionary<string, double>? anchor = null;
        foreach (var index in _benchmarks.Where(index => _quotes[index].IsQuoted))
        {
            if (_rides[index] is { } other && other.AnchorBp != anchor)
                FindKnots(anchor = other.AnchorBp);
            levelsBp[_source.Terms[index].Id] =
                YieldBp(index) + (_rides[index] is { } ride ? ride.CarriedBp + Interpolate(DayOf(index)) : 0);
        }

        return levelsBp;
    }

    /// <summary>The change of each fresh benchmark. One that rides itself says nothing new.</summary>
    private void FindKnots(Dictionary<string, double> anchorBp)
    {
        _knots.Clear();
        foreach (var index in _benchmarks)
        {
            if (_rides[index] is null && _quotes[index].IsQuoted
                && anchorBp.TryGetValue(_source.Terms[index].Id, out var levelBp))
                _knots.Add((DayOf(index), YieldBp(index) - levelBp));
        }
    }

    /// <summary>Linear between the knots, and flat outside them.</summary>
    private double Interpolate(int day)
    {
        var next = 0;
        while (next < _knots.Count && _knots[next].Day < day)
            next++;
        if (next == 0 || next == _knots.Count)
            return _knots.Count == 0 ? 0 : _knots[Math.Min(next, _knots.Count - 1)].MoveBp;
        var (left, right) = (_knots[next - 1], _knots[next]);
        return left.MoveBp + ((right.MoveBp - left.MoveBp) * (day - left.Day) / (right.Day - left.Day));
    }

    private void Put(int index, Ride? ride)
    {
        _riderCount += (ride is null ? 0 : 1) - (_rides[index] is null ? 0 : 1);
        _rides[index] = ride;
    }

    private double YieldBp(int index) => 10_000 * _quotes[index].Rate;

    private int DayOf(int index) => _source.Instruments[index]?.Maturity.DayNumber ?? 0;

    /// <param name="AnchorBp">
    /// The benchmarks' yields at the rider's tick, or at the last day roll. Riders of one moment share it.
    /// </param>
    /// <param name="CarriedBp">How far it had ridden by that roll.</param>
    /// <param name="Stamp">The quote that this holds for.</param>
    private readonly record struct Ride(Dictionary<string, double> AnchorBp, double CarriedBp, long Stamp);
}
