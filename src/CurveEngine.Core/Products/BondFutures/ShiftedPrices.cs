using System.Numerics.Tensors;

namespace CurveEngine.BondFutures;

/// <summary>One bond's clean price at each sum of two independent shifts, moved so that its mean is the forward.</summary>
internal sealed class ShiftedPrices
{
    // Cubics through this many exact prices and slopes stand in for the grid's 10,201 exact prices.
    private const int Intervals = 256;

    private readonly double[] _prices;
    private readonly int _rowLength;

    public ShiftedPrices(ForwardBond bond, ShiftGrid first, ShiftGrid second)
    {
        (Factor, _rowLength) = (bond.Factor, second.Count);
        _prices = new double[first.Count * second.Count];
        var reach = first.Shifts[^1] + second.Shifts[^1];
        if (reach > 0)
            Interpolate(bond, first.Shifts, second.Shifts, reach);

        double[] means = [.. Enumerable.Range(0, first.Count).Select(point => second.Mean(Given(point)))];
        var toForward = bond.Forward - first.Mean(means);
        TensorPrimitives.Add(_prices, toForward, _prices);
        ConvertedMeans = [.. means.Select(mean => (mean + toForward) / Factor)];
    }

    public double Factor { get; }

    /// <summary>At each point of the first shift, the mean price over the second, divided by the conversion factor.</summary>
    public double[] ConvertedMeans { get; }

    /// <summary>The prices over the second shift, at one point of the first.</summary>
    public ReadOnlySpan<double> Given(int point) => _prices.AsSpan(point * _rowLength, _rowLength);

    private void Interpolate(ForwardBond bond, double[] firstShifts, double[] secondShifts, double reach)
    {
        var step = 2 * reach / Intervals;
        var cubics = new (double Constant, double Linear, double Square, double Cube)[Intervals];
        var left = bond.Shifted(-reach);
        for (var i = 0; i < Intervals; i++)
        {
            var right = bond.Shifted(((i + 1) * step) - reach);
            var (rise, leftSlope, rightSlope) = (right.Dirty - left.Dirty, left.Slope * step, right.Slope * step);
            cubics[i] = (left.Dirty, leftSlope, (3 * rise) - (2 * leftSlope) - rightSlope, leftSlope + rightSlope - (2 * rise));
            left = right;
        }

        var (next, perStep) = (0, 1 / step);
        foreach (var first in firstShifts)
        {
            foreach (var second in secondShifts)
            {
                var position = (first + second + reach) * perStep;
                var interval = Math.Clamp((int)position, 0, Intervals - 1);
                var (part, cubic) = (position - interval, cubics[interval]);
                _prices[next++] = cubic.Constant + (part * (cubic.Linear + (part * (cubic.Square + (part * cubic.Cube)))));
            }
        }
    }
}
