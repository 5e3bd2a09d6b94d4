using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Core.Tests.Instruments;

public class InstrumentTests
{
    private static readonly Instrument Bond = Instrument.Bond("X", 4.25, Date("2054-02-15"));
    private static readonly Instrument Ois = new("X", InstrumentType.Ois) { Maturity = Tenor.FromYears(10) };

    [Fact]
    public void An_id_is_made_from_the_terms()
    {
        var fra = new Instrument("", InstrumentType.Fra) { Start = Tenor.FromMonths(9), Maturity = Tenor.FromYears(1) };
        Assert.Equal(["T-4.25-2054-02-15", "OIS-10Y", "FRA-9x12"], new[] { Bond, Ois, fra }.Select(terms => terms.IdFromTerms()));
    }

    [Fact]
    public void Bad_terms_are_refused_by_field()
    {
        static string Refusal(Instrument terms) => Assert.Throws<InputException>(terms.Validated).Message;
        Assert.StartsWith("id", Refusal(Bond with { Id = " " }));
        Assert.StartsWith("maturity", Refusal(Bond with { Maturity = null }));
        Assert.StartsWith("coupon", Refusal(Bond with { CouponPct = double.NaN }));
        Assert.StartsWith("coupon", Refusal(Bond with { Type = InstrumentType.Bill }));
        Assert.StartsWith("frequency", Refusal(Bond with { Frequency = 5 }));
        Assert.StartsWith("dated", Refusal(Bond with { Dated = DateOnly.MinValue }));
    }

    [Theory]
    [InlineData(100.0, 99.0, 103.0, 100.0, 99.0, 103.0)]
    [InlineData(null, 99.0, 103.0, 101.0, 99.0, 103.0)]
    [InlineData(100.0, null, null, 100.0, 100.0, 100.0)]
    [InlineData(100.0, 99.0, null, 100.0, 99.0, null)]
    [InlineData(null, null, 103.0, 103.0, null, 103.0)]
    public void A_missing_side_is_not_made_up(
        double? value, double? bid, double? ask, double? onMid, double? onBid, double? onAsk)
    {
        var quote = new Quote(QuoteKind.Price, value, bid, ask);
        Assert.Equal((onMid, onBid, onAsk), (quote.On(QuoteSide.Mid), quote.On(QuoteSide.Bid), quote.On(QuoteSide.Ask)));
    }

    [Theory]
    [InlineData(false, QuoteKind.Price, 100, 99)]
    [InlineData(false, QuoteKind.Yield, 4.0, 4.1)]
    [InlineData(true, QuoteKind.Rate, 4.1, 4.0)]
    public void Which_way_a_quote_is_crossed_depends_on_its_unit(bool isSwap, QuoteKind kind, double bid, double ask)
    {
        var terms = isSwap ? Ois : Bond;
        new Quote(kind, null, Bid: ask, Ask: bid).Validate(terms);
        Assert.Contains("crossed", Assert.Throws<InputException>(() => new Quote(kind, null, bid, ask).Validate(terms)).Message);
    }

    [Fact]
    public void Each_type_has_its_row_of_the_product_table_in_order() =>
        Assert.Equal(Enum.GetValues<InstrumentType>(), ProductTable.All.Select(product => product.Type));
}
