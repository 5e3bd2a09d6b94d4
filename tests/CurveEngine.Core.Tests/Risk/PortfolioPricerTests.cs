using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class PortfolioPricerTests
{
    private static readonly QuoteSet[] Three = [Desk.Treasuries, .. MadeUpMarkets.Layout("discounted")];

    [Theory]
    [MemberData(nameof(SensitivityTests.Methods), MemberType = typeof(SensitivityTests))]
    public void An_update_allocates_nothing_and_equals_a_fresh_pricer(CurveMethod method)
    {
        var curves = Desk.Curves([Desk.Fitted(method), .. Three[1..]]);
        var pricer = Desk.Pricer(curves, [.. Desk.Securities, .. Desk.Derivatives, new("ZNH2", 10), new("EDZ2", -10)]);
        var (price, allocated) = (Desk.Treasuries.Quotes["T30"].Value.GetValueOrDefault(), 0L);
        for (var tick = 0; tick < 40; tick++)
        {
            curves.SetQuote("T30", Quote.Price(price + (0.01 * (tick % 5))));
            curves.SetQuote("S5Y", Quote.Rate(3.4 + (0.001 * tick)));
            curves.Refit();
            var before = GC.GetAllocatedBytesForCurrentThread();
            pricer.Update();
            allocated += tick < 2 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
        var (warm, fresh) = (pricer.Totals(), new RiskAnalysis(pricer.Portfolio, curves.Snapshot()).Totals);
        Assert.Equal(fresh.Pv, warm.Pv, 0.01 * Math.Abs(fresh.DeltaPerBp));
        Assert.All(fresh.QuoteDeltas, (delta, k) => Assert.Equal(delta.DeltaPerBp, warm.QuoteDeltas[k].DeltaPerBp, 1.0));
    }

    [Fact]
    public void A_position_goes_to_the_curve_that_has_its_id_or_suits_its_type()
    {
        Position[] positions =
        [
            new("T7", 1e6), new("S5Y", 1e6), new("EDH3", 1), new("sr3h3", 1), new("ZNH2", 1),
            Desk.Bond("bond", 3, "2030-01-15", 1e6),
            Desk.Swap("swap", null, "6Y", 1e6, 3),
            Desk.Of(new("ois", InstrumentType.Ois) { Maturity = Tenor.Parse("6Y") }, 1e6),
            Desk.Flow("2030-01-15", 1e6),
            new("T7", 1e6) { Curve = "sofr" },
        ];
        Assert.Equal(
            ["treasury", "sofr", "libor", "sofr", "treasury", "treasury", "libor", "sofr", "treasury", "sofr"],
            Desk.Analyse(Desk.Curves(Three), positions).Positions().Select(row => row.Curve));
    }

    [Fact]
    public void A_portfolio_reads_its_own_curves_and_theirs_alone()
    {
        var pricer = Desk.Pricer(Desk.Curves(Three), new Position("L12Y", 1e6));
        Assert.Equal(["libor", "sofr"], pricer.Portfolio.CurveNames);
        Assert.Equal(Date("2021-11-04"), pricer.Totals().ValuationDate);
    }

    [Fact]
    public void What_cannot_be_priced_is_named_and_the_rest_is_valued()
    {
        var linker = Instrument.Bond("linker", 1, Date("2030-01-15")) with { IsInflationLinked = true };
        var gilts = Desk.Flat(4, market: Market.UkGilt);
        var curves =
            Desk.Curves(Desk.Treasuries.With(curve => curve with { Instruments = [.. curve.Instruments, linker] }), gilts);
        (Position Position, string Reason)[] bad =
        [
            (new("nobody", 1), "not an instrument of any curve"),
            (new("linker", 1), "inflation-linked"),
            (Desk.Bond("linker", 1, "2030-01-15", 1), "inflation-linked"),
            (Desk.Of(Instrument.Bond("called", 8, Date("2030-01-15")) with { CallDate = Date("2025-01-15") }, 1), "callable"),
            (Desk.Bond("old", 2, "2020-01-15", 1), "matured"),
            (Desk.Flow("2021-11-01", 1), "before the valuation date"),
            (new("T1", double.NaN), "size"),
            (new("T1", 1) { Curve = "other" }, "'other' is not one of"),
            (new("zero", 1), "GBP"),
            (new("ZNU21", 1), "expired"),
            (new("EDH3", 1), "usd-libor"),
            (Desk.Swap("swap", null, "5Y", 1, 3), "no swaps"),
            (Desk.Of(new("floater", InstrumentType.Frn) { Maturity = Date("2024-01-31") }, 1), "coupon"),
        ];
        var totals = Desk.Pricer(curves, [new("T9", 1e6), .. bad.Select(one => one.Position)]).Totals();
        Assert.Equal((false, 1), (totals.IsComplete, totals.PricedCount));
        Assert.Equal(Desk.Pricer(curves, new Position("T9", 1e6)).Totals().Pv, totals.Pv, 1e-9);
        Assert.Equal(bad.Select(one => one.Position.Id), totals.Unpriced.Select(left => left.Id));
        Assert.All(bad, (one, k) => Assert.Contains(one.Reason, totals.Unpriced[k].Reason, StringComparison.Ordinal));
    }

    [Fact]
    public void A_seasoned_swap_names_the_fixing_that_it_lacks()
    {
        var totals = Desk.Pricer(QuoteSet.Calibrator(MadeUpMarkets.Sofr), Desk.Swap("old", "2021-10-01", "5Y", 1e6, 3)).Totals();
        Assert.Equal(new Exclusion("old", "the fixing of 2021-10-01 is missing"), Assert.Single(totals.Unpriced));
    }

    [Fact]
    public void Positions_on_a_curve_with_no_quotes_are_unpriced_until_it_has_them()
    {
        var curves = Desk.Curves(Three);
        foreach (var id in MadeUpMarkets.Sofr.Quotes.Keys)
            curves.Withdraw(id);
        var pricer = Desk.Pricer(curves, new("T9", 1e6), new("L12Y", 5e6));
        var (waiting, analysis) = (pricer.Totals(), pricer.Analyse());
        Assert.False(waiting.IsComplete);
        Assert.Contains("too few quotes", Assert.Single(waiting.Unpriced).Reason, StringComparison.Ordinal);
        Assert.All(waiting.QuoteDeltas, delta => Assert.Equal("treasury", delta.Curve));
        Assert.Equal(waiting.Pv, Assert.Single(analysis.Positions()).Pv, 1e-6);
        Assert.Equal(1, Assert.Single(analysis.Books()).UnpricedCount);

        curves.SetQuotes(MadeUpMarkets.Sofr.Quotes);
        pricer.Update();
        Assert.True(pricer.IsComplete);
        Assert.Equal(waiting.Pv, pricer.Pv, 1e-4);
        Assert.True(pricer.DeltaPerBp < waiting.DeltaPerBp - 4000);
        Assert.False(waiting.IsComplete);
    }

    [Fact]
    public void An_open_strike_is_fixed_when_it_is_first_valued()
    {
        var curves = Desk.Curves(MadeUpMarkets.Strip);
        var pricer = Desk.Pricer(curves, new("ED#3", 10), new("L15Y", 1e6));
        Assert.Equal(0, pricer.Totals().Pv, 1e-6);
        var struck = pricer.Struck().Positions;
        Assert.Equal(
            MadeUpMarkets.Strip.Quotes["ED#3"].Value.GetValueOrDefault(), struck[0].TradePrice.GetValueOrDefault(), 1e-9);
        Assert.Equal(
            MadeUpMarkets.Strip.Quotes["L15Y"].Value.GetValueOrDefault(), struck[1].FixedRatePct.GetValueOrDefault(), 1e-9);

        curves.ShiftQuote("ED#3", -4);
        Assert.Equal(10 * 25 * 4, pricer.Analyse().Positions()[0].Pv, 1e-6);
    }

    [Fact]
    public void A_struck_definition_keeps_its_dates_and_contracts_on_a_later_day()
    {
        var pricer = Desk.Pricer(Desk.Curves(MadeUpMarkets.Strip), new("ED#3", 10), new("L15Y", 1e6));
        pricer.Update();
        var later = new PortfolioPricer(
            pricer.Struck(), Desk.Curves(MadeUpMarkets.Strip with { Day = TradingDay.Traded(Date("2022-01-10")) }));
        var deltas = later.Totals().QuoteDeltas.ToDictionary(delta => delta.Id, delta => delta.DeltaPerBp);
        Assert.Equal(-250, deltas["ED#2"], 1.0);
        Assert.Equal(Date("2036-11-04"), later.Portfolio.Lots[1].Holding.End);
        Assert.Same(pricer.Struck(), later.Struck());

        var bonds = new PortfolioDefinition("bonds", [new("T3", 1e6), .. Desk.Securities]);
        Assert.Same(bonds, new PortfolioPricer(bonds, Desk.Curves(Desk.Treasuries)).Struck());
    }

    [Fact]
    public void Netting_many_positions_gives_the_sum_of_each_alone()
    {
        var (random, curves) = (new Random(3), Desk.Curves(MadeUpMarkets.Layout("discounted")));
        Position[] positions =
        [
            .. Enumerable.Range(0, 60).Select(k => k % 2 == 0
                ? Desk.Bond(
                    $"B{k}", random.Next(0, 9), $"{Date("2022-01-01").AddDays(random.Next(9000)):O}", random.Next(-9, 9) * 1e6)
                : Desk.Swap("S", $"{random.Next(3)}Y", $"{random.Next(1, 5)}Y", random.Next(-9, 9) * 1e6, random.Next(2, 5))),
        ];
        RiskTotals[] alone = [.. positions.Select(position => Desk.Pricer(curves, position).Totals())];
        var together = Desk.Pricer(curves, positions).Totals();
        Assert.Equal(alone.Sum(one => one.Pv), together.Pv, 1e-5);
        Assert.All(together.QuoteDeltas, (delta, k) =>
            Assert.Equal(alone.Sum(one => one.QuoteDeltas[k].DeltaPerBp), delta.DeltaPerBp, 1e-6));
    }

    [Fact]
    public void An_empty_portfolio_is_complete_and_worth_nothing()
    {
        var analysis = Desk.Analyse(Desk.Treasuries);
        Assert.Equal((true, 0, 0), (analysis.Totals.IsComplete, analysis.Totals.Pv, analysis.GammaPerBp2()));
    }

    [Fact]
    public void An_unknown_default_curve_is_refused() => Assert.Throws<InputException>(() =>
        new PortfolioPricer(new PortfolioDefinition("desk", []) { DefaultCurve = "other" }, Desk.Curves(Desk.Treasuries)));

    [Fact]
    public void Analyses_share_threads_and_ignore_later_ticks()
    {
        var curves = Desk.Curves(Desk.Fitted(CurveMethod.Svensson));
        var pricer = Desk.Pricer(curves, Desk.Securities);
        var analyses = Enumerable.Range(0, 8).Select(_ =>
        {
            curves.ShiftQuote("T40", 2);
            return pricer.Analyse();
        }).ToArray();
        var unmoved = analyses.AsParallel().AsOrdered().Select(analysis =>
            analysis.Revalue([Scenario.Parallel(30), new("none")])[1].Pv);
        Assert.All(unmoved.ToArray(), (pv, k) => Assert.Equal(analyses[k].Totals.Pv, pv.GetValueOrDefault(), 0.05));
    }
}
