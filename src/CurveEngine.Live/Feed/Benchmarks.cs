using CurveEngine.Calibration;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>
/// The quotes that one curve's riders move with, each at a place by maturity. A list of their levels has NaN where one had none.
/// </summary>
internal sealed class Benchmarks
{
    private readonly ResolvedCurve _source;
    private readonly QuoteState[] _quotes;
    private readonly int[] _indexes;
    private readonly bool[] _isFresh;

    // By the curve's index.
    private readonly int[] _days;
    private readonly int[] _places;
    private readonly int[] _nextFresh;

    private readonly List<int> _freshPlaces = [];
    private readonly List<int> _freshDays = [];
    private bool _isListed;

    public Benchmarks(ResolvedCurve source, RideRule rule, QuoteState[] quotes)
    {
        var named = source.Definition.Feed.RideBenchmarks;
        var ids =
            (named.Count > 0 ? named : source.Aliases.Keys).Select(id => source.Aliases.GetValueOrDefault(id, id)).ToHashSet();
        bool IsBenchmark(int index) => rule == RideRule.Overnight
            ? source.Reasons[index] is null
            : source.Instruments[index] is not null && ids.Contains(source.Terms[index].Id);

        (_source, _quotes, _days) = (source, quotes, [.. source.Instruments.Select(one => one?.Maturity.DayNumber ?? 0)]);
        _indexes = [.. Enumerable.Range(0, quotes.Length).Where(IsBenchmark).OrderBy(index => _days[index])];
        (_isFresh, _nextFresh, _places) = (new bool[Count], new int[quotes.Length], [.. Enumerable.Repeat(-1, quotes.Length)]);
        (_freshPlaces.Capacity, _freshDays.Capacity) = (Count, Count);
        for (var place = 0; place < Count; place++)
            _places[_indexes[place]] = place;
    }

    public int Count => _indexes.Length;

    /// <summary>Negative for an instrument that is no benchmark.</summary>
    public int PlaceOf(int index) => _places[index];

    public int IndexAt(int place) => _indexes[place];

    public double YieldBp(int place) => 10_000 * _quotes[_indexes[place]].Rate;

    /// <summary>One that has no quote, or rides itself, says nothing new.</summary>
    public void SetFresh(int place, bool isFresh)
    {
        _isListed &= _isFresh[place] == isFresh;
        _isFresh[place] = isFresh;
    }

    /// <summary>
    /// The fresh ones' change since those levels, at an instrument's maturity: linear between them, flat outside.
    /// </summary>
    public double ChangeBp(int index, double[] levelsBp)
    {
        if (!_isListed)
            List();
        var (left, right) = (_nextFresh[index] - 1, _nextFresh[index]);
        while (left >= 0 && double.IsNaN(levelsBp[_freshPlaces[left]]))
            left--;
        while (right < _freshPlaces.Count && double.IsNaN(levelsBp[_freshPlaces[right]]))
            right++;

        double Change(int fresh) => YieldBp(_freshPlaces[fresh]) - levelsBp[_freshPlaces[fresh]];
        if (right == _freshPlaces.Count)
            return left < 0 ? 0 : Change(left);
        return left < 0
            ? Change(right)
            : Change(left)
                + ((Change(right) - Change(left)) * (_days[index] - _freshDays[left]) / (_freshDays[right] - _freshDays[left]));
    }

    public double[] FromIds(Dictionary<string, double> levelsBp) =>
        [.. _indexes.Select(index => levelsBp.GetValueOrDefault(_source.Terms[index].Id, double.NaN))];

    public Dictionary<string, double> ByIds(double[] levelsBp) => _indexes.Zip(levelsBp)
        .Where(level => !double.IsNaN(level.Second)).ToDictionary(level => _source.Terms[level.First].Id, level => level.Second);

    private void List()
    {
        _freshPlaces.Clear();
        _freshDays.Clear();
        for (var place = 0; place < Count; place++)
        {
            if (!_isFresh[place])
                continue;
            _freshPlaces.Add(place);
            _freshDays.Add(_days[_indexes[place]]);
        }

        for (var index = 0; index < _days.Length; index++)
        {
            var next = _freshDays.BinarySearch(_days[index]);
            while (next > 0 && _freshDays[next - 1] == _days[index])
                next--;
            _nextFresh[index] = next < 0 ? ~next : next;
        }

        _isListed = true;
    }
}
