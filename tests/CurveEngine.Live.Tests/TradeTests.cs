using CurveEngine.Instruments;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class TradeTests
{
    [Fact]
    public void A_trade_moves_the_mid_and_leaves_the_bid_standing_until_a_withdrawal_takes_both()
    {
        var driver = new Driver(Sofr, Sofr with { Name = "bids", Side = QuoteSide.Bid });
        driver.Send(Quotes(Sofr));
        (double?, double?) FiveYears() => (Rate("sofr"), Rate("bids"));
        double? Rate(string curve) => driver.Fit(curve).Instruments.SingleOrDefault(one => one.Id == "S5")?.YieldPct;
        Tick Trade(double ratePct) => new("S5", Quote.Rate(ratePct)) { IsTrade = true, Sizes = new(null, null, 25e6) };

        driver.Send(new Tick("S5", new Quote(QuoteKind.Rate, null, 3, 3.5)) { Sizes = new(10e6, 20e6, null) });
        Assert.Equal((3.25, 3), FiveYears());
        driver.Send(Trade(3.375));
        Assert.Equal((3.375, 3), FiveYears());
        Assert.Equal(
            [new(10e6, 20e6, null), new TickSizes(null, null, 25e6)],
            driver.Engine.Book.Rows.Single(row => row.Id == "S5").BySource.Select(one => one.Sizes));

        driver.Send(new Tick("S5", null));
        Assert.Equal((null, null), FiveYears());
        driver.Send(Trade(3.125));
        Assert.Equal((3.125, 3.125), FiveYears());
    }

    [Theory]
    [InlineData(-1.0, "bid_size -1 is negative")]
    [InlineData(double.NaN, "bid_size NaN is not a finite number")]
    public void A_wrong_size_rejects_its_tick(double size, string reason) => Assert.Equal(
        reason, Assert.Single(new Driver(Sofr).Send(new Tick("S5", Quote.Rate(3)) { Sizes = new(size, null, null) })).Reason);

    [Fact]
    public void A_wild_treasury_future_is_held_back_and_one_that_moves_with_the_bonds_is_not()
    {
        var driver = new Driver(new EngineSettings(EngineClock.Pinned, Day), Treasury);
        driver.Send([.. Quotes(Treasury), new("ZNM2", Quote.Price(126))]);
        (int, double) After(double price) =>
            (driver.Apply(new TickBatch([new("TYM22", Quote.Price(price))])).HeldBack.Count,
                driver.Frame.TreasuryFuturesPrices.Values.Single());

        Assert.Equal((0, 126.0625), After(126.0625));
        Assert.Equal((1, 126.0625), After(162));
        Assert.Equal((0, 126), After(126));

        // 25 bp on a note of about six years' duration is 1.5 % of its price.
        driver.Send([.. Quotes(Treasury).Select(tick => tick with { Quote = Quote.Yield((tick.Quote?.Value ?? 0) + 0.25) })]);
        Assert.Equal((0, 124.125), After(124.125));
    }
}
