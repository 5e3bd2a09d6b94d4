using CurveEngine.BondFutures;
using CurveEngine.Bonds;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.BondFutures;

public class TreasuryFutureTests
{
    private static TreasuryFuture Future(string code, string tradeDate = "2025-03-13") =>
        TreasuryFuture.Parse(code, Date(tradeDate));

    [Theory]
    [InlineData("ZFM5", "ZFM25", 100_000, 0.25)]
    [InlineData(" fvm5 ", "ZFM25", 100_000, 0.25)]
    [InlineData("TUU25", "ZTU25", 200_000, 0.125)]
    [InlineData("3YRZ2025", "Z3NZ25", 200_000, 0.125)]
    [InlineData("TYH6", "ZNH26", 100_000, 0.5)]
    [InlineData("UXYH5", "TNH25", 100_000, 0.5)]
    [InlineData("TWEM5", "TWEM25", 100_000, 1)]
    [InlineData("USU98", "ZBU98", 100_000, 1)]
    [InlineData("ULM5", "UBM25", 100_000, 1)]
    [InlineData("WNZ4", "UBZ34", 100_000, 1)]
    public void A_root_and_its_aliases_name_one_contract(string text, string code, double face, double tick)
    {
        Assert.True(TreasuryFuture.IsCode(text));
        Assert.Equal((code, face, tick), (Future(text).Code, Future(text).Face, Future(text).Tick32nds));
    }

    [Theory]
    [InlineData("SR3H5")]
    [InlineData("TBM98")]
    [InlineData("ZN")]
    [InlineData("")]
    public void Other_codes_are_not_Treasury_futures(string text)
    {
        Assert.False(TreasuryFuture.IsCode(text));
        Assert.Contains($"'{text}'", Assert.Throws<InputException>(() => Future(text)).Message);
    }

    [Fact]
    public void A_serial_month_or_another_market_is_refused()
    {
        Assert.Contains("H, M, U or Z", Assert.Throws<InputException>(() => Future("ZNK5")).Message);
        var error = Assert.Throws<InputException>(() => TreasuryFuture.Parse("ZNM5", Date("2025-03-13"), Market.UkGilt));
        Assert.Contains("uk-gilt", error.Message);
    }

    [Theory]
    [InlineData("ZNM5", "2025-06-30", "ZNM25")]
    [InlineData("ZNM5", "2025-07-01", "ZNM35")]
    [InlineData("ZFZ9", "2020-01-02", "ZFZ19")]
    public void One_digit_names_a_contract_until_its_last_delivery(string text, string tradeDate, string code) =>
        Assert.Equal(code, Future(text, tradeDate).Code);

    [Theory]
    [InlineData("114-26", 114.8125)]
    [InlineData("111-205", 111.640625)]
    [InlineData("106-232", 106.7265625)]
    [InlineData("106-237", 106.7421875)]
    public void Futures_quotes_are_read_in_32nds(string text, double price) =>
        Assert.Equal(price, ThirtySeconds.ParseFutures(text));

    [Theory]
    [InlineData("ZBU98", 8.5, "2020-11-15", 1.0514)]
    [InlineData("ZBU98", 8.5, "2021-08-15", 1.0518)]
    [InlineData("ZBU98", 8, "2020-12-15", 0.9998)]
    [InlineData("ZBU98", 12.5, "2018-09-01", 1.4453)]
    [InlineData("ZBU98", 8.625, "2021-09-01", 1.0653)]
    [InlineData("ZTM25", 4.5, "2027-04-15", 0.9742)]
    [InlineData("Z3NM25", 1.25, "2028-04-30", 0.8779)]
    [InlineData("ZFM25", 3.625, "2029-08-31", 0.9135)]
    [InlineData("ZNM25", 4.375, "2032-01-31", 0.9136)]
    [InlineData("TNM25", 4.625, "2035-02-15", 0.9015)]
    [InlineData("TWEM25", 4.625, "2044-11-15", 0.8442)]
    [InlineData("ZBM25", 4.75, "2041-02-15", 0.8750)]
    [InlineData("UBM25", 4.5, "2054-11-15", 0.7943)]
    [InlineData("ZBZ99", 8, "2019-12-15", 1)]
    [InlineData("ZBH00", 6, "2020-03-15", 1)]
    public void Conversion_factors_match_the_worked_examples(string code, double couponPct, string maturity, double factor) =>
        Assert.Equal(factor, Future(code).ConversionFactor(couponPct, Date(maturity)));

    [Theory]
    [InlineData("ZBU98", 95.59375, 1.0514, 2.85, 103_357.27)]
    [InlineData("ZBM25", 100.03125, 0.9, 0, 90_028.13)]
    [InlineData("ZTM25", 103, 0.9742, 1, 202_685.20)]
    public void An_invoice_is_rounded_to_the_cent_with_halves_up(
        string code, double price, double factor, double accrued, double invoice) =>
        Assert.Equal(invoice, Future(code).Invoice(price, factor, accrued));

    [Theory]
    [InlineData("ZNM25", "2025-05-29", "2025-06-02", "2025-06-18", "2025-06-26", "2025-06-30")]
    [InlineData("ZFM25", "2025-05-29", "2025-06-02", "2025-06-30", "2025-07-01", "2025-07-03")]
    [InlineData("ZTZ25", "2025-11-26", "2025-12-01", "2025-12-31", "2026-01-02", "2026-01-06")]
    public void The_delivery_calendar_skips_holidays(string code, params string[] dates)
    {
        var future = Future(code);
        DateOnly[] actual =
        [
            future.FirstPositionDay, future.FirstDeliveryDay, future.LastTradingDay, future.LastPositionDay,
            future.LastDeliveryDay,
        ];
        Assert.Equal(dates.Select(Date), actual);
    }

    [Fact]
    public void An_added_holiday_moves_the_calendar()
    {
        var market = Market.UsTreasury.WithHolidays([Date("2025-06-30")]);
        Assert.Equal(Date("2025-06-27"), TreasuryFuture.Parse("ZNM5", Date("2025-03-13"), market).LastDeliveryDay);
    }
}
