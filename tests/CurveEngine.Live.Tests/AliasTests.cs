using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Live.Tests;

public class AliasTests
{
    [Theory]
    [InlineData(1, "G10", null)]
    [InlineData(EngineSettings.CurrentRules, null, "alias 10Y names G10 in GBP and U10 in USD; use the bond's own id")]
    public void A_tick_for_an_alias_of_two_currencies_is_rejected_except_in_a_log_of_the_first_rules(
        int rules, string? booked, string? reason)
    {
        static CurveDefinition Curve(Market market, string id) =>
            new(market.Name, market, [Instrument.Bond(id, 2, Date("2032-02-15")) with { Dated = Date("2022-02-15") }]);
        var driver = new Driver(
            new EngineSettings(EngineClock.Pinned, Desk.Day) { Rules = rules },
            Curve(Market.UkGilt, "G10"),
            Curve(Market.UsTreasury, "U10"));

        Assert.Equal(reason, driver.Send(new Tick("10y", Quote.Price(99))).Select(reject => reject.Reason).SingleOrDefault());
        Assert.Equal(booked, driver.Quotes.Select(quote => quote.Id).SingleOrDefault());
    }
}
