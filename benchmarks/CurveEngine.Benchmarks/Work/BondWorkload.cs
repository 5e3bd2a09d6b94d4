using CurveEngine.Calibration;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A least-squares fit of bonds, with the same cash flows and weights on both sides.</summary>
internal abstract class BondWorkload(BondMarket market) : Workload
{
    public override Tick[] Ticks => market.Ticks;

    protected BondMarket Market => market;

    public override (double Quote, double Weight) ForQuantLib(Tick tick)
    {
        var measures = market.Bonds[tick.Index].Measure(tick.Quote);
        return (measures.Dirty, 1 / measures.Dv01);
    }

    protected CurveFit FitOpening(CurveDefinition definition) =>
        CurveFit.Of(definition, market.Day, market.Opening.ToDictionary(tick => tick.Id, tick => tick.Quote));

    protected void DescribeBonds(JobWriter job, string kind) =>
        job.Date(market.Settle).Word(kind).Date(market.Settle).List(market.Opening, tick =>
        {
            var (dirty, weight) = ForQuantLib(tick);
            job.Number(dirty).Number(weight).CashFlows(market.Bonds[tick.Index].CashFlows);
        });
}
