using CurveEngine.Calibration;

namespace CurveEngine.Benchmarks.Work;

/// <summary>A Svensson fit from nothing: our search of many starts, against a peer's one descent from a plain guess.</summary>
internal sealed class ColdFit(BondMarket market) : BondWorkload(market)
{
    // One descent may end in another minimum, so the check is that it finds no better one.
    public override Agreement Agreement { get; } = new("bp worse", 0.001, (ours, theirs) => Math.Max(0, ours[0] - theirs[0]));

    // With fewer, it stops on the way down.
    public override int MinDigits => 4;

    public override double? FitErrorBp => FitOpening(Market.Definition).RmseBp;

    public override TickHandler Start()
    {
        var quotes = Market.Opening.ToDictionary(tick => tick.Id, tick => tick.Quote);
        return (in tick) =>
        {
            quotes[tick.Id] = tick.Quote;
            return new[] { CurveFit.Of(Market.Definition, Market.Day, quotes).RmseBp };
        };
    }

    public override void Describe(JobWriter job)
    {
        DescribeBonds(job, "cold-fit");
        job.Word("svensson").Numbers([0.04, 0.01, -0.01, 0.01, 1 / 2.0, 1 / 10.0]).Dates([]);
    }
}
