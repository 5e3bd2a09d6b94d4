using System.Numerics.Tensors;
using Google.OrTools.LinearSolver;

namespace CurveEngine.Arbitrage.Programmes;

/// <summary>Searches the portfolios, within the quoted sizes, that never pay out.</summary>
internal sealed class PortfolioProgramme : IDisposable
{
    private readonly LinearProgramme _programme = new();
    private readonly QuotedMarket _market;
    private readonly bool _carry;
    private readonly (Variable Variable, int Bond, double Units)[] _sides;
    private readonly List<(Variable Variable, double Weight)> _today = [];
    private readonly List<(Variable Variable, double Weight)> _later = [];
    private readonly Constraint[] _dates;

    // The solver's tolerances are absolute, so it works in lots of 100 face, and in cash such that a typical size is one lot.
    private readonly double _cashUnit;

    public PortfolioProgramme(QuotedMarket market, bool carry)
    {
        (_market, _carry) = (market, carry);
        var payoffs = market.Payoffs;
        double[] lots =
            [.. market.Prices.Select((price, bond) => price.Size * market.FaceOf(bond) / 100).Where(size => size > 0)];
        _cashUnit = lots.Length == 0 ? 1 : Math.Sqrt(lots.Min()) * Math.Sqrt(lots.Max());

        var dates = payoffs.Times.Select(_ => new List<(Variable, double)>()).ToArray();
        List<(Variable, int, double)> sides = [];
        foreach (var (bond, quote) in market.Prices.Index())
        {
            var lot = 100 / market.FaceOf(bond);
            foreach (var (units, price) in new[] { (lot, quote.Ceiling), (-lot, quote.Floor) })
            {
                if (double.IsInfinity(price))
                    continue;
                var side = _programme.AddVariable(quote.Size / lot / _cashUnit);
                sides.Add((side, bond, units * _cashUnit));
                _today.Add((side, -units * price));
                _later.Add((side, units * TensorPrimitives.Sum(payoffs.Row(bond))));
                for (var column = 0; column < dates.Length; column++)
                {
                    if (payoffs[bond, column] != 0)
                        dates[column].Add((side, units * payoffs[bond, column]));
                }
            }
        }

        for (var column = 0; carry && column < dates.Length; column++)
        {
            var kept = _programme.AddVariable();
            (column == 0 ? _today : dates[column - 1]).Add((kept, -1));
            dates[column].Add((kept, 1));
            if (column == 0)
                _later.Add((kept, 1));
        }

        _sides = [.. sides];
        _dates = [.. dates.Select(terms => _programme.AddConstraint(0, double.PositiveInfinity, terms))];
    }

    /// <summary>The portfolio that pays the most today, and the discount factors that prove that none pays more.</summary>
    public (Portfolio Portfolio, double[] Factors) MaximiseCashToday() =>
        (Best(_today), [.. _dates.Select(date => Math.Max(0, -date.DualValue()))]);

    /// <summary>The portfolio that pays the most later, and costs nothing today.</summary>
    public Portfolio MaximiseCashLater()
    {
        _programme.AddConstraint(0, double.PositiveInfinity, _today);
        return Best(_later);
    }

    public void Dispose() => _programme.Dispose();

    private Portfolio Best(IEnumerable<(Variable, double)> objective)
    {
        if (double.IsInfinity(_programme.Maximise(objective)))
            throw new SolverException("it found no limit to the gain, though sizes are finite");

        var units = new double[_market.Prices.Count];
        foreach (var (variable, bond, unitsEach) in _sides)
            units[bond] += Math.Max(0, variable.SolutionValue()) * unitsEach;
        foreach (var (bond, quote) in _market.Prices.Index())
        {
            var isRounding = Math.Abs(units[bond]) * _market.FaceOf(bond) < 1e-12 * _cashUnit;
            units[bond] = isRounding ? 0 : Math.Clamp(units[bond], -quote.Size, quote.Size);
        }

        return new Portfolio(_market, units, _carry);
    }
}
