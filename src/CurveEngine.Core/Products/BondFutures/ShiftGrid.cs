using System.Numerics.Tensors;

namespace CurveEngine.BondFutures;

/// <summary>A normal yield shift as weighted points, every tenth of a standard deviation out to five.</summary>
internal sealed class ShiftGrid
{
    private const int PointsEachSide = 50;
    private const double PointsPerDeviation = 10;

    // Beyond this the far points' prices, at deeply negative yields, swamp the mean.
    private const double MaxDeviation = 0.04;

    public ShiftGrid(double volatility, double years)
    {
        var deviation = volatility * Math.Sqrt(Math.Max(0, years));
        if (deviation > MaxDeviation)
        {
            throw new InputException($"volatility {10_000 * volatility:0.#} bp over {years:0.##} years moves yields by "
                + $"{10_000 * deviation:0} bp, and the delivery option model holds up to {10_000 * MaxDeviation:0}");
        }

        var side = deviation == 0 ? 0 : PointsEachSide;
        double[] scores = [.. Enumerable.Range(-side, (2 * side) + 1).Select(point => point / PointsPerDeviation)];
        Shifts = [.. scores.Select(score => score * deviation)];
        Weights = [.. scores.Select(score => Math.Exp(-score * score / 2))];
        TensorPrimitives.Divide(Weights, TensorPrimitives.Sum<double>(Weights), Weights);
    }

    /// <summary>Decimal shifts, ascending and symmetric about zero.</summary>
    public double[] Shifts { get; }

    public double[] Weights { get; }

    public int Count => Shifts.Length;

    public double Mean(ReadOnlySpan<double> values) => TensorPrimitives.Dot(Weights, values);
}
