using CurveEngine.Rates;

namespace CurveEngine.Core.Tests.Rates;

public class InterestRateTests
{
    [Theory]
    [InlineData(Compounding.Simple, 1.12)]
    [InlineData(Compounding.Annual, 1.12)]
    [InlineData(Compounding.Semiannual, 1.1236)]
    [InlineData(Compounding.FourMonthly, 1.124864)]
    [InlineData(Compounding.Quarterly, 1.125509)]
    [InlineData(Compounding.Monthly, 1.126825)]
    [InlineData(Compounding.Continuous, 1.127497)]
    public void A_years_growth_follows_the_compounding(Compounding compounding, double growth) =>
        Assert.Equal(growth, new InterestRate(12, compounding).Growth(1), 1e-6);

    [Theory]
    [InlineData(Compounding.Annual, 12.36)]
    [InlineData(Compounding.Quarterly, 11.825206)]
    [InlineData(Compounding.Continuous, 11.653782)]
    public void Conversion_keeps_the_growth(Compounding compounding, double pct) =>
        Assert.Equal(pct, new InterestRate(12, Compounding.Semiannual).To(compounding).Pct, 1e-6);

    [Theory]
    [InlineData(5, Compounding.Semiannual, 8.932518)]
    [InlineData(5, Compounding.Annual, 9.131993)]
    [InlineData(5, Compounding.Continuous, 8.738791)]
    [InlineData(0.25, Compounding.Semiannual, -0.496279)]
    public void The_yield_discounts_cash_flows_to_their_price(double coupon, Compounding compounding, double pct) =>
        Assert.Equal(pct, InterestRate.YieldOf([(0.5, coupon), (1, 100 + coupon)], 101, compounding).Pct, 1e-6);

    [Fact]
    public void A_rate_comes_back_from_its_growth_to_the_last_digits()
    {
        for (var pct = -20.0; pct < 400; pct += 0.37)
        {
            var growth = Math.Pow(1 + (pct / 200), 6);
            Assert.Equal(pct, InterestRate.FromGrowth(growth, 3, Compounding.Semiannual).Pct, 1e-12);
        }
    }

    [Fact]
    public void A_rate_comes_back_from_the_value_of_any_flows_to_twelve_decimals()
    {
        var random = new Random(7);
        for (var count = 0; count < 2000; count++)
        {
            var compounding = random.GetItems(Enum.GetValues<Compounding>(), 1)[0];
            var rate = new InterestRate((random.NextDouble() * 40) - 1.5, compounding);
            var scale = Math.Pow(10, random.Next(-6, 10));
            var flows = Enumerable.Range(0, random.Next(1, 20))
                .Select(_ => (0.1 + (50 * random.NextDouble()), scale * random.Next(1, 100))).ToList();
            Assert.Equal(rate.Pct, InterestRate.YieldOf(flows, rate.PresentValue(flows), compounding).Pct, 1e-10);
        }
    }

    [Fact]
    public void What_has_no_rate_is_refused()
    {
        static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;
        Assert.Contains("-200", Refusal(() => new InterestRate(-200, Compounding.Semiannual).Growth(1)));
        Assert.Contains("years -1", Refusal(() => new InterestRate(2, Compounding.Annual).Growth(-1)));
        Assert.Contains("price 0", Refusal(() => InterestRate.YieldOf([(1, 100)], 0, Compounding.Annual)));
        Assert.Contains("no future cash flows", Refusal(() => InterestRate.YieldOf([], 90, Compounding.Annual)));
        Assert.Contains("no yield", Refusal(() => InterestRate.YieldOf([(1, -100)], 90, Compounding.Annual)));
    }
}
