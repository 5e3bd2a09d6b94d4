using CurveEngine.Calibration;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A least-squares fit of bonds, with the same cash flows and weights on both sides.</summary>
internal abstract class BondWorkload(BondMarket market) : SharedWorkload
{
    public override Tick[] Ticks => market.Ticks;

    protected BondMarket Market => market;

    public override PeerTick ForPeer(Tick tick)
    {
        var measures = market.Bonds[tick.Index].Measure(tick.Quote);
        return new(tick.Index, measures.Dirty, 1 / measures.Dv01);
    }

    protected CurveFit FitOpening(CurveDefinition definition) =>
        CurveFit.Of(definition, market.Day, market.Opening.ToDictionary(tick => tick.Id, tick => tick.Quote));

    protected void DescribeBonds(JobWriter job, string kind) =>
        job.Date(market.Settle).Word(kind).Date(market.Settle).List(market.Opening, tick =>
        {
            var (_, dirty, weight) = ForPeer(tick);
            job.Number(dirty).Number(weight).CashFlows(market.Bonds[tick.Index].CashFlows);
        });
}
