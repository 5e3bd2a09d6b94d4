using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class UnitTests
{
    private const string FractionCoupons = "coupon,maturity,price\n0.04125,2Y,99\n0.045,5Y,98\n0.05,7Y,97\n";
    private const string FractionSwaps = "type,maturity,rate\nswap,2Y,0.0412\nswap,5Y,0.0405\nswap,10Y,0.0398\n";

    private static readonly string Dotted =
        "coupon,maturity,price\n" + string.Concat(Enumerable.Range(1, 12).Select(n => $"4,{n}Y,{90 + n}.{2 * n:00}2\n"));

    [Theory]
    [InlineData(FractionCoupons, "coupon")]
    [InlineData(FractionSwaps, "rate")]
    public void A_column_that_can_only_be_fractions_is_refused_with_the_flag(string text, string field)
    {
        var message = FaultOf(() => Quotes(text));
        Assert.Contains($"{field} looks like fractions", message);
        Assert.Contains("--rate-unit fraction", message);
    }

    [Theory]
    [InlineData(RateUnit.Fraction, 4.125, 4.12)]
    [InlineData(RateUnit.Percent, 0.04125, 0.0412)]
    public void The_flag_settles_the_unit(RateUnit unit, double couponPct, double ratePct)
    {
        Assert.Equal(couponPct, Quotes(FractionCoupons, new() { RateUnit = unit }).Rows[0].Instrument.CouponPct);
        Assert.Equal(Quote.Rate(ratePct), Quotes(FractionSwaps, new() { RateUnit = unit }).Rows[0].Quote);
    }

    [Fact]
    public void The_fraction_flag_leaves_a_percent_column_and_a_percent_sign_alone()
    {
        var table = Quotes("coupon,maturity,yield\n4.25,2Y,0.04\n0.125,3Y,0.5%\n", new() { RateUnit = RateUnit.Fraction });
        Assert.Equal(
            [(4.25, 4.0), (0.125, 0.5)], table.Rows.Select(row => (row.Instrument.CouponPct ?? 0, row.Quote?.Value ?? 0)));
        Assert.Contains("coupon is read as percent", Assert.Single(table.Warnings));
    }

    [Fact]
    public void The_bill_rates_of_2021_load_with_a_warning()
    {
        var table = Quotes("type,maturity,rate\nbill,1M,0.03\nbill,3M,0.04\nbill,6M,0.05\nbill,1Y,0.07\n");
        Assert.Equal(Quote.Rate(0.03), table.Rows[0].Quote);
        Assert.Contains("--rate-unit", Assert.Single(table.Warnings));
    }

    [Fact]
    public void The_smallest_real_coupons_load_in_silence()
    {
        var table = Quotes("coupon,maturity,price\n0.125,2Y,99\n0.10,3Y,90\n");
        Assert.Equal([0.125, 0.1], table.Rows.Select(row => row.Instrument.CouponPct));
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_column_of_dotted_32nds_is_refused_until_the_flag_settles_it()
    {
        Assert.Contains("--price-format 32nds", FaultOf(() => Quotes(Dotted)));
        Assert.Equal(
            Quote.Price(91 + (2.25 / 32)), Quotes(Dotted, new() { PriceFormat = PriceFormat.ThirtySeconds }).Rows[0].Quote);
        Assert.Equal(Quote.Price(91.022), Quotes(Dotted, new() { PriceFormat = PriceFormat.Decimals }).Rows[0].Quote);
    }

    [Fact]
    public void Under_the_32nds_flag_bills_and_rate_futures_stay_decimal()
    {
        var table = Quotes(
            "id,type,maturity,price\nB,bill,3M,99.25\nEDH5,future,,95.25\nZNH5,future,,110.165\n",
            new() { PriceFormat = PriceFormat.ThirtySeconds });
        Assert.Equal([99.25, 95.25, 110 + (16.5 / 32)], table.Rows.Select(row => row.Quote?.Value));
    }

    [Theory]
    [InlineData("Yield (bp)")]
    [InlineData("Price (dirty)")]
    public void A_header_in_another_unit_is_not_taken_for_ours(string header) =>
        Assert.Null(Quotes($"coupon,maturity,{header}\n4,2Y,101\n").Rows[0].Quote);
}
