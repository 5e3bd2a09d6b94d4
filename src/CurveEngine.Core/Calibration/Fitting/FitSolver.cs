using CurveEngine.Calibration;
using CurveEngine.Curves.Forms;
using CurveEngine.Pricing;

namespace CurveEngine.Fitting;

/// <summary>Fits any form to its quotes by least squares, cold or warm.</summary>
internal sealed class FitSolver : CurveSolver
{
    private const double ColdToleranceBp = 1e-6;
    private const double WildBp = 1000;
    private const int MaxIterations = 200;
    private const int MaxOutlierRounds = 24;

    private readonly CalibratedCurve _curve;
    private readonly CurveState _state;
    private readonly FitSettings _settings;
    private readonly FitObjective _objective;
    private readonly ParameterBounds _box;
    private readonly BoundedNewton _newton;
    private readonly HomeBasin _home;
    private readonly OutlierRule _outliers;
    private readonly FitDeltas _deltas;
    private readonly int[] _rowOfQuote;
    private readonly bool[] _isTicked;
    private readonly List<int> _ticked;
    private readonly double[] _pullChanges;
    private readonly int[] _places;
    private int[] _outlierPlaces = [];
    private int[] _onBounds = [];
    private bool _hasNegativeRates;

    public FitSolver(CalibratedCurve curve, CurvePlan plan)
    {
        (_curve, _state, _settings) = (curve, curve.State, curve.Source.Definition.Fit);
        (_objective, _box) = (new FitObjective(curve, plan), new ParameterBounds(plan.Form, _settings));
        _newton = new BoundedNewton(_state, _objective, _box);
        (_home, _deltas) = (new HomeBasin(_state, _objective, _box, _newton), new FitDeltas(curve, _objective, _newton));

        // With few quotes to a parameter, the errors say nothing of their own spread.
        var hasSpare = _objective.Count >= 2 * Math.Max(FitPlanner.Unknowns(plan.Form, _settings), 4);
        _outliers = new OutlierRule(_objective, _newton, (hasSpare ? _settings.OutlierBp : null) ?? double.PositiveInfinity);
        _rowOfQuote = [.. curve.Quotes.Select(_ => -1)];
        for (var row = 0; row < _objective.Count; row++)
            _rowOfQuote[_objective.QuoteOfRow[row]] = row;
        (_isTicked, _ticked) = (new bool[_objective.Count], new(_objective.Count));
        (_pullChanges, _places) = (new double[_objective.Pulls.Length], new int[Math.Max(_objective.Count, _box.Count)]);
    }

    public bool IsPolished { get; private set; }

    public override bool IsRankDeficient => _newton.IsRankDeficient;

    public override void Requote(CalibratedCurve curve, int index)
    {
        if (_rowOfQuote[index] is not (>= 0 and var row) || _isTicked[row])
            return;
        _isTicked[row] = true;
        _ticked.Add(row);
    }

    public override void SolveCold()
    {
        LoadTicks();
        var seed = _curve.Seed is { } fit && fit.HasShapeOf(_state) ? fit : null;
        _curve.Seed = null;
        if (seed is null)
            _outliers.Suspect(Rates());
        for (var row = 0; row < _objective.Count && seed is not null; row++)
            _outliers.Mark(row, seed.Outliers.Contains(_objective.QuoteOfRow[row]));

        SolveInRounds(seed);
        if (seed is null && IsPolished && _outliers.Unmask(() => _newton.TryDescend(ColdToleranceBp, MaxIterations)))
            SolveInRounds(seed);
        _home.Settle();
        if (!IsPolished && seed is not null)
            SolveCold();
        else if (Fault() is { } fault)
            throw new CalibrationException(fault);
    }

    public override bool TrySolveWarm(bool upstreamMoved)
    {
        var (tickCount, firstRow) = (_ticked.Count, _ticked.Count > 0 ? _ticked[0] : -1);
        LoadTicks();
        if (tickCount > 1)
            _outliers.ScreenAll();
        else if (tickCount == 1)
            _outliers.Screen(firstRow);
        if (_hasNegativeRates || tickCount != 1 || Rate(firstRow) < 0)
            UpdateBounds();

        IsPolished = false;
        for (var round = 0; round < MaxOutlierRounds; round++)
        {
            if (!_newton.TryTrack(upstreamMoved) && !_home.TryDescend(MaxIterations))
                return false;
            if (!ReviewOutliers(round))
                break;
        }

        return _state.Form.FirstUnusableYears(_state.Parameters) is null;
    }

    public override void Polish()
    {
        _newton.TryDescend(ColdToleranceBp, MaxIterations);
        IsPolished = true;
    }

    public override void AddDeltas() => _deltas.Add();

    public override FitSummary Summary(CalibratedCurve curve)
    {
        var errors = _objective.ErrorsBp;
        var (sum, outliers, held) = (_outliers.Count == 0 ? VectorMath.Dot(errors, errors) : 0, 0, 0);
        for (var row = 0; row < errors.Length && _outliers.Count > 0; row++)
        {
            if (_objective.IsOutlier[row])
                _places[outliers++] = _objective.QuoteOfRow[row];
            else
                sum += errors[row] * errors[row];
        }

        _outlierPlaces = Kept(_outlierPlaces, _places.AsSpan(0, outliers));
        for (var k = 0; k < _box.Count; k++)
        {
            if (_box.Lower[k] < _box.Upper[k] && _box.Holds(k, _state.Parameters[k], push: 0))
                _places[held++] = k;
        }

        _onBounds = Kept(_onBounds, _places.AsSpan(0, held));
        return new FitSummary(Math.Sqrt(sum / (errors.Length - outliers)), _objective.Value, _outlierPlaces, _onBounds);
    }

    // Snapshots share these lists, so a change makes a new one.
    private static int[] Kept(int[] last, ReadOnlySpan<int> now) => now.SequenceEqual(last) ? last : now.ToArray();

    private void LoadTicks()
    {
        // Where many quotes moved, as when they ride, it is quicker to take all the rows in whole vectors.
        var loadsAll = _ticked.Count > _objective.Count / 3;
        if (loadsAll)
        {
            _objective.LoadAll(_pullChanges);
            _newton.Pull(_pullChanges);
        }

        foreach (var row in _ticked)
        {
            if (!loadsAll)
                _newton.Pull(row, _objective.Load(row));

            // So large a term leaves its rounding in the running sums, even once it is taken out again.
            if (!(Math.Abs(_objective.ErrorsBp[row]) < WildBp) && !_objective.IsOutlier[row])
                _newton.StopCoasting();
            _outliers.Note(row);
            _isTicked[row] = false;
        }

        _ticked.Clear();
    }

    private void SolveInRounds(FitSeed? seed)
    {
        for (var round = 0; round == 0 || (round < MaxOutlierRounds && ReviewOutliers(round)); round++)
        {
            UpdateBounds();
            if (seed is null)
                Start();
            for (var k = 0; k < _box.Count && seed is not null && round == 0; k++)
                _state.Write()[k] = _box.Clamp(k, seed.Parameters[k]);
            IsPolished = _newton.TryDescend(ColdToleranceBp, MaxIterations);
        }
    }

    // The later rounds only drop quotes, so that one on the edge cannot go in and out for ever.
    private bool ReviewOutliers(int round) => _outliers.Review(readmits: round < MaxOutlierRounds / 2);

    private double[] Rates() => [.. Enumerable.Range(0, _objective.Count).Select(Rate)];

    private double Rate(int row) => _curve.Quotes[_objective.QuoteOfRow[row]].Rate;

    // A spread may have either sign, and so may the long rate of a market with negative yields.
    private void UpdateBounds()
    {
        var (hasNegativeRates, quotes, quoteOfRow) = (_curve.Base is not null, _curve.Quotes, _objective.QuoteOfRow);
        for (var row = 0; row < quoteOfRow.Length && !hasNegativeRates; row++)
            hasNegativeRates = quotes[quoteOfRow[row]].Rate < 0 && !_objective.IsOutlier[row];
        if (hasNegativeRates == _hasNegativeRates)
            return;

        _box.Reset(_hasNegativeRates = hasNegativeRates);
        for (var k = 0; k < _box.Count; k++)
            _state.Write()[k] = _box.Clamp(k, _state.Parameters[k]);
        _newton.TryRefresh();
    }

    private void Start()
    {
        var rates = Rates().Order().ToArray();
        var flat = _state.Form.Flat(_curve.Base is null ? Math.Clamp(rates[rates.Length / 2], -0.05, 0.5) : 0);
        if (_settings.Start.Count == 0)
        {
            new BasinSearch(_state, _objective, _box, _newton).Run(flat);
            return;
        }

        for (var k = 0; k < flat.Length; k++)
            _state.Write()[k] = _box.Clamp(k, _settings.Start.GetValueOrDefault(_state.Form.Parameters[k].Name, flat[k]));
        _newton.Linear.TryDescend(_newton.WarmToleranceBp, MaxIterations);
    }

    private string? Fault()
    {
        var method = Names.Of(_curve.Source.Method);
        if (_state.Form.FirstUnusableYears(_state.Parameters) is { } years)
        {
            var date = _state.Date.AddDays((int)(365 * years));
            return $"{method} gives no positive discount factor on {date:O}; use fewer knots or another method";
        }

        if (!IsPolished)
        {
            var worst = Enumerable.Range(0, _objective.Count)
                .MaxBy(row => _objective.IsOutlier[row] ? 0 : Math.Abs(_objective.ErrorsBp[row]));
            return $"{method} did not converge in {MaxIterations} iterations: "
                + FormattableString.Invariant($"the error is {Summary(_curve).RmseBp:0.###} bp, ")
                + $"and {_objective.Pricer.Members[worst].Id} is furthest off";
        }

        if (_state.Form is SvenssonForm || (_newton.Linear.TryLinearise() && _newton.Linear.Factors.WeakestShare > 1e-13))
            return null;
        var knots = _state.Form.KnotYears;
        var knot = knots[Math.Clamp(_newton.Linear.Factors.WeakestRow - ((_state.Form.Degree ?? 0) / 2), 0, knots.Count - 1)];
        var nearest = _objective.Pricer.Members.OrderBy(one => Math.Abs(_state.YearsTo(one.LastDay) - knot));
        return FormattableString.Invariant($"{method} is singular near the knot at {knot:0.###} years: ")
            + $"{Names.Some(nearest.Select(one => one.Id))} do not settle it; use fewer knots";
    }
}
