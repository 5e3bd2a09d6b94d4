using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Bonds;

public class YieldFormulaTests
{
    [Fact]
    public void A_yield_comes_back_from_its_price_negative_ones_too()
    {
        var random = new Random(2);
        foreach (var bond in RandomBonds(random))
        {
            var yieldPct = (random.NextDouble() * 25) - 5;
            Assert.Equal(yieldPct, bond.Measure(Quote.Price(bond.Measure(Quote.Yield(yieldPct)).Clean)).YieldPct, 1e-9);
        }
    }

    [Fact]
    public void A_price_far_from_par_comes_back_from_its_yield()
    {
        var random = new Random(3);
        foreach (var bond in RandomBonds(random).Where(bond => bond.Maturity > bond.Settle.AddDays(90)))
        {
            var clean = Math.Pow(400, random.NextDouble());
            Assert.Equal(clean, bond.Measure(Quote.Yield(bond.Measure(Quote.Price(clean)).YieldPct)).Clean, 1e-10 * clean);
        }
    }

    [Theory]
    [InlineData(1, 0.003)]
    [InlineData(7, 1)]
    [InlineData(60, 0.6)]
    [InlineData(9, 1.4)]
    public void A_price_is_the_plain_sum_of_its_discounted_amounts_at_low_and_high_yields(int count, double firstPeriods)
    {
        double[] amounts = [.. Enumerable.Repeat(2.5, count - 1), 102.5];
        var formula = new YieldFormula(amounts, periodsPerYear: 2, firstPeriods, simpleYears: 0);
        for (var yield = -0.3; yield < 0.4; yield += 0.0033)
        {
            var expected = amounts.Select((amount, k) => amount / Math.Pow(1 + (yield / 2), firstPeriods + k)).Sum();
            Assert.Equal(expected, formula.AtYield(yield).Dirty, (count + 4) * 3e-16 * expected);
        }
    }

    [Fact]
    public void Duration_and_convexity_match_finite_differences()
    {
        const double Step = 2e-5;
        var random = new Random(4);
        foreach (var bond in RandomBonds(random))
        {
            var yieldPct = (random.NextDouble() * 15) - 3;
            var at = bond.Measure(Quote.Yield(yieldPct));
            double Relative(double move) => bond.Measure(Quote.Yield(yieldPct + (100 * move))).Dirty / at.Dirty;
            Assert.Equal((Relative(-Step) - Relative(Step)) / (2 * Step), at.ModifiedDuration, 1e-6 * (1 + at.ModifiedDuration));
            Assert.Equal((Relative(-Step) + Relative(Step) - 2) / (Step * Step), at.Convexity, 1e-5 * (1 + at.Convexity));
        }
    }

    [Fact]
    public void On_a_coupon_date_a_bond_at_par_yields_its_coupon_by_every_convention()
    {
        foreach (var convention in new[] { YieldConvention.Street, YieldConvention.Compounded, YieldConvention.Treasury })
        {
            for (var months = 6; months <= 360; months += 6)
            {
                var terms = Instrument.Bond("X", 4.75, Date("2024-02-15").AddMonths(months));
                var bond = new SettledBond(terms, Market.UsTreasury, Date("2024-02-15"), convention);
                Assert.Equal(4.75, bond.Measure(Quote.Price(100)).YieldPct, 1e-10);
            }
        }
    }

    private static IEnumerable<SettledBond> RandomBonds(Random random)
    {
        for (var count = 0; count < 3000; count++)
        {
            var settle = Date("2020-01-01").AddDays(random.Next(1500));
            var maturity = settle.AddDays(1 + random.Next(count % 3 == 0 ? 400 : 18_000));
            var terms = Instrument.Bond("X", random.Next(0, 100) / 8.0, maturity) with
            {
                Frequency = random.GetItems([1, 2, 4, 12], 1)[0],
                Dated = count % 4 == 0 ? settle.AddDays(-random.Next(100)) : null,
            };
            var convention = random.GetItems(Enum.GetValues<YieldConvention>(), 1)[0];
            yield return new SettledBond(terms, count % 2 == 0 ? Market.UkGilt : Market.UsTreasury, settle, convention);
        }
    }
}
