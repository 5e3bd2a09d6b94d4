using CurveEngine.Instruments;
using CurveEngine.Risk;
using static CurveEngine.Live.Tests.Desk;

namespace CurveEngine.Live.Tests;

public sealed class LivePortfolioTests
{
    [Fact]
    public void A_position_on_a_curve_that_is_not_built_is_unpriced_until_it_is()
    {
        var driver = Holding(EngineClock.Pinned, new("B10", 1e6), new("S5", 1e6));
        driver.Send(Quotes(Treasury));
        var partial = driver.Frame.Portfolio("book");
        Assert.Equal((false, "S5", null), (partial.Totals.IsComplete, Assert.Single(partial.Totals.Unpriced).Id, partial.Mark));

        driver.Send(Quotes(Sofr));
        Assert.True(driver.Frame.Portfolio("book") is { Totals.IsComplete: true, Mark: not null });
    }

    [Fact]
    public void The_delta_foretells_the_next_frames_value()
    {
        var driver = Holding(EngineClock.Pinned, new("B10", 1e6), new("S5", -3e6));
        driver.Send(Quotes(Treasury, Sofr));
        var before = driver.Frame.Portfolio("book").Totals;

        driver.Send(
            [.. Quotes(Treasury, Sofr).Select(tick => tick with { Quote = Quote.Yield(tick.Quote?.Value + 0.001 ?? 0) })]);
        Assert.Equal(
            before.DeltaPerBp, 10 * (driver.Frame.Portfolio("book").Totals.Pv - before.Pv), 1e-3 * Math.Abs(before.DeltaPerBp));
    }

    [Fact]
    public void A_swap_keeps_its_strike_and_its_dates_through_new_trades_and_a_new_day()
    {
        var driver = Holding(EngineClock.Feed, new Position("S5", 1e8));
        driver.Send(Quotes(Treasury, Sofr));
        Assert.Equal(0, driver.Frame.Portfolio("book").Totals.Pv, 1e-4);
        driver.Send(new Tick("S5", Quote.Rate(3)));
        var gain = driver.Frame.Portfolio("book").Totals.Pv;
        Assert.InRange(gain, 5e5, 2e6);

        driver.Define(new AddPositions("book", [new("S10", 1e8)]));
        Assert.Equal(gain, driver.Frame.Portfolio("book").Totals.Pv, 1e-4);
        Assert.Equal(gain, ProfitOf(driver).CurveMove, 1e-4);

        driver.SendTwice(new Tick("S5", Quote.Rate(3), NewYork("2022-03-11", 9)));
        var held = driver.Frame.Catalog.Portfolios[0].Lots[0];
        Assert.Equal(
            (Date("2022-03-11"), 2027, 3),
            (driver.Frame.Portfolio("book").Totals.ValuationDate, held.Holding.End.Year, held.Holding.End.Month));
        Assert.Equal(Date("2022-03-14"), held.Position.Terms?.Settle);
    }

    [Fact]
    public void Profit_counts_from_the_latest_mark()
    {
        var driver = Holding(EngineClock.Pinned, new Position("B10", 1e6));
        driver.Send(Quotes(Treasury, Sofr));
        var marked = driver.Frame.Portfolio("book").Totals.Pv;
        driver.Send(new Tick("B10", Quote.Yield(3.3)));
        Assert.Equal(driver.Frame.Portfolio("book").Totals.Pv - marked, ProfitOf(driver).Total, 1e-4);
        Assert.NotEqual(0, ProfitOf(driver).Total, 1.0);

        driver.Apply(new BaselineRequested("book"));
        Assert.Equal(0, ProfitOf(driver).Total, 1e-6);
    }

    /// <summary>One bond never ticks, so the curve's opening ends by time, in the middle of the feed.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_open_and_the_strikes_do_not_depend_on_the_batching(bool isOneSilent)
    {
        var (random, start) = (new Random(3), NewYork("2022-03-10", 9));
        var quotes = Quotes(Treasury, Sofr).Where(tick => !isOneSilent || tick.Id != "B17").ToArray();
        Tick[] ticks =
        [
            .. from second in Enumerable.Range(0, 600)
               let tick = quotes[random.Next(quotes.Length)]
               let yieldPct = tick.Quote?.Value + (second * 1e-4) + (0.01 * random.NextDouble())
               select new Tick(tick.Id, Quote.Yield(yieldPct ?? 0), start + (second * UnixTime.NsPerSecond)),
        ];
        (double OpenPv, double? StrikePct, long? BaselineUnixNs) Run(int batchLength)
        {
            var driver = Holding(EngineClock.Pinned, new("B10", 1e7), new("S5", -3e7));
            foreach (var batch in ticks.Chunk(batchLength))
            {
                driver.Send(batch);
                _ = driver.Frame;
            }

            var strikePct = driver.Frame.Catalog.Portfolios[0].Lots[1].Strike;
            var book = driver.Frame.Portfolio("book");
            return (Assert.IsType<RiskAnalysis>(book.Mark).Totals.Pv, strikePct, book.BaselineUnixNs);
        }

        var single = Run(1);
        Assert.InRange(single.BaselineUnixNs ?? 0, start + (60 * UnixTime.NsPerSecond), start + (300 * UnixTime.NsPerSecond));
        Assert.All([Run(7), Run(256), Run(600)], other =>
        {
            Assert.Equal(single.BaselineUnixNs, other.BaselineUnixNs);
            Assert.Equal(single.StrikePct ?? 0, other.StrikePct ?? 1, 1e-10);
            Assert.Equal(single.OpenPv, other.OpenPv, 0.01);
        });
    }

    [Fact]
    public void A_mark_and_a_trade_are_of_the_book_at_their_own_event_whatever_ticks_share_their_refit()
    {
        var driver = Holding(EngineClock.Pinned, new Position("S10", 1e7) { FixedRatePct = 3 });
        driver.Send(Quotes(Treasury, Sofr));
        var marked = driver.Frame.Portfolio("book").Totals.Pv;
        driver.Define(new AddPositions("book", [new("S5", 1e7)]));
        driver.Apply(new BaselineRequested("book"));
        driver.Send(new Tick("S5", Quote.Rate(3.5)), new("S10", Quote.Rate(3.5)));

        Assert.Equal(driver.Frame.Portfolio("book").Totals.Pv - marked, ProfitOf(driver).Total, 1e-3);
        Assert.Equal(
            Quotes(Sofr)[2].Quote?.Value ?? 0, driver.Frame.Catalog.Portfolios[0].Lots[1].Position.FixedRatePct ?? 0, 1e-9);
    }

    [Fact]
    public void Positions_and_their_profit_follow_a_curve_that_a_client_renames()
    {
        var driver = Holding(EngineClock.Pinned, new Position("S5", 1e8));
        driver.Send(Quotes(Treasury, Sofr));
        _ = driver.Frame;
        driver.Send(new Tick("S5", Quote.Rate(3)));
        var (pv, profit) = (driver.Frame.Portfolio("book").Totals.Pv, ProfitOf(driver).Total);

        driver.Define(new DefineCurves(Sofr with { Name = "renamed" }));
        driver.Define(new DeleteCurve("sofr"));
        Assert.Equal(pv, driver.Frame.Portfolio("book").Totals.Pv, 1e-4);
        Assert.Equal(profit, ProfitOf(driver).Total, 1e-4);
    }

    private static Driver Holding(EngineClock clock, params Position[] positions)
    {
        var driver = new Driver(clock, Day, Sofr, Treasury);
        driver.Define(new DefinePortfolio(new("book", positions)));
        return driver;
    }

    private static Profit ProfitOf(Driver driver)
    {
        var frame = driver.Frame;
        return frame.Portfolio("book").Analysis(frame)
            .ProfitSince(Assert.IsType<RiskAnalysis>(frame.Portfolio("book").Mark));
    }
}
