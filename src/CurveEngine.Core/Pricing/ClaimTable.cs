namespace CurveEngine.Pricing;

/// <summary>A ratio of claims, with the curves that it reads.</summary>
internal readonly record struct ClaimRow(ClaimRatio Ratio, CurveState Projecting, CurveState Discounting);

/// <summary>
/// Many ratios of claims, compiled so that each curve is read once per distinct day. Values and derivatives allocate nothing.
/// </summary>
internal sealed class ClaimTable
{
    private readonly Term[] _terms;

    // Row r's numerator runs from _starts[2r], and its denominator from _starts[2r + 1] to _starts[2r + 2].
    private readonly int[] _starts;
    private readonly double[] _termValues;
    private readonly double[] _values;
    private readonly double[] _perDenominator;
    private readonly double[] _bySlot;

    public ClaimTable(IReadOnlyList<ClaimRow> rows)
    {
        var sums = rows.SelectMany(row => new[] { row.Ratio.Numerator, row.Ratio.Denominator }.Select(claims => (
            row.Projecting,
            row.Discounting,
            Claims: Claim.Net(row.Projecting == row.Discounting ? claims.Select(claim => claim.OnOneCurve()) : claims))))
            .ToArray();
        var days = new Dictionary<CurveState, HashSet<double>>();
        void Note(CurveState curve, double? day)
        {
            if (day is { } given)
                (days.TryGetValue(curve, out var known) ? known : days[curve] = []).Add(given);
        }

        foreach (var (projecting, discounting, claims) in sums)
        {
            foreach (var claim in claims)
            {
                Note(discounting, claim.PayDay);
                Note(projecting, claim.FromDay);
                Note(projecting, claim.ToDay);
            }
        }

        var (slots, points) = (1, new Dictionary<CurveState, CurvePoints>());
        foreach (var (curve, known) in days)
        {
            points[curve] = new CurvePoints(curve, [.. known.Order()], slots);
            slots += known.Count;
        }

        int Slot(CurveState curve, double? day) =>
            day is { } given ? points[curve].FirstSlot + Array.BinarySearch(points[curve].Days, given) : 0;
        _terms = [.. sums.SelectMany(sum => sum.Claims.Select(claim => new Term(
            claim.Amount,
            Slot(sum.Discounting, claim.PayDay),
            Slot(sum.Projecting, claim.FromDay),
            Slot(sum.Projecting, claim.ToDay))))];
        _starts = new int[sums.Length + 1];
        for (var sum = 0; sum < sums.Length; sum++)
            _starts[sum + 1] = _starts[sum] + sums[sum].Claims.Length;

        (Points, Discounts, _bySlot) = ([.. points.Values], new double[slots], new double[slots]);
        (_termValues, _values, _perDenominator) = (new double[_terms.Length], new double[rows.Count], new double[rows.Count]);
        Discounts[0] = 1;
    }

    public CurvePoints[] Points { get; }

    /// <summary>Every curve's discount factors, after slot 0, which is always 1.</summary>
    public double[] Discounts { get; }

    public ReadOnlySpan<Term> Numerator(int row) => _terms.AsSpan(_starts[2 * row].._starts[(2 * row) + 1]);

    public ReadOnlySpan<Term> Denominator(int row) => _terms.AsSpan(_starts[(2 * row) + 1].._starts[(2 * row) + 2]);

    /// <summary>Each row's value on the curves as they stand. The derivatives below are taken at this point.</summary>
    public ReadOnlySpan<double> Evaluate()
    {
        foreach (var points in Points)
            points.Refresh(Discounts);
        for (var row = 0; row < _values.Length; row++)
        {
            _perDenominator[row] = 1 / Add((2 * row) + 1);
            _values[row] = Add(2 * row) * _perDenominator[row];
        }

        return _values;
    }

    /// <summary>Adds the gradient of the weighted sum of rows to every curve that they read.</summary>
    public void PullBack(ReadOnlySpan<double> rowWeights, Adjoint into)
    {
        Array.Clear(_bySlot);
        for (var row = 0; row < _values.Length; row++)
        {
            var weight = rowWeights[row] * _perDenominator[row];
            Spread(2 * row, weight);
            Spread((2 * row) + 1, -weight * _values[row]);
        }

        foreach (var points in Points)
            points.PullBack(_bySlot, into);
    }

    /// <summary>The derivative of each row in one parameter of one curve.</summary>
    public void Slope(CurveState of, int parameter, Span<double> rowSlopes)
    {
        _bySlot[0] = 0;
        foreach (var points in Points)
            points.Slope(of, parameter, _bySlot);
        for (var row = 0; row < _values.Length; row++)
            rowSlopes[row] = (Move(2 * row) - (_values[row] * Move((2 * row) + 1))) * _perDenominator[row];
    }

    private double Add(int sum)
    {
        var (terms, values, discounts, total) = (_terms, _termValues, Discounts, 0.0);
        for (int i = _starts[sum], end = _starts[sum + 1]; i < end; i++)
            total += values[i] = terms[i].Value(discounts);
        return total;
    }

    private void Spread(int sum, double weight)
    {
        var (terms, values, bySlot) = (_terms, _termValues, _bySlot);
        for (int i = _starts[sum], end = _starts[sum + 1]; i < end; i++)
            terms[i].Spread(weight * values[i], bySlot);
    }

    private double Move(int sum)
    {
        var (terms, values, bySlot, total) = (_terms, _termValues, _bySlot, 0.0);
        for (int i = _starts[sum], end = _starts[sum + 1]; i < end; i++)
            total += values[i] * (bySlot[terms[i].Pay] + bySlot[terms[i].From] - bySlot[terms[i].To]);
        return total;
    }

    /// <summary>A claim whose days have become slots.</summary>
    internal readonly record struct Term(double Amount, int Pay, int From, int To)
    {
        public double Value(double[] discounts) =>
            To == 0 ? Amount * discounts[Pay] : Amount * discounts[Pay] * discounts[From] / discounts[To];

        /// <summary>Adds a multiple of the log value's derivative in each log discount factor.</summary>
        public void Spread(double weight, double[] bySlot)
        {
            bySlot[Pay] += weight;
            if (To == 0)
                return;
            bySlot[From] += weight;
            bySlot[To] -= weight;
        }
    }
}
