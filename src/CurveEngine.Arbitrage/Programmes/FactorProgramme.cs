using System.Numerics.Tensors;
using Google.OrTools.LinearSolver;

namespace CurveEngine.Arbitrage.Programmes;

/// <summary>Searches the discount factors that value every bond between its bid and its ask.</summary>
internal sealed class FactorProgramme : IDisposable
{
    private readonly LinearProgramme _programme = new();
    private readonly Variable[] _factors;
    private readonly (Constraint Constraint, double Units)[] _bonds;

    /// <summary>
    /// Quotes are stretched to reach their value at the <paramref name="nearest"/> factors, as an arbitrage too small to report
    /// would otherwise leave no factors at all.
    /// </summary>
    public FactorProgramme(QuotedMarket market, bool carry, double[] nearest)
    {
        _factors = [.. nearest.Select(_ => _programme.AddVariable(carry ? 1 : double.PositiveInfinity))];
        _bonds = new (Constraint, double)[market.Prices.Count];
        foreach (var (bond, quote) in market.Prices.Index())
        {
            var lot = 100 / market.FaceOf(bond);
            var value = TensorPrimitives.Dot(market.Payoffs.Row(bond), nearest);
            var terms = _factors.Select((factor, column) => (factor, lot * market.Payoffs[bond, column]));
            var (low, high) = (Math.Min(quote.Floor, value), Math.Max(quote.Ceiling, value));
            _bonds[bond] = (_programme.AddConstraint(lot * low, lot * high, terms), lot);
        }

        for (var column = 1; carry && column < _factors.Length; column++)
            _programme.AddConstraint(0, double.PositiveInfinity, (_factors[column - 1], 1), (_factors[column], -1));
    }

    /// <summary>The factors whose smallest is as large as it can be, up to 1.</summary>
    public double[] MaximiseSmallestFactor()
    {
        var smallest = _programme.AddVariable(high: 1);
        foreach (var factor in _factors)
            _programme.AddConstraint(0, double.PositiveInfinity, (factor, 1), (smallest, -1));
        _programme.Maximise((smallest, 1));
        return [.. _factors.Select(factor => factor.SolutionValue())];
    }

    public double Lowest(double[] amounts) => 0 - Highest([.. amounts.Select(amount => -amount)]);

    public double Highest(double[] amounts)
    {
        var scale = ScaleOf(amounts);
        return scale * _programme.Maximise(_factors.Zip(amounts, (factor, amount) => (factor, amount / scale)));
    }

    /// <summary>The highest value of the amounts and, by duality, the cheapest units that pay at least them, if any do.</summary>
    public (double Value, double[]? Units) CheapestCover(double[] amounts)
    {
        var (value, scale) = (Highest(amounts), ScaleOf(amounts));
        double UnitsOf((Constraint Constraint, double Units) bond) =>
            bond.Constraint.DualValue() is var lots && Math.Abs(lots) > 1e-14 ? lots * bond.Units * scale : 0;
        return (value, double.IsInfinity(value) ? null : [.. _bonds.Select(UnitsOf)]);
    }

    public void Dispose() => _programme.Dispose();

    private static double ScaleOf(double[] amounts) =>
        Math.Abs(TensorPrimitives.MaxMagnitude(amounts)) is > 0 and var largest ? largest / 100 : 1;
}
