using CurveEngine.Bonds;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bonds;

public class CallableMeasuresTests
{
    [Fact]
    public void Above_par_the_yield_to_call_is_quoted()
    {
        var measures = Twelves("2008-08-15", Quote.Price(138.375));
        Assert.Equal(6.6667, measures.ToMaturity.YieldPct, 1e-4);
        Assert.Equal(3.5093, measures.ToCall.YieldPct, 1e-4);
        Assert.Equal(measures.ToCall, measures.Quoted);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(95)]
    public void At_or_below_par_the_yield_to_maturity_is_quoted(double clean) =>
        Assert.Equal(
            Treasury(Terms(12, "2013-08-15"), "2003-08-28").Measure(Quote.Price(clean)),
            Twelves("2008-08-15", Quote.Price(clean)).Quoted);

    [Theory]
    [InlineData(138.375)]
    [InlineData(95)]
    public void The_quoted_yield_gives_the_price_back(double clean)
    {
        var yieldPct = Twelves("2008-08-15", Quote.Price(clean)).Quoted.YieldPct;
        Assert.Equal(clean, Twelves("2008-08-15", Quote.Yield(yieldPct)).Quoted.Clean, 1e-9);
    }

    [Fact]
    public void Once_the_first_call_has_passed_the_next_coupon_date_counts()
    {
        var measures = Twelves("2003-02-15", Quote.Price(103));
        Assert.Equal(Date("2004-02-15"), measures.CallDate);
        Assert.Equal(200 * ((106 / (103 + (6 * 13 / 184.0))) - 1) * 184 / 171, measures.Quoted.YieldPct, 1e-9);
    }

    [Fact]
    public void A_call_on_28_February_keeps_the_coupon_dates_of_the_bond()
    {
        var terms = Terms(6, "2030-08-28") with { CallDate = Date("2027-02-28") };
        Assert.Equal(0, CallableMeasures.Of(terms, Market.UsTreasury, Date("2025-08-28"), Quote.Price(101)).ToCall.Accrued);
    }

    [Theory]
    [InlineData(null, "call_date is missing")]
    [InlineData("2008-09-01", "not a coupon date")]
    [InlineData("2014-02-15", "not a coupon date")]
    public void A_missing_or_stray_call_date_is_refused(string? callDate, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Twelves(callDate, Quote.Price(120))).Message);

    private static CallableMeasures Twelves(string? callDate, Quote quote) => CallableMeasures.Of(
        Terms(12, "2013-08-15") with { IsCallable = true, CallDate = callDate is null ? null : Date(callDate) },
        Market.UsTreasury, Date("2003-08-28"), quote);
}
