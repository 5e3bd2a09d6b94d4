using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Markets;
using CurveEngine.Rates;
using MathNet.Numerics.Interpolation;

namespace CurveEngine.Core.Tests.Curves;

public class NodeFormTests
{
    private static readonly double[] Years = [0.25, 1, 2, 5, 7, 10, 30];

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void The_forward_is_the_slope_of_the_log_and_is_held_past_the_end(Interpolation interpolation)
    {
        var random = new Random(3);
        for (var trial = 0; trial < 100; trial++)
        {
            var ratesPct = RandomRates(random);
            var curve = Curve(ratesPct, interpolation);
            Assert.All(Years, (years, k) => Assert.Equal(ratesPct[k], curve.ZeroRate(years).Pct, 1e-12));
            Assert.Equal(curve.InstantaneousForward(30 - 1e-9).Pct, curve.InstantaneousForward(60).Pct, 1e-3);
            foreach (var time in Enumerable.Range(0, 20).Select(_ => 0.01 + (40 * Math.Pow(random.NextDouble(), 2))))
                Assert.Equal(curve.ForwardRate(time - 1e-6, time + 1e-6).Pct, curve.InstantaneousForward(time).Pct, 1e-6);
        }
    }

    [Fact]
    public void Zero_rates_match_MathNets_splines()
    {
        var ratesPct = RandomRates(new Random(5));
        double[] times = [0, .. Years], values = [ratesPct[0], .. ratesPct];
        var (linear, cubic) = (LinearSpline.Interpolate(times, values), CubicSpline.InterpolateNatural(times, values));
        foreach (var time in Enumerable.Range(1, 300).Select(k => k / 10.0))
        {
            Assert.Equal(linear.Interpolate(time), Curve(ratesPct, Interpolation.LinearZero).ZeroRate(time).Pct, 1e-11);
            Assert.Equal(cubic.Interpolate(time), Curve(ratesPct, Interpolation.CubicZero).ZeroRate(time).Pct, 1e-11);
        }
    }

    [Fact]
    public void Monotone_convex_forwards_never_fall_where_the_segments_rise()
    {
        var curve = Curve([1, 1.05, 2, 2.7, 2.9, 3.3, 4], Interpolation.MonotoneConvex);
        var forwards = Enumerable.Range(0, 3000).Select(k => curve.InstantaneousForward(k / 100.0).Pct).ToArray();
        Assert.All(forwards.Zip(forwards[1..]), pair => Assert.InRange(pair.Second - pair.First, -1e-12, 0.5));
    }

    private static double[] RandomRates(Random random) => [.. Years.Select(_ => (3 * random.NextDouble()) - 0.5)];

    private static DiscountCurve Curve(double[] ratesPct, Interpolation interpolation) => DiscountCurve.FromZeroRates(
        Market.UsTreasury,
        TradingDay.Settled(Date("2024-02-08")),
        Years.Zip(ratesPct, (years, pct) => (years, new InterestRate(pct, Compounding.Continuous))),
        interpolation);
}
