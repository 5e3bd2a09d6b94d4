using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Risk;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A tick of the strip, and then the value of a book of bonds with its delta to each of the 47 quotes.</summary>
internal sealed class PortfolioRisk(int positionCount) : MoneyMarketWorkload([MoneyMarketCurve.Strip])
{
    private const int LongestMonths = 359;

    private readonly (Instrument Terms, double Face)[] _bonds = RandomBonds(positionCount);

    /// <summary>The value and every delta, as a share of the largest delta.</summary>
    public override Agreement Agreement { get; } =
        new("of delta", 1e-4, (ours, theirs) => Agreement.LargestGap(ours, theirs) / Agreement.Largest(theirs[1..]));

    public override TickHandler Start()
    {
        var calibrator = NewCalibrator();
        Position[] positions = [.. _bonds.Select(bond => new Position(bond.Terms.Id, bond.Face) { Terms = bond.Terms })];
        var book = new PortfolioDefinition("book", positions) { DefaultCurve = Curves[0].Definition.Name };
        var pricer = new PortfolioPricer(book, calibrator);
        pricer.Update();
        if (!pricer.IsComplete)
            throw new InvalidOperationException("some of the book's bonds were not priced");

        var results = new double[1 + pricer.Quotes.Count];
        return (in tick) =>
        {
            calibrator.SetQuote(tick.Id, tick.Quote);
            pricer.Update();
            results[0] = pricer.Pv;
            pricer.QuoteDeltasPerBp.CopyTo(results.AsSpan(1));
            return results;
        };
    }

    public override void Describe(JobWriter job)
    {
        DescribeCurves(job, "risk");
        job.List(_bonds, bond =>
        {
            var per100 = new SettledBond(bond.Terms, Curves[0].Definition.Market, Curves[0].Date).CashFlows;
            job.CashFlows([.. per100.Select(flow => flow with { Amount = flow.Amount * bond.Face / 100 })]);
        });
    }

    private static (Instrument, double)[] RandomBonds(int count)
    {
        var random = new Random(count);
        (Instrument, double) Bond(int k) => (
            BondMarket.RandomBond($"B{k}", MoneyMarketCurve.TradeDate.AddMonths(random.Next(1, LongestMonths)), random),
            1e5 * random.Next(1, 100) * (random.Next(4) == 0 ? -1 : 1));
        return [.. Enumerable.Range(0, count).Select(Bond)];
    }
}
