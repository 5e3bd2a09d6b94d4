using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Live.Tests;

/// <summary>SOFR from the day's roll at 18:00 until its fixing comes, at 08:00 on the next business day.</summary>
public sealed class NightTests
{
    private const double SofrPct = 4.30;

    private static readonly BusinessCalendar Calendar = Market.UsdSofr.Calendar;

    [Theory]
    [InlineData("2025-03-25", "2025-03-26", "SR3H5 SR3M5 SR3U5")] // A night.
    [InlineData("2025-03-21", "2025-03-24", "SR3H5 SR3M5 SR3U5")] // A weekend.
    [InlineData("2025-04-17", "2025-04-21", "SR3H5 SR3M5 SR3U5")] // Good Friday.
    [InlineData("2025-04-30", "2025-05-01", "SR1J5 SR1K5 SR1M5 SR1N5")] // A month's end.
    [InlineData("2025-05-30", "2025-06-02", "SR1K5 SR1M5 SR1N5 SR1Q5")] // The next month begins on a Sunday.
    [InlineData("2025-06-17", "2025-06-18", "SR3H5 SR3M5 SR3U5")] // Into an IMM date.
    [InlineData("2025-06-18", "2025-06-20", "SR3M5 SR3U5 SR3Z5")] // Out of one, and over Juneteenth.
    public void Forwards_stay_through_the_night_and_the_real_fixing_gives_a_cold_fit(string date, string nextDate, string codes)
    {
        var (curve, ticks) = Strip(date, codes);
        var driver = Start(date, curve, ticks);
        DateOnly[] dates = [.. new[] { 0, 7, 30, 60, 85 }.Select(Date(nextDate).AddDays)];
        var before = ForwardsPct(driver.Fit("sofr"), dates);

        var night = At(driver, date, 18, 1).Curve("sofr");
        Assert.Equal((CurveStatus.Live, Date(nextDate)), (night.Status, night.Fit?.Curve.Date));
        Assert.Equal([new("SOFR", Date(date), SofrPct, IsOverdue: false)], night.ProvisionalFixings);
        Assert.All(before.Zip(ForwardsPct(driver.Fit("sofr"), dates)), pair => Assert.Equal(pair.First, pair.Second, 0.01));

        At(driver, nextDate, 8, 0);
        Assert.Empty(driver.Send(Fixing(date, 4.36)));
        var real = curve with { Fixings = curve.Fixings.With(Date(date), 4.36) };
        var cold = Desk.ColdFit(real, ticks, TradingDay.Traded(Date(nextDate)));
        Assert.Empty(driver.Frame.Curve("sofr").ProvisionalFixings);
        Assert.All(
            ForwardsPct(cold, dates).Zip(ForwardsPct(driver.Fit("sofr"), dates)),
            pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void A_seasoned_swap_keeps_its_value_and_lists_the_fixing_until_it_comes()
    {
        var (curve, ticks) = Strip("2025-03-21", "SR3H5 SR3M5 SR3U5 SR3Z5");
        var driver = Start("2025-03-21", curve, ticks);
        var terms = new Instrument("old", InstrumentType.Ois) { Start = Date("2025-02-10"), Maturity = Date("2026-02-10") };
        driver.Define(new DefinePortfolio(new("book", [new("old", 1e8) { Terms = terms, FixedRatePct = 4.5 }])));
        var pv = driver.Frame.Portfolio("book").Totals.Pv;

        // Three days' interest on its value is all that it gains.
        var night = At(driver, "2025-03-22", 12, 0).Portfolio("book");
        Assert.True(night.Totals.IsComplete);
        Assert.Equal(pv * (1 + (SofrPct * 3 / 36_000)), night.Totals.Pv, 50.0);
        Assert.Equal([new("SOFR", Date("2025-03-21"), SofrPct, IsOverdue: false)], night.ProvisionalFixings);
        Assert.False(Assert.Single(At(driver, "2025-03-24", 8, 59).Portfolio("book").ProvisionalFixings).IsOverdue);
        Assert.True(Assert.Single(At(driver, "2025-03-24", 9, 0).Portfolio("book").ProvisionalFixings).IsOverdue);

        driver.Send(Fixing("2025-03-21", SofrPct));
        Assert.Empty(driver.Frame.Portfolio("book").ProvisionalFixings);
        Assert.Equal(night.Totals.Pv, driver.Frame.Portfolio("book").Totals.Pv, 1e-4);
    }

    [Fact]
    public void Two_days_are_filled_and_neither_a_third_nor_a_gap()
    {
        var (curve, ticks) = Strip("2025-03-24", "SR3H5 SR3M5");
        var driver = Start("2025-03-24", curve, ticks);
        var second = At(driver, "2025-03-25", 18, 1).Curve("sofr");
        Assert.Equal(
            [new("SOFR", Date("2025-03-24"), SofrPct, IsOverdue: true), new("SOFR", Date("2025-03-25"), SofrPct, false)],
            second.ProvisionalFixings);
        Assert.Equal(2, second.Fit?.Used);
        Assert.Equal(curve.Fixings.RatesPct, driver.Engine.Export().Definitions.Curve("sofr").Fixings.RatesPct);

        At(driver, "2025-03-26", 18, 1);
        Assert.Equal([new("SR3H5", "the fixing of 2025-03-26 is missing")], driver.Fit("sofr").Excluded);
        driver.Send(Fixing("2025-03-25", SofrPct));
        Assert.Equal([new("SR3H5", "the fixing of 2025-03-24 is missing")], driver.Fit("sofr").Excluded);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0, 0)]
    public void A_log_with_no_setting_fills_none_until_one_is_logged(int? ownDays, int filledCount)
    {
        var (curve, ticks) = Strip("2025-03-25", "SR3H5 SR3M5");
        var driver = Start("2025-03-25", curve with { ProvisionalFixingDays = ownDays }, ticks, days: 0);
        Assert.Equal(1, At(driver, "2025-03-25", 18, 1).Curve("sofr").Fit?.Used);

        driver.Apply(new SettingsChanged(driver.Engine.Settings with { ProvisionalFixingDays = 2 }));
        var restarted = new Engine(driver.Engine.Export(), new(new TimerEvent(), driver.Frame.Cursor, driver.WallUnixNs));
        Assert.All(
            [driver.Frame.Curve("sofr"), restarted.Refit().Curve("sofr")],
            view => Assert.Equal((1 + filledCount, filledCount), (view.Fit?.Used, view.ProvisionalFixings.Count)));
    }

    [Fact]
    public void A_curve_lists_those_of_its_discounting_curve_and_a_stored_curve_keeps_its_own()
    {
        var (curve, ticks) = Strip("2025-03-25", "SR3H5 SR3M5");
        var driver = Start("2025-03-25", curve, ticks);
        driver.Define(new DefineCurves(Desk.Libor, Desk.Treasury));
        driver.Send(new Tick("L1", Quote.Yield(4.5)));
        var night = At(driver, "2025-03-25", 18, 1);
        Assert.Equal([1, 1, 0], night.Curves.Select(view => view.ProvisionalFixings.Count));
        Assert.Single(driver.Fit("libor").ProvisionalFixings);

        var restored = FrozenCurve.Restore([FrozenCurve.Of(night.Curve("sofr").Snapshot)])[0].Fit;
        Assert.Equal(driver.Fit("sofr").Curve.Parameters, restored?.Curve.Parameters);
    }

    /// <summary>The running contract is priced near the fixings, and each later one 20 bp lower in rate.</summary>
    private static (CurveDefinition Curve, Tick[] Ticks) Strip(string date, string codes)
    {
        var past = Enumerable.Range(1, 120).Select(days => Date(date).AddDays(-days)).Where(Calendar.IsBusinessDay);
        var ids = codes.Split(' ');
        var curve = new CurveDefinition("sofr", Market.UsdSofr, [.. ids.Select(id => new Instrument(id, InstrumentType.Future))])
        {
            Fixings = new(past.Select(day => KeyValuePair.Create(day, SofrPct))),
        };
        var frontPct = ids[0].StartsWith("SR3", StringComparison.Ordinal) ? 4.3225 : SofrPct;
        return (curve, [.. ids.Select((id, k) => new Tick(id, Quote.Price(100 - frontPct + (0.2 * k))))]);
    }

    private static Driver Start(string date, CurveDefinition curve, Tick[] ticks, int days = 2)
    {
        var settings = new EngineSettings(EngineClock.Wall, null)
        {
            IsGuarded = false,
            StaleAfter = TimeSpan.FromDays(7),
            ProvisionalFixingDays = days,
        };
        var driver = new Driver(settings);
        At(driver, date, 16, 59);
        driver.Define(new DefineCurves(curve));
        Assert.Empty(driver.Send(ticks));
        return driver;
    }

    private static Frame At(Driver driver, string date, int hour, int minute)
    {
        driver.WallUnixNs = Desk.NewYork(date, hour, minute);
        driver.Apply(new TimerEvent());
        return driver.Frame;
    }

    private static Tick Fixing(string date, double ratePct) => new("SOFR", Quote.Yield(ratePct)) { FixingDate = Date(date) };

    private static double[] ForwardsPct(CurveFit fit, DateOnly[] dates) =>
        [.. dates.Zip(dates[1..], (start, end) => fit.Curve.ForwardRate(fit.Curve.YearsTo(start), fit.Curve.YearsTo(end)).Pct)];
}
