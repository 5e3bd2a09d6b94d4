using QLNet;

namespace CurveEngine.Benchmarks.Peers;

/// <summary>A portfolio's value in QLNet, and its delta to each quote by one bump and one warm bootstrap.</summary>
internal sealed class QLNetRisk : QLNetStrip
{
    // Small enough for a one-sided difference, which halves the work.
    private const double BumpBp = 0.01;

    private readonly List<List<CashFlow>> _bonds;

    public QLNetRisk(JobReader job, double accuracy)
        : base(job, accuracy) => _bonds = job.List(job.CashFlows);

    protected override void Read(List<double> results)
    {
        var unbumped = Value();
        results.Add(unbumped);
        foreach (var (quote, perBp) in Quotes)
        {
            var level = quote.value();
            quote.setValue(level + (BumpBp * perBp));
            results.Add((Value() - unbumped) / BumpBp);
            quote.setValue(level);
        }
    }

    private double Value()
    {
        var date = Curve.referenceDate();
        return _bonds.Sum(flows => CashFlows.npv(flows, Curve, false, date, date));
    }
}
