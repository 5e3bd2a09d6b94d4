using static CurveEngine.Tests.TestFiles;

namespace CurveEngine.Cli.Tests;

/// <summary>The commands that calibrate nothing: <c>curve</c>, <c>rate</c> and <c>yield</c>.</summary>
public class CalculatorCommandTests
{
    /// <summary>365, 1,825 and 3,650 days on.</summary>
    private const string WholeYears = "--settle 2025-01-06 --at 2026-01-06,2030-01-05,2035-01-04";

    [Theory]
    [InlineData("5,-3,2,2", new[] { 3.000000, 4.468664, 4.787872 }, new[] { 3.786939, 5.164170, 5.047166 })]
    [InlineData("5,-3,2,-1,2,8", new[] { 2.942472, 4.260344, 4.503580 }, new[] { 3.676627, 4.829632, 4.689035 })]
    public void Parameters_give_their_published_curve(string parameters, double[] zerosPct, double[] forwardsPct)
    {
        var curve = Run.Json($"curve --parameters {parameters} {WholeYears}");
        curve.AssertColumn("points", "zero_pct", zerosPct);
        curve.AssertColumn("points", "forward_pct", forwardsPct);
    }

    [Fact]
    public void Zero_rates_are_read_in_their_compounding_and_value_cash_flows()
    {
        using TempFile zeros = new("years,zero rate\n2,6.03\n0,5.5\n1,5.85\n"), flows = new("date,amount\n2027-01-06,100\n");
        var curve = Run.Json(
            "curve {} --settle 2025-01-06 --zero-compounding annual --compounding annual --forward 1Y:2Y --value {}",
            zeros, flows);
        curve.AssertColumn("forwards", "zero_pct", [6.2103], 1e-4);
        Assert.Equal(100 / 1.0603 / 1.0603, curve.Number("value"), 1e-10);
    }

    [Fact]
    public void The_pillars_that_fit_prints_give_the_same_curve()
    {
        const string Day = "--market usd-libor --date 1998-05-28";
        var quotes = Sample("eurodollar-1998-05-28.csv");
        using var saved = new TempFile(Run.Of($"fit {{}} {Day} --at pillars --format csv", quotes).Out);
        var expected = Run.Json($"fit {{}} {Day}", quotes).Rows("points").Select(point => point.Number("par_pct"));
        Run.Json($"curve {{}} {Day}", saved).AssertColumn("points", "par_pct", [.. expected], 1e-10);
    }

    [Theory]
    [InlineData("tenor,df\n1Y,98.5\n", "line 2: discount_factor 98.5 is not a price of 1")]
    [InlineData("tenor,df\n1Y,0.98\n12M,0.97\n", "line 3: duplicate point")]
    [InlineData("date,df\n2024-01-01,0.98\n", "line 2: the point is before the curve's date")]
    [InlineData("tenor,df\n1Y,\n", "line 2: discount_factor is missing")]
    [InlineData("tenor,price\n1Y,98\n", "no header was found")]
    public void A_bad_point_fails_the_curve(string content, string message)
    {
        using var file = new TempFile(content);
        Run.Of("curve {} --settle 2025-01-06", file).AssertFails(2, message);
    }

    [Fact]
    public void A_rate_keeps_its_growth_in_every_compounding()
    {
        var rate = Run.Json("rate 12 --compounding semiannual");
        Assert.Equal(1.1236, rate.Number("growth"), 1e-12);
        rate.AssertColumn("rates", "rate_pct", [11.653782, 12.36, 12.36, 12, 11.883, 11.825206, 11.711], 1e-3);
        Assert.Equal(0.995, Run.Json("rate -0.5 --compounding annual").Number("growth"), 1e-12);
    }

    [Theory]
    [InlineData("0.5=5,1=105", "semiannual", 8.932518)]
    [InlineData("0.5=5,1=105", "continuous", 8.738791)]
    [InlineData("0.5=0.25,1=100.25", "semiannual", -0.496279)]
    public void Flows_have_their_published_yield_and_it_gives_the_price_back(string flows, string compounding, double yieldPct)
    {
        Assert.Equal(yieldPct, Run.Json($"yield {flows} --compounding {compounding} --price 101").Number("yield_pct"), 1e-6);
        Assert.Equal(101, Run.Json($"yield {flows} --compounding {compounding} --yield {yieldPct}").Number("price"), 1e-5);
    }

    [Theory]
    [InlineData("curve --settle 2025-01-06", "give either FILE or --parameters")]
    [InlineData("curve --parameters 5,1,2,2", "needs --date or --settle")]
    [InlineData("curve --parameters 5,1,2 --settle 2025-01-06", "four numbers")]
    [InlineData("curve --parameters 5,1,2,0 --settle 2025-01-06", "theta_years")]
    [InlineData("rate 12", "--compounding")]
    [InlineData("rate -300 --compounding annual", "out of range")]
    [InlineData("yield 1=105", "give either --price or --yield")]
    [InlineData("yield 1=5,105 --price 100", "'105' is not YEARS=AMOUNT")]
    public void Bad_usage_exits_2(string line, string message) => Run.Of(line).AssertFails(2, message);
}
