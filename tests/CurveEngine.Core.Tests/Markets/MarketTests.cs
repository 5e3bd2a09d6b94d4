using CurveEngine.Dates;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Markets;

public class MarketTests
{
    [Theory]
    [InlineData("us-treasury", "2024-02-07", "2024-02-08")]
    [InlineData("us-treasury", "2024-02-16", "2024-02-20")]
    [InlineData("uk-gilt", "2025-08-22", "2025-08-26")]
    [InlineData("de-bund", "2025-04-16", "2025-04-22")]
    [InlineData("de-bund", "2027-10-07", "2027-10-11")]
    [InlineData("de-bund", "2027-10-11", "2027-10-12")]
    [InlineData("de-bund", "2027-10-12", "2027-10-13")]
    [InlineData("usd-sofr", "2025-04-10", "2025-04-14")]
    [InlineData("usd-libor", "2019-10-11", "2019-10-15")] // A US holiday on the way does not delay spot.
    [InlineData("usd-libor", "2023-02-23", "2023-02-27")]
    public void Trade_and_settlement_dates_follow_from_each_other(string name, string traded, string settled)
    {
        Assert.Equal(Date(settled), TradingDay.Traded(Date(traded)).SettlementDate(Market.Parse(name)));
        Assert.Equal(Date(traded), TradingDay.Settled(Date(settled)).TradeDate(Market.Parse(name)));
    }

    [Fact]
    public void LIBOR_spot_does_not_fall_on_a_US_holiday() =>
        Assert.Equal(Date("2019-10-15"), Market.UsdLibor.SettlementDate(Date("2019-10-10")));

    [Theory]
    [InlineData("2019-10-15", "3M", "2020-01-15")]
    [InlineData("2023-02-27", "3M", "2023-05-30")]
    [InlineData("2023-02-27", "6M", "2023-08-29")]
    [InlineData("2023-05-30", "3M", "2023-08-30")]
    public void LIBOR_terms_end_when_both_cities_are_open(string start, string tenor, string end) =>
        Assert.Equal(Date(end), Market.UsdLibor.Calendar.Advance(Date(start), Tenor.Parse(tenor)));

    [Fact]
    public void A_SOFR_curve_starts_on_the_trade_date_and_others_on_settlement()
    {
        var day = TradingDay.Traded(Date("2025-04-10"));
        Assert.Equal(Date("2025-04-10"), day.CurveDate(Market.UsdSofr));
        Assert.Equal(Date("2025-04-14"), day.CurveDate(Market.UsdLibor));
    }

    [Fact]
    public void An_added_holiday_delays_settlement_in_the_copy_alone()
    {
        Assert.Equal(Date("2024-02-09"), Market.UsTreasury.WithHolidays([Date("2024-02-08")]).SettlementDate(Date("2024-02-07")));
        Assert.Equal(Date("2024-02-08"), Market.UsTreasury.SettlementDate(Date("2024-02-07")));
    }

    [Fact]
    public void An_unknown_market_is_refused_with_the_known_ones() =>
        Assert.Contains("uk-gilt", Assert.Throws<InputException>(() => Market.Parse("gilts")).Message);

    [Fact]
    public void Dates_out_of_order_or_range_are_refused()
    {
        Assert.Throws<InputException>(() => TradingDay.Traded(Date("2024-02-08"), Date("2024-02-07")));
        Assert.Throws<InputException>(() => Market.UsTreasury.SettlementDate(DateOnly.MaxValue));
    }
}
