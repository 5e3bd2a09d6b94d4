using CurveEngine.Curves.Forms;
using CurveEngine.Markets;
using CurveEngine.Pricing;
using CurveEngine.Rates;

namespace CurveEngine.Curves;

public sealed partial class DiscountCurve
{
    /// <summary>A curve through given discount factors, at rising times after its date.</summary>
    public static DiscountCurve FromDiscountFactors(
        Market market,
        TradingDay day,
        IEnumerable<(double Years, double DiscountFactor)> nodes,
        Interpolation interpolation = Interpolation.LogLinear)
    {
        var given = nodes.ToArray();
        if (given.Length == 0)
            throw new InputException("a curve needs at least one discount factor");
        for (var k = 0; k < given.Length; k++)
        {
            if (!(Checked(given[k].Years) > (k == 0 ? 0 : given[k - 1].Years)))
                throw new InputException($"time {given[k].Years} is not positive and after the one before it");
        }

        double[] logs =
            [.. given.Select(node => Math.Log(Require.Positive(node.DiscountFactor, $"at {node.Years} years, discount factor")))];
        var form = NodeForm.Of(interpolation, [.. given.Select(node => node.Years)]);
        return new(new PricingDay(market, day), form, logs, given[^1].Years)
        {
            FirstYears = FirstCoveredYears(0, given[0].Years),
        };
    }

    /// <summary>A curve through given zero rates, at rising times after its date.</summary>
    public static DiscountCurve FromZeroRates(
        Market market,
        TradingDay day,
        IEnumerable<(double Years, InterestRate Rate)> nodes,
        Interpolation interpolation = Interpolation.LogLinear) =>
        FromDiscountFactors(market, day, nodes.Select(node => (node.Years, 1 / node.Rate.Growth(node.Years))), interpolation);

    /// <summary>A Nelson-Siegel curve of continuous rates: level, slope, hump, and the hump's decay time.</summary>
    public static DiscountCurve NelsonSiegel(
        Market market, TradingDay day, double b0Pct, double b1Pct, double b2Pct, double thetaYears) =>
        Parametric(new PricingDay(market, day), SvenssonForm.NelsonSiegel(), [b0Pct, b1Pct, b2Pct, thetaYears]);

    /// <summary>A Svensson curve: Nelson-Siegel with a second hump.</summary>
    public static DiscountCurve Svensson(
        Market market, TradingDay day, double b0Pct, double b1Pct, double b2Pct, double b3Pct,
        double thetaYears, double nuYears) =>
        Parametric(new PricingDay(market, day), SvenssonForm.Svensson(), [b0Pct, b1Pct, b2Pct, b3Pct, thetaYears, nuYears]);

    private static DiscountCurve Parametric(PricingDay day, CurveForm form, double[] parameters)
    {
        foreach (var (parameter, value) in form.Parameters.Zip(parameters))
            _ = parameter.DecayTrials is null ? Require.Finite(value, parameter.Name) : Require.Positive(value, parameter.Name);
        return new DiscountCurve(day, form, parameters, MaxYears);
    }
}
