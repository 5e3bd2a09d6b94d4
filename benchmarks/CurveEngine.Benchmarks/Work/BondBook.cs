using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Risk;

namespace CurveEngine.Benchmarks.Work;

/// <summary>Made-up long and short positions in bonds of up to 30 years.</summary>
internal sealed class BondBook
{
    private const int MaxMonths = 359;

    public BondBook(int positionCount, DateOnly tradeDate)
    {
        var random = new Random(positionCount);
        (Instrument, double) Bond(int k) => (
            BondMarket.RandomBond($"B{k}", tradeDate.AddMonths(random.Next(1, MaxMonths)), random),
            1e5 * random.Next(1, 100) * (random.Next(4) == 0 ? -1 : 1));
        Bonds = [.. Enumerable.Range(0, positionCount).Select(Bond)];
    }

    public (Instrument Terms, double Face)[] Bonds { get; }

    /// <summary>Values the book on a calibrator's curve. The function refits, and gives the value and then every delta.</summary>
    public Func<double[]> PricedOn(CurveCalibrator calibrator, string curve)
    {
        Position[] positions = [.. Bonds.Select(bond => new Position(bond.Terms.Id, bond.Face) { Terms = bond.Terms })];
        var pricer = new PortfolioPricer(new PortfolioDefinition("book", positions) { DefaultCurve = curve }, calibrator);
        pricer.Update();
        if (!pricer.IsComplete)
            throw new InvalidOperationException("some of the book's bonds were not priced");

        var results = new double[1 + pricer.Quotes.Count];
        return () =>
        {
            pricer.Update();
            results[0] = pricer.Pv;
            pricer.QuoteDeltasPerBp.CopyTo(results.AsSpan(1));
            return results;
        };
    }
}
