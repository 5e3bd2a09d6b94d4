using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Live.Tests;

/// <summary>A solve of all nodes at once costs their cube, so their number has a limit.</summary>
public sealed class JointSolveLimitTests
{
    [Theory]
    [InlineData(Interpolation.CubicZero, false)]
    [InlineData(Interpolation.MonotoneConvex, false)]
    [InlineData(Interpolation.LogLinear, true)]
    public void An_engine_refuses_a_definition_with_too_many(Interpolation interpolation, bool isLeastSquares)
    {
        CurveDefinition Curve(int count) => Strips("big", count, interpolation) with
        {
            Bootstrap = new()
            {
                Interpolation = interpolation,
                Overlap = isLeastSquares ? Bootstrapping.OverlapRule.LeastSquares : default,
            },
        };
        var driver = new Driver(Curve(500));
        AssertRefused(driver, new DefineCurves(Curve(501)), "curve 'big': 501 nodes");
        AssertRefused(driver, new DefineInstruments(Curve(502).Instruments, ["big"]), "curve 'big': 502 nodes");
    }

    [Fact]
    public void Curves_that_depend_on_each_other_count_together_and_what_is_not_solved_at_once_does_not_count()
    {
        var (one, other) = (Strips("one", 300, Interpolation.LogLinear), Strips("other", 300, Interpolation.LogLinear));
        var filtered = Strips("filtered", 900, Interpolation.CubicZero) with { Filter = new() { Only = ["Z1", "Z2"] } };
        var driver = new Driver(Strips("local", 2_000, Interpolation.LogLinear), filtered, one, other);
        AssertRefused(
            driver, new DefineCurves(one with { DiscountCurve = "other" }, other with { DiscountCurve = "one" }), "600 nodes");
    }

    [Fact]
    public void A_curve_of_the_first_rules_is_kept_and_may_be_redefined_but_not_grow()
    {
        var big = Strips("big", 600, Interpolation.CubicZero);
        var driver = new Driver(new EngineSettings(EngineClock.Pinned, Desk.Day) { Rules = 1 }, big);
        driver.Apply(new SettingsChanged(new(EngineClock.Pinned, Desk.Day)));
        driver.Define(new DefineCurves(big with { MinQuotes = 3 }, Desk.Sofr));
        AssertRefused(driver, new DefineCurves(Strips("big", 601, Interpolation.CubicZero)), "601 nodes");

        var restarted = new Engine(driver.Engine.Export(), new(new TimerEvent(), driver.Frame.Cursor, driver.WallUnixNs));
        Assert.Equal(600, restarted.Catalog.Curve("big").Terms.Length);
    }

    [Fact]
    public void A_single_fit_has_a_higher_limit()
    {
        var curve = Strips("big", 2_001, Interpolation.CubicZero);
        var failure = Assert.Throws<CalibrationException>(
            () => Desk.ColdFit(curve, curve.Instruments.Select(terms => new Tick(terms.Id, Quote.Yield(4)))));
        Assert.Contains(
            "2001 nodes that are solved at once are more than the limit of 2000", failure.Message, StringComparison.Ordinal);
    }

    private static CurveDefinition Strips(string name, int count, Interpolation interpolation)
    {
        var dates = Enumerable.Range(30, 2 * count).Select(Date("2022-03-10").AddDays)
            .Where(Market.UsTreasury.Calendar.IsBusinessDay).Take(count);
        var strips = dates.Select((date, k) => new Instrument($"Z{k}", InstrumentType.Strip) { Maturity = date });
        return new(name, Market.UsTreasury, [.. strips])
        {
            Method = CurveMethod.Bootstrap,
            Bootstrap = new() { Interpolation = interpolation },
        };
    }

    private static void AssertRefused(Driver driver, DefinitionChange change, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => driver.Define(change)).Message, StringComparison.Ordinal);
}
