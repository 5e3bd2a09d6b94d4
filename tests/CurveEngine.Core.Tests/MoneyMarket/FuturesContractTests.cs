using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.MoneyMarket;

public class FuturesContractTests
{
    [Theory]
    [InlineData("TBM98", 96.81, 992_025)]
    [InlineData("EDM98", 94.12, 985_300)]
    public void A_basis_point_is_25_dollars(string code, double price, double value)
    {
        var contract = Contract(code, "1998-05-28");
        Assert.Equal(value, contract.ValueAt(price).GetValueOrDefault(), 1e-6);
        Assert.Equal(value + 25, contract.ValueAt(price + 0.01).GetValueOrDefault(), 1e-6);
        Assert.Equal(-250, contract.Gain(-10, price, price + 0.01), 1e-6);
    }

    [Fact]
    public void The_TED_spread_is_the_banks_rate_less_the_bills()
    {
        Assert.Equal(68, TedSpread.OfFuturesBp(94.99, 94.31), 1e-9);
        Assert.Equal(71.6, TedSpread.OfCashBp(5.6875, 4.91, 90), 0.1);
    }

    [Theory]
    [InlineData("EDM98", "1998-05-28", "EDM98", "1998-06-17", "1998-09-16", "1998-06-15")]
    [InlineData("SR3H25", "2024-06-26", "SR3H25", "2025-03-19", "2025-06-18", "2025-06-17")]
    [InlineData("SR3M4", "2024-06-26", "SR3M24", "2024-06-19", "2024-09-18", "2024-09-17")]
    [InlineData("GEU1", "2011-12-13", "EDU21", "2021-09-15", "2021-12-15", "2021-09-13")]
    [InlineData("EDN98", "1998-05-28", "EDN98", "1998-07-15", "1998-10-15", "1998-07-13")]
    [InlineData("SR1Q4", "2024-06-26", "SR1Q24", "2024-08-01", "2024-09-01", "2024-08-30")]
    [InlineData("ED#1", "1998-06-15", "EDM98", "1998-06-17", "1998-09-16", "1998-06-15")]
    [InlineData("ED#1", "1998-06-16", "EDU98", "1998-09-16", "1998-12-16", "1998-09-14")]
    [InlineData("SR3#2", "2025-01-02", "SR3H25", "2025-03-19", "2025-06-18", "2025-06-17")]
    [InlineData("SR1#1", "2024-08-31", "SR1U24", "2024-09-01", "2024-10-01", "2024-09-30")]
    public void A_code_gives_its_period_and_last_trading_day(string id, string traded, string code, string start, string end, string lastTrade)
    {
        var contract = Contract(id, traded);
        Assert.Equal(
            (code, Date(start), Date(end), Date(lastTrade)),
            (contract.Code, contract.Start, contract.End, contract.LastTradingDay));
    }

    [Fact]
    public void Eurodollars_after_June_2023_became_SR3()
    {
        var (contract, price) = Contract("EDZ23", "2023-04-14").ToSofr(95.20);
        Assert.Equal(("SR3Z23", 95.46161), (contract.Code, price));
        Assert.Equal("SR3N23", Contract("EDN23", "2023-04-14").ToSofr(95).Contract.Code);
        Assert.Contains("EDM23", Assert.Throws<InputException>(() => Contract("EDM23", "2023-04-14").ToSofr(95)).Message);
    }

    [Theory]
    [InlineData(120, 8, 47.520, 37.421)]
    [InlineData(100, 2, 2.250, 2.111)]
    [InlineData(100, -0.1, 0, 0)]
    public void Ho_Lee_and_Hull_White_give_the_known_adjustments(double volatilityBp, double years, double hoLeeBp, double hullWhiteBp)
    {
        Assert.Equal(hoLeeBp, ConvexityModel.HoLee(volatilityBp).AdjustmentBp(years, years + 0.25), 1e-3);
        Assert.Equal(hullWhiteBp, ConvexityModel.HullWhite(volatilityBp, 0.03).AdjustmentBp(years, years + 0.25), 1e-3);
        Assert.Equal(hoLeeBp, ConvexityModel.HullWhite(volatilityBp, 2e-6).AdjustmentBp(years, years + 0.25), 1e-3);
    }

    [Theory]
    [InlineData("ho-lee:-0.01")]
    [InlineData("hull-white:0.01:-1")]
    [InlineData("ho-lee:1")]
    [InlineData("ho-lee:NaN")]
    [InlineData("vasicek")]
    public void A_wrong_convexity_model_is_refused(string text) =>
        Assert.Throws<InputException>(() => ConvexityModel.Parse(text));

    [SkippableTheory]
    [InlineData("SR3Z23", 5.353306, 94.6467)]
    [InlineData("SR3M24", 5.371192, 94.6288)]
    [InlineData("SR3U24", 4.766210, 95.2338)]
    [InlineData("SR1U24", null, 94.859)]
    [InlineData("SR1Z24", null, 95.481)]
    public void Fixings_give_the_exchanges_final_prices(string code, double? ratePct, double price)
    {
        var (contract, fixings) = (Contract(code, "2025-06-02"), QuoteSet.SofrFixings);
        Assert.Equal(price, contract.FinalPrice(fixings));
        if (ratePct is { } expected)
            Assert.Equal(expected, contract.FinalRatePct(fixings), 1e-6);
    }

    [SkippableFact]
    public void A_running_three_month_contract_implies_the_rate_of_its_days_left()
    {
        var fixings = QuoteSet.SofrFixings;
        var curve = QuoteSet.Of(Market.UsdSofr, "2024-11-01", "SR3U24,future,,,95.22").With(fixings).ExactFit().Curve;
        Assert.Equal(1.00594935, fixings.Growth(Date("2024-09-18"), curve.Date, Market.UsdSofr), 1e-8);
        Assert.Equal(0.99393980, curve.DiscountFactor(Date("2024-12-18")), 1e-8);
        Assert.Equal(4.670160, StripRate.Of(curve, curve.Date, Date("2024-12-18")).SimplePct, 1e-6);
    }

    [SkippableFact]
    public void A_running_one_month_contract_implies_the_average_of_its_days_left()
    {
        var (fixings, calendar) = (QuoteSet.SofrFixings, Market.UsdSofr.Calendar);
        var curve = QuoteSet.Of(Market.UsdSofr, "2024-09-16", "SR1U24,future,,,94.85").With(fixings).ExactFit().Curve;
        var known = Fixings.Nights(Date("2024-09-01"), curve.Date, calendar);
        var left = Fixings.Nights(curve.Date, Date("2024-10-01"), calendar);
        Assert.Equal(80.01, known.Sum(night => fixings.RatesPct[night.Day] * night.Days), 1e-9);
        var sum = left.Sum(night => StripRate.Of(curve, night.Day, night.Day.AddDays(night.Days)).SimplePct * night.Days);
        Assert.Equal(4.9660, sum / 15, 1e-4);
    }

    [Fact]
    public void A_period_that_starts_on_a_holiday_takes_the_fixing_before_it()
    {
        var quotes = QuoteSet.Of(Market.UsdSofr, "2024-06-26", "SR3M4,future,,,94.65");
        var gapped = Fixings.None.With(Date("2024-06-18"), 5.33).With(Date("2024-06-20"), 5.32).With(Date("2024-06-21"), 5.31)
            .With(Date("2024-06-25"), 5.33);
        var fixings = gapped.With(Date("2024-06-24"), 5.31);
        Assert.Equal(1.001034281802, fixings.Growth(Date("2024-06-19"), Date("2024-06-26"), Market.UsdSofr), 1e-12);
        Assert.Equal(0.9876773179, quotes.With(fixings).ExactFit().Curve.DiscountFactor(Date("2024-09-18")), 1e-9);
        Assert.Equal(
            "SR3M4: the fixing of 2024-06-24 is missing", Assert.Throws<InputException>(quotes.With(gapped).Fit).Message);
    }

    [Fact]
    public void A_bill_futures_rate_is_a_discount_rate()
    {
        var curve =
            QuoteSet.Of(Market.UsTreasury, "1998-05-28", "b,bill,1998-06-18,4.8", "TBM98,future,,,94.99").ExactFit().Curve;
        Assert.Equal(
            1 - (0.0501 / 4), curve.DiscountFactor(Date("1998-09-16")) / curve.DiscountFactor(Date("1998-06-18")), 1e-14);
    }

    [Fact]
    public void A_three_month_contract_compounds_its_fixings_and_a_one_month_contract_averages_them()
    {
        // SR3H26 covers 13 weeks, with Good Friday and Memorial Day: 50 single nights, 11 weekends of three and 2 of four.
        var growth = Math.Pow(1 + (0.036 / 360), 50) * Math.Pow(1 + (0.036 * 3 / 360), 11) * Math.Pow(1 + (0.036 * 4 / 360), 2);
        var (quarter, month) = (Contract("SR3H26", "2026-07-01"), Contract("SR1G26", "2026-07-01"));
        Assert.Equal((growth - 1) * 36_000 / 91, quarter.FinalRatePct(Flat(3.6)), 1e-11);
        Assert.Equal(Math.Round(100 - ((growth - 1) * 36_000 / 91), 4), quarter.FinalPrice(Flat(3.6)));

        // Friday 13 February holds over Presidents' Day, for 4 of the month's 28 days.
        Assert.Equal(96.3, month.FinalPrice(Flat(3.6).With(Date("2026-02-13"), 4.3)));
    }

    [Fact]
    public void A_running_contract_leaves_to_the_curve_what_its_fixings_have_not_earned()
    {
        var quarter = QuoteSet.Of(Market.UsdSofr, "2026-03-20", "SR3H26,future,,,96").With(Flat(3.6)).ExactFit().Curve;
        Assert.Equal(1.0001 * 1.0001 / (1 + (0.04 * 91 / 360)), quarter.DiscountFactor(Date("2026-06-17")), 1e-13);

        // One night of June is left, which must bring the average of 30 from 3.6 up to 3.61.
        var month = QuoteSet.Of(Market.UsdSofr, "2026-06-30", "SR1M26,future,,,96.39").With(Flat(3.6)).ExactFit().Curve;
        Assert.Equal(3.9, StripRate.Of(month, month.Date, Date("2026-07-01")).SimplePct, 1e-8);
    }

    private static Fixings Flat(double ratePct) =>
        new(Enumerable.Range(0, 200).Select(day => KeyValuePair.Create(Date("2026-01-01").AddDays(day), ratePct)));

    private static FuturesContract Contract(string code, string traded) => FuturesContract.Of(code, Date(traded));
}
