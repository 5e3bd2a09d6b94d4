using CurveEngine.Calibration;
using CurveEngine.Dates;

namespace CurveEngine.Risk;

/// <summary>
/// Measures risk as a variance, with rates that wander at random along the maturities. Making it least takes the total delta
/// away, and shares the risk between two hedges' maturities out linearly.
/// </summary>
internal sealed class HedgeVariance(CurveQuote[] quotes)
{
    // Standard deviations of each kind of move, where 1 is the change in the spread between two rates a year apart.
    private const double ParallelMove = 1000;
    private const double MoveBetweenCurves = 0.5;
    private const double MoveOfOneQuote = 0.01;

    private readonly int[] _longestFirst = [.. Enumerable.Range(0, quotes.Length).OrderByDescending(k => quotes[k].Maturity)];

    /// <summary>The change in value under each independent move of one standard deviation.</summary>
    public double[] Moves(double totalDelta, double[] deltas)
    {
        List<double> moves = [ParallelMove * totalDelta, .. deltas.Select(delta => MoveOfOneQuote * delta)];
        double AddSteps(IEnumerable<int> places, double scale)
        {
            var (beyond, later) = (0.0, default(DateOnly?));
            foreach (var place in places)
            {
                moves.Add(scale * beyond * Math.Sqrt(quotes[place].Maturity.YearsUntil(later ?? quotes[place].Maturity)));
                (beyond, later) = (beyond + deltas[place], quotes[place].Maturity);
            }

            return beyond;
        }

        AddSteps(_longestFirst, 1);
        if (quotes.Any(quote => quote.Curve != quotes[0].Curve))
        {
            foreach (var curve in _longestFirst.GroupBy(place => quotes[place].Curve))
                moves.Add(MoveBetweenCurves * AddSteps(curve, MoveBetweenCurves));
        }

        return [.. moves];
    }

    /// <summary>
    /// The deltas, with each fitted curve's replaced by its zero-rate deltas, gathered at its quotes' maturities. A fit spreads
    /// one payment's risk over all its quotes, with either sign, which says nothing of where on the curve the risk lies.
    /// </summary>
    public double[] Localised(double[] deltas, DiscountLayout layout, double[] bySlot, DateOnly from)
    {
        double[] local = [.. deltas];
        foreach (var curve in layout.Curves.Where(curve => curve.Source.Method != CurveMethod.Bootstrap))
        {
            int[] own = [.. _longestFirst.Where(place => quotes[place].Curve == curve.Name)];
            int[] peaks = [.. own.DistinctBy(place => quotes[place].Maturity)];
            if (peaks.Length == 0)
                continue;

            var keyRates = new KeyRateWeights([.. peaks.Select(place => (quotes[place].Id, quotes[place].Maturity))]);
            foreach (var place in own)
                local[place] = 0;
            foreach (var (place, delta) in peaks.Zip(keyRates.ZeroDeltas(layout with { Curves = [curve] }, bySlot, from)))
                local[place] = delta;
        }

        return local;
    }
}
