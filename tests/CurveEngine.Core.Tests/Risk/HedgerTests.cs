using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class HedgerTests
{
    [Fact]
    public void A_sold_FRA_is_hedged_by_selling_98_contracts()
    {
        var fra = new Instrument("fra", InstrumentType.Fra) { Start = Date("1998-09-16"), Maturity = Date("1998-12-16") };
        var hedge = Desk.Analyse(QuoteSet.Strip1998, Desk.Of(fra, 100e6)).Hedge(["EDU98"]);
        Assert.Equal(-98.01, hedge.Trades[0].ExactSize, 0.05);
        Assert.Equal(-98, hedge.Trades[0].Size);
        Assert.Equal((hedge.Trades[0].ExactSize + 98) * 25, hedge.RemainingDeltaPerBp, 1e-6);
    }

    [Theory]
    [MemberData(nameof(SensitivityTests.Methods), MemberType = typeof(SensitivityTests))]
    public void A_hedged_book_has_no_deltas_under_any_method(CurveMethod method) =>
        AssertVanishes(Desk.Curves(Desk.Fitted(method)), Desk.Securities, [.. Desk.Treasuries.Quotes.Keys]);

    [Fact]
    public void Seven_bonds_are_enough_against_six_parameters() => AssertVanishes(
        Desk.Curves(Desk.Fitted(CurveMethod.Svensson)), Desk.Securities, ["T3", "T7", "T15", "T21", "T28", "T46", "T60"]);

    [Theory]
    [MemberData(nameof(QuoteSet.Interpolations), MemberType = typeof(QuoteSet))]
    public void Nor_has_one_on_dependent_curves(Interpolation interpolation)
    {
        var sets = MadeUpMarkets.Layout("spread", interpolation);
        AssertVanishes(
            Desk.Curves(sets), [.. Desk.Securities, .. Desk.Derivatives], [.. sets.SelectMany(set => set.Quotes.Keys)]);
    }

    [Fact]
    public void Futures_are_whole_and_what_remains_is_the_risk_of_the_book_with_them()
    {
        var curves = Desk.Curves(MadeUpMarkets.Strip);
        var swap = Desk.Swap("swap", null, "3Y", 50e6, 3.3);
        var hedge = Desk.Analyse(curves, swap).Hedge([.. Enumerable.Range(1, 12).Select(k => $"ED#{k}")]);
        var hedged = Desk.Analyse(curves, [swap, .. hedge.Trades.Select(trade => new Position(trade.Id, trade.Size))]).Totals;
        Assert.All(hedge.Trades, trade =>
            Assert.True(double.IsInteger(trade.Size) && Math.Abs(trade.Size - trade.ExactSize) <= 1));
        Assert.InRange(hedged.DeltaPerBp, -12.5, 12.5);
        Assert.Equal(hedged.DeltaPerBp, hedge.RemainingDeltaPerBp, 1e-6);
        Assert.All(hedged.QuoteDeltas, (delta, k) =>
            Assert.Equal(delta.DeltaPerBp, hedge.RemainingQuoteDeltas[k].DeltaPerBp, 1e-6));
    }

    [Fact]
    public void One_instrument_takes_the_total_delta_even_from_another_curve()
    {
        var analysis =
            Desk.Analyse(Desk.Curves(Desk.Fitted(CurveMethod.Svensson), MadeUpMarkets.Sofr), new Position("S7Y", 80e6));
        var perContract = Desk.Analyse(Desk.Fitted(CurveMethod.Svensson), new Position("ZNH2", 1)).Totals.DeltaPerBp;
        Assert.Equal(-analysis.Totals.DeltaPerBp / perContract, analysis.Hedge(["ZNH2"]).Trades[0].ExactSize, 0.01);
    }

    [Fact]
    public void Risk_between_two_hedges_is_shared_by_distance()
    {
        var analysis = Desk.Analyse(MadeUpMarkets.Sofr, new Position("S7Y", 100e6));
        var trades = analysis.Hedge(["S5Y", "S10Y"]).Trades;
        Assert.Equal(-0.6, trades[0].DeltaPerBp / analysis.Totals.DeltaPerBp, 0.002);
        Assert.Equal(-0.4, trades[1].DeltaPerBp / analysis.Totals.DeltaPerBp, 0.002);
    }

    [Fact]
    public void On_a_loose_fit_each_hedge_still_opposes_the_risk_near_it()
    {
        var longEnd = Desk.Fitted(CurveMethod.Svensson).With(curve => curve with { Filter = new() { MinDays = 1200 } });
        var trades = Desk.Analyse(longEnd, new("T16", 25e6), new("T29", -10e6)).Hedge(["T15", "T28"]).Trades;
        Assert.InRange(trades[0].Size, -30e6, -20e6);
        Assert.InRange(trades[1].Size, 7e6, 13e6);
    }

    [Theory]
    [InlineData("", "at least one")]
    [InlineData("T5,T5", "twice")]
    [InlineData("T99", "hedge T99 has no price")]
    public void A_senseless_hedge_is_refused(string ids, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() =>
            Desk.Analyse(Desk.Treasuries, Desk.Securities).Hedge(ids.Split(',', StringSplitOptions.RemoveEmptyEntries))).Message,
        StringComparison.Ordinal);

    private static void AssertVanishes(CurveCalibrator curves, Position[] positions, string[] ids)
    {
        var analysis = Desk.Analyse(curves, positions);
        var trades = analysis.Hedge(ids).Trades.Select(trade => new Position(trade.Id, trade.Size));
        var definition =
            new PortfolioDefinition("hedged", [.. positions, .. trades]) { ValuationDate = analysis.Totals.ValuationDate };
        var largest = analysis.Totals.QuoteDeltas.Max(delta => Math.Abs(delta.DeltaPerBp));
        Assert.All(new PortfolioPricer(definition, curves).Totals().QuoteDeltas, delta =>
            Assert.Equal(0, delta.DeltaPerBp / largest, 1e-5));
    }
}
