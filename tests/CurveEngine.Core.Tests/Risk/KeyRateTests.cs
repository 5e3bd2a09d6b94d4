using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Bootstrapping;
using CurveEngine.Core.Tests.Fitting;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Risk;

public class KeyRateTests
{
    [Theory]
    [InlineData("2022-05-03", 1, 0)]
    [InlineData("2023-11-03", 1, 0)]
    [InlineData("2024-11-02", 730.0 / 1095, 365.0 / 1095)]
    [InlineData("2040-01-01", 0, 1)]
    public void One_payment_is_shared_between_the_two_nearest_key_rates(string paid, double first, double second)
    {
        var years = Date("2021-11-03").YearsUntil(Date(paid));
        var delta = -1e6 * Math.Exp(-0.04 * years) * years / 10_000;
        var keys = Desk.Analyse(Desk.Flat(4), Desk.Flow(paid, 1e6)).KeyRates([Date("2026-11-02"), Tenor.Parse("2Y")]);
        Assert.Equal(second * delta, keys[0].DeltaPerBp, 1e-9);
        Assert.Equal(first * delta, keys[1].DeltaPerBp, 1e-9);
    }

    [Fact]
    public void Key_rates_add_up_to_a_parallel_shift_of_the_zero_curve()
    {
        Position[] positions = [.. Desk.Securities, .. Desk.Derivatives.Select(one => one with { FixedRatePct = 3 })];
        RiskAnalysis At(double ratePct) => Desk.Analyse(Desk.Flat(ratePct, market: Market.UsdLibor), positions);
        Assert.Empty(At(4).Totals.Unpriced);
        Assert.Equal((At(4.0001).Totals.Pv - At(3.9999).Totals.Pv) / 0.02, At(4).KeyRates().Sum(key => key.DeltaPerBp), 1e-3);
    }

    [Theory]
    [InlineData("1Y,12M", "both fall on")]
    [InlineData("2020-01-01", "before the valuation date")]
    public void Senseless_key_rates_are_refused(string keys, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() =>
            Desk.Analyse(Desk.Flat(4)).KeyRates([.. keys.Split(',').Select(DateOrTenor.Parse)])).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(CurveMethod.Bootstrap)]
    [InlineData(CurveMethod.Svensson)]
    public void Benchmarks_map_onto_themselves(CurveMethod method)
    {
        var analysis = Desk.Analyse(Desk.Fitted(method), new("T15", 7e6), new("T60", -2e6));
        var benchmarks = analysis.Benchmarks(["T6", "T15", "T28", "T60"]);
        Assert.Equal([0, 7e6, 0, -2e6], benchmarks.Select(one => one.Size), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(analysis.Totals.DeltaPerBp, benchmarks.Sum(one => one.DeltaPerBp), 0.01);
    }

    [Fact]
    public void Selling_the_benchmarks_takes_the_key_rates_at_their_maturities_away()
    {
        var curves = Desk.Curves(Desk.Fitted(CurveMethod.Svensson), MadeUpMarkets.Sofr);
        Position[] positions = [.. Desk.Securities, .. Desk.Derivatives];
        var analysis = Desk.Analyse(curves, positions);
        var benchmarks = analysis.Benchmarks();
        var hedged = Desk.Analyse(curves, [.. positions, .. benchmarks.Select(one => new Position(one.Id, -one.Size))]);
        Assert.True(benchmarks.Count > 2);
        Assert.All(hedged.KeyRates([.. benchmarks.Select(one => new DateOrTenor(one.Maturity))]), key =>
            Assert.Equal(0, key.DeltaPerBp, 1e-6));
        Assert.Equal(1, benchmarks.Sum(one => one.DeltaPerBp) / analysis.Totals.DeltaPerBp, 0.02);
    }

    [Fact]
    public void An_on_the_run_with_wrong_terms_is_no_default_benchmark()
    {
        var wrong = Instrument.Bond("wrong", 3, Date("2041-11-15"));
        wrong = wrong with { Dated = Date("2021-10-15"), FirstCoupon = Date("2022-03-01") };
        var set = Desk.Treasuries.With(curve => curve with { Instruments = [.. curve.Instruments, wrong] });
        var curves = Desk.Curves(set.With(curve => curve with { Instruments = [.. curve.Instruments, .. Issues(2, 3, 5)] }));
        Assert.Equal("wrong", curves.Curves[0].Source.Aliases["20Y"]);
        Assert.DoesNotContain(Desk.Analyse(curves, Desk.Securities).Benchmarks(), one => one.Id == "wrong");

        static IEnumerable<Instrument> Issues(params int[] terms) => terms.Select(years =>
            Instrument.Bond($"new{years}", 3, Date("2021-10-31").AddYears(years)) with { Dated = Date("2021-10-31") });
    }

    [SkippableFact]
    public void The_default_benchmarks_are_the_on_the_runs()
    {
        var set = QuoteSet.Read("data/treasury/fedinvest-2024-02-07.csv", Market.UsTreasury, "2024-02-07");
        var curves = new CurveCalibrator([set.Definition with { Method = null }], set.Day);
        curves.SetQuotes(set.Quotes);
        Assert.Equal(
            ["91282CJV4", "91282CJT9", "91282CJW2", "91282CJX0", "91282CJJ1", "912810TW8", "912810TV0"],
            Desk.Analyse(curves, new Position("10Y", 1e6)).Benchmarks().Select(one => one.Id));
    }

    [Fact]
    public void Issues_with_a_dated_date_are_the_default_benchmarks()
    {
        var curves = BondBook.PricedOn(BondBook.TruthIn(Market.DeBund), noiseBp: 1).WithNewIssues().Calibrator();
        Assert.Equal(
            ["N2", "N5", "N10", "N30"], Desk.Analyse(curves, new Position("B70", 1e6)).Benchmarks().Select(one => one.Id));
    }
}
