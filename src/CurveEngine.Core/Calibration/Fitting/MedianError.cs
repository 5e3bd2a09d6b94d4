using System.Numerics;
using MathNet.Numerics.Statistics;

namespace CurveEngine.Fitting;

/// <summary>Compares sizes with the median size of a fit's errors, in linear time however many are asked about.</summary>
internal sealed class MedianError(FitObjective objective)
{
    // Counting answers one question, and finding the median costs about as much as this many counts.
    private const int MaxCounts = 32;

    private readonly double[] _sizesBp = new double[objective.Count];
    private long _version = -1;
    private int _questions;
    private double _medianBp;

    /// <summary>Whether more than half of the errors are smaller than that.</summary>
    public bool HasMedianBelow(double sizeBp)
    {
        if (_version != objective.ErrorsVersion)
            (_version, _questions) = (objective.ErrorsVersion, 0);
        if (_questions < MaxCounts)
        {
            _questions++;
            return 2 * CountBelow(sizeBp) > objective.Count;
        }

        if (_questions == MaxCounts)
            (_questions, _medianBp) = (MaxCounts + 1, MedianBp());
        return _medianBp < sizeBp;
    }

    private long CountBelow(double sizeBp)
    {
        var errors = objective.ErrorsBp;
        var (counts, rest, row) = (Vector<long>.Zero, 0, 0);
        for (; row + Vector<double>.Count <= errors.Length; row += Vector<double>.Count)
            counts -= Vector.LessThan(Vector.Abs(new Vector<double>(errors[row..])), new Vector<double>(sizeBp));
        foreach (var error in errors[row..])
            rest += Math.Abs(error) < sizeBp ? 1 : 0;
        return Vector.Sum(counts) + rest;
    }

    private double MedianBp()
    {
        var errors = objective.ErrorsBp;
        for (var row = 0; row < errors.Length; row++)
            _sizesBp[row] = double.IsNaN(errors[row]) ? double.PositiveInfinity : Math.Abs(errors[row]);
        return ArrayStatistics.OrderStatisticInplace(_sizesBp, (errors.Length / 2) + 1);
    }
}
