using CurveEngine.Curves;

namespace CurveEngine.Analytics;

/// <summary>How smooth a curve's one-month forward rates are, month by month from 3M to its last input.</summary>
public sealed record ForwardShape
{
    private const int FirstMonth = 3;
    private const double MinReversalPct = 0.1;

    internal ForwardShape(DiscountCurve curve)
    {
        var end = Math.Max(1, (int)(12 * curve.LastYears));
        var start = end > FirstMonth ? FirstMonth : 0;
        double[] forwards =
            [.. Enumerable.Range(start, end - start).Select(month => curve.ForwardRate(month / 12.0, (month + 1) / 12.0).Pct)];
        var bendsBp = forwards.Skip(2).Select((forward, k) => 100 * (forward - (2 * forwards[k + 1]) + forwards[k]));
        (LowestPct, HighestPct, Reversals) = (forwards.Min(), forwards.Max(), CountReversals(forwards));
        RoughnessBp = Math.Sqrt(bendsBp.Select(bend => bend * bend).DefaultIfEmpty().Average());
    }

    /// <summary>The lowest forward, continuously compounded.</summary>
    public double LowestPct { get; }

    /// <summary>The highest.</summary>
    public double HighestPct { get; }

    /// <summary>How often they turn, and then move over 10 bp the other way.</summary>
    public int Reversals { get; }

    /// <summary>The root mean square of their second differences: 0 for a straight line.</summary>
    public double RoughnessBp { get; }

    private static int CountReversals(double[] forwards)
    {
        var (legs, direction, low, high) = (0, 0, forwards[0], forwards[0]);
        foreach (var forward in forwards)
        {
            (low, high) = (Math.Min(low, forward), Math.Max(high, forward));
            var turned = direction >= 0 && forward < high - MinReversalPct ? -1
                : direction <= 0 && forward > low + MinReversalPct ? 1
                : 0;
            if (turned != 0)
                (legs, direction, low, high) = (legs + 1, turned, forward, forward);
        }

        return Math.Max(0, legs - 1);
    }
}
