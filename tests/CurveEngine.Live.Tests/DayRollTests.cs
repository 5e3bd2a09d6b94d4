using CurveEngine.Calibration;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class DayRollTests
{
    [Theory]
    [InlineData("2022-03-10", 18, "2022-03-10")]
    [InlineData("2022-03-10", 19, "2022-03-11")]
    [InlineData("2022-03-11", 19, "2022-03-14")]
    [InlineData("2022-03-13", 12, "2022-03-14")]
    [InlineData("2022-04-14", 20, "2022-04-18")]
    public void The_wall_clock_rolls_the_day_in_the_evening_past_weekends_and_holidays(string date, int hour, string tradeDate)
    {
        var driver = new Driver(EngineClock.Wall, null, Treasury) { WallUnixNs = NewYork(date, hour) };
        driver.Apply(new TimerEvent());
        Assert.Equal(Date(tradeDate), driver.Frame.Curve("bonds").Snapshot.Source.Day.TradeDate);
    }

    [Fact]
    public void A_pinned_day_never_rolls()
    {
        var driver = new Driver(Treasury);
        Assert.Empty(driver.SendTwice(Quotes(Treasury)[0] with { TimeUnixNs = NewYork("2023-01-05", 12) }));
        Assert.Equal(
            (Day, NewYork("2023-01-05", 12)), (driver.Frame.Curve("bonds").Snapshot.Source.Day.Day, driver.Frame.TimeUnixNs));
    }

    [Fact]
    public void A_wild_time_stamp_does_not_move_the_feeds_day()
    {
        var driver = new Driver(EngineClock.Feed, Day, Treasury);
        var rejects = driver.Send(
            Quotes(Treasury)[0] with { TimeUnixNs = long.MaxValue }, Quotes(Treasury)[1] with { TimeUnixNs = long.MinValue });
        Assert.Contains("days after the feed's clock", Assert.Single(rejects).Reason, StringComparison.Ordinal);
        Assert.Equal(Day, driver.Frame.Curve("bonds").Snapshot.Source.Day.Day);
    }

    [Fact]
    public void Securities_keep_their_yields_and_mature()
    {
        Instrument Bill(string id, string maturity) => new(id, InstrumentType.Bill) { Maturity = Date(maturity) };
        var driver = new Driver(EngineClock.Feed, Day, new CurveDefinition("c", Market.UsTreasury,
        [
            Bill("days", "2022-03-15"), Bill("weeks", "2022-04-05"), Treasury.Instruments[4],
        ])
        { Method = CurveMethod.Bootstrap });
        driver.Send(new("days", Quote.Price(99.98)), new("weeks", Quote.Price(99.85)), new("B5", Quote.Price(99)));
        var before = driver.Fit("c");

        var late = driver.SendTwice(new Tick("days", Quote.Price(99.99), NewYork("2022-03-15", 9)));
        var after = driver.Fit("c");
        Assert.Contains("matured", Assert.Single(late).Reason, StringComparison.Ordinal);
        Assert.Equal((Date("2022-03-16"), "days"), (after.Curve.Date, Assert.Single(after.Excluded).Id));
        Assert.Equal(
            before.Instruments.Skip(1).Select(one => one.YieldPct),
            after.Instruments.Select(one => one.YieldPct),
            (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.InRange(after.Instruments[0].Price.GetValueOrDefault(), 99.879, 99.881);
    }

    [Fact]
    public void Futures_expire_generics_take_the_next_contracts_quote_and_tenors_move_on()
    {
        Instrument[] generics = [.. Enumerable.Range(1, 3).Select(place => new Instrument($"ED#{place}", InstrumentType.Future))];
        var driver = new Driver(
            EngineClock.Feed,
            Day,
            new CurveDefinition("generic", Market.UsdLibor, [.. generics, .. Swaps(InstrumentType.Swap, "L", 5)]),
            new CurveDefinition(
                "named", Market.UsdLibor, [new("EDH22", InstrumentType.Future), new("EDM22", InstrumentType.Future)]));
        Assert.Empty(driver.Send(
            new("ED#1", Quote.Price(99.1)), new("EDM2", Quote.Price(98.7)), new(
                "EDU22", Quote.Price(98.3)), new("L5", Quote.Rate(2))));
        Assert.Equal([99.1, 98.7], driver.Fit("named").Instruments.Select(one => one.Price));
        Assert.Equal([99.1, 98.7, 98.3, null], driver.Fit("generic").Instruments.Select(one => one.Price));

        driver.SendTwice(new Tick("L5", Quote.Rate(2), NewYork("2022-03-15", 9)));
        Assert.Equal(
            [("ED#1", 98.7), ("ED#2", 98.3), ("L5", null)], driver.Fit("generic").Instruments.Select(one => (one.Id, one.Price)));
        Assert.Equal(Date("2027-03-17"), driver.Fit("generic").Instruments[^1].Maturity);
        Assert.Contains(
            driver.Fit("named").Excluded,
            left => left.Id == "EDH22" && left.Reason.Contains("expired", StringComparison.Ordinal));
    }

    [Fact]
    public void A_silent_curve_is_stale_until_its_next_tick()
    {
        var driver = new Driver(EngineClock.Wall, null, Sofr);
        driver.Send(Quotes(Sofr));
        CurveStatus After(int seconds, EngineEvent next)
        {
            driver.WallUnixNs += seconds * UnixTime.NsPerSecond;
            driver.Apply(next);
            return driver.Frame.Curve("sofr").Status;
        }

        Assert.Equal(CurveStatus.Live, After(60, new TimerEvent()));
        Assert.Equal(CurveStatus.Stale, After(1, new TimerEvent()));
        Assert.Equal("no tick since 2022-03-10T14:00:00Z", driver.Frame.Curve("sofr").Reason);
        Assert.Equal(CurveStatus.Live, After(1, new TickBatch(Quotes(Sofr)[..1])));
    }
}
