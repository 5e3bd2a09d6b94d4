using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Bonds;

public class BillTests
{
    [Fact]
    public void The_higher_discount_rate_is_the_bid()
    {
        var (bill, quote) = (Bill("1998-05-29", 83), new Quote(QuoteKind.Rate, null, Bid: 4.94, Ask: 4.92));
        Assert.Equal(98.861056, bill.Measure(quote, QuoteSide.Bid).Clean, 1e-6);
        Assert.Equal(98.865667, bill.Measure(quote, QuoteSide.Ask).Clean, 1e-6);
        Assert.Equal(5.0456, bill.Measure(quote, QuoteSide.Ask).YieldPct, 1e-4);
    }

    [Fact]
    public void A_discount_rate_converts_to_every_other_rate()
    {
        var measures = Bill("1998-05-29", 30).Measure(Quote.Rate(4));
        Assert.Equal(99.666667, measures.Clean, 1e-6);
        Assert.NotNull(measures.Bill);
        Assert.Equal(4, measures.Bill.DiscountRatePct, 1e-10);
        Assert.Equal(4.0691, measures.Bill.SimplePct, 1e-4);
        Assert.Equal(4.0134, measures.Bill.MoneyMarketPct, 1e-4);
        Assert.Equal(4.0623, measures.Bill.ContinuousPct, 1e-4);
    }

    [Theory]
    [InlineData("1998-05-29", 363, 5.13, 94.827250, 5.4121, 1e-4)]
    [InlineData("2026-06-11", 364, 3.75, 96.208333, 3.914, 5e-4)]
    [InlineData("2025-07-10", 364, 3.925, 96.031389, 4.10202, 1e-5)]
    public void A_long_bill_compounds_once(string settle, int days, double ratePct, double price, double yieldPct, double within)
    {
        var measures = Bill(settle, days).Measure(Quote.Rate(ratePct));
        Assert.Equal(price, measures.Clean, 1e-6);
        Assert.Equal(yieldPct, measures.YieldPct, within);
    }

    [Fact]
    public void The_simple_rate_of_a_long_bill_does_not_compound() =>
        Assert.Equal(5.4850, Bill("1998-05-29", 363).Measure(Quote.Rate(5.13)).Bill?.SimplePct ?? 0, 1e-4);

    [Fact]
    public void A_basis_point_on_a_million_for_ninety_days_is_25()
    {
        var bill = Bill("1998-05-29", 90);
        Assert.Equal(992_500, 10_000 * bill.Measure(Quote.Rate(3)).Dirty, 1e-6);
        Assert.Equal(992_475, 10_000 * bill.Measure(Quote.Rate(3.01)).Dirty, 1e-6);
    }

    [Theory]
    [InlineData("2023-02-28", 365)]
    [InlineData("2023-03-01", 366)]
    [InlineData("2024-02-28", 366)]
    [InlineData("2024-02-29", 365)]
    public void The_year_has_366_days_when_a_leap_day_follows_settlement(string settle, int yearDays) =>
        Assert.Equal(100.0 / 99 * yearDays / 91, Bill(settle, 91).Measure(Quote.Price(99)).YieldPct, 1e-10);

    [Fact]
    public void A_UK_bill_yields_simple_interest_on_365_days_as_published() =>
        Assert.Equal(4.042500, Bill("2025-08-21", 18, Market.UkGilt).Measure(Quote.Price(99.801040)).YieldPct, 2e-5);

    [Fact]
    public void Yields_match_the_closed_form_at_any_term_and_sign()
    {
        var random = new Random(1);
        for (var days = 1; days <= 365; days++)
        {
            var measures = Bill("2025-03-03", days).Measure(Quote.Rate((random.NextDouble() * 20) - 3));
            var (a, b, c) = ((days / 730.0) - 0.25, days / 365.0, 1 - (100 / measures.Clean));
            var expected = days <= 183 ? -c / b : -2 * c / (b + Math.Sqrt((b * b) - (4 * a * c)));
            Assert.Equal(100 * expected, measures.YieldPct, 1e-9);
        }
    }

    [Fact]
    public void A_discount_of_more_than_the_face_is_refused() =>
        Assert.Contains("400", Assert.Throws<InputException>(() => Bill("2025-03-03", 91).Measure(Quote.Rate(400))).Message);
}
