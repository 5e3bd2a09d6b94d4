using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Fitting;
using CurveEngine.Dates;
using CurveEngine.Files;
using CurveEngine.GSec;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Rates;
using static CurveEngine.Core.Tests.Fitting.KnownCurveTests;

namespace CurveEngine.Core.Tests.GSec;

public class SplineTests
{
    private const string NodalFile = "spec/tables/gsec-nodal-2026-09-11.csv";

    private static readonly DateOnly Settle = Date("2010-07-29");
    private static readonly SettledBond Bond2011 = new(Instrument.Bond("b", 9.39, Date("2011-07-02")), Market.InGsec, Settle);
    private static readonly Instrument Overnight = new("on", InstrumentType.Deposit) { Maturity = Tenor.FromDays(1) };

    private static readonly (string Date, double Pct)[] Knots =
    [
        ("2010-07-29", 5.6), ("2011-07-02", 6.108), ("2013-09-03", 7.047), ("2015-06-14", 7.55), ("2016-08-17", 7.712),
        ("2017-08-28", 7.762), ("2020-05-03", 7.776), ("2022-02-15", 8.064), ("2040-07-02", 8.331),
    ];

    private static readonly ZeroSpline Spline =
        new([.. Knots.Select(knot => DayCount.ThirtyE360.YearFraction(Settle, Date(knot.Date)))]);

    [Fact]
    public void Knot_times_count_30E_360() => Assert.Equal([4.875, 6.05, 7.0805556], Spline.Knots[3..6], Within(1e-6));

    [Fact]
    public void Discount_factors_give_a_bonds_price_and_yield()
    {
        var dirty = Bond2011.CashFlows.Zip([0.975503799, 0.945663949], (flow, factor) => flow.Amount * factor).Sum();
        Assert.Equal([153, 333], Bond2011.CashFlows.Select(flow => DayCount.ThirtyE360.Days(Settle, flow.Date)));
        Assert.Equal([103.586277, 0.70425, 102.882027], [dirty, Bond2011.Accrued, dirty - Bond2011.Accrued], Within(1e-6));
        Assert.Equal(6.127529, Bond2011.Measure(Quote.Price(dirty - Bond2011.Accrued)).YieldPct, 1e-6);
    }

    [Fact]
    public void Knot_rates_give_the_known_zero_rates_par_rates_and_penalty()
    {
        var (curve, a, c) = (Curve(new()), Knots.Select(knot => knot.Pct).ToArray(), new double[Knots.Length]);
        Spline.Bend(a, c);
        double[] times = [0.25, 0.75, 1.5, 5.5, 10, 20];
        Assert.Equal(
            [0.196624, -0.056353, 0.005405], [Spline.Slope(4.875).On(a, c), c[3], (c[4] - c[3]) / 3 / 1.175], Within(1e-6));
        Assert.Equal([5.740527, 6.015472, 6.393202, 7.652197, 7.801330, 8.783834], times.Select(curve.ZeroPct), Within(1e-6));
        Assert.Equal([5.699915, 5.998960, 6.382639, 7.552405, 7.705389, 8.335072], times.Select(curve.ParPct), Within(1e-6));
        Assert.Equal(0.099065, curve.Penalty, 1e-6);
        Assert.Equal(8.331, curve.ZeroPct(45), 1e-12);
    }

    [Theory]
    [InlineData(Compounding.Semiannual, 102.904853)]
    [InlineData(Compounding.Continuous, 102.819526)]
    [InlineData(Compounding.Annual, 102.986934)]
    public void A_price_on_the_spline_follows_its_compounding(Compounding compounding, double price) =>
        Assert.Equal(price, Curve(new() { Compounding = compounding }).Price(Bond2011), 1e-6);

    [Theory]
    [InlineData(false, 5.0094)]
    [InlineData(true, 5.0320)]
    public void The_last_coupon_period_yields_by_the_chosen_rule(bool isMoneyMarket, double yieldPct)
    {
        var settings = new GsecSettings { LastPeriodYield = isMoneyMarket ? LastPeriodYield.MoneyMarket : default };
        var bond = new Security("b", SecurityType.Bond, 7.33, null, Date("2026-10-30")).SettledOn(Date("2026-09-15"), settings);
        Assert.Equal(2.74875, bond?.Accrued ?? 0, 1e-9);
        Assert.Equal(yieldPct, bond?.Measure(Quote.Price(100.2771)).YieldPct ?? 0, 1e-4);
    }

    [Theory]
    [InlineData(91, 5.18, 98.7250, null)]
    [InlineData(182, 5, 97.5675, null)]
    [InlineData(183, 5, 97.5545, 4.9998)]
    [InlineData(364, 5.89, 94.4520, 5.8062)]
    public void A_bill_has_a_bond_yield_only_beyond_half_a_year(int days, double yieldPct, double price, double? bondYieldPct)
    {
        var bill = new Treasury().Has("bill", SecurityType.Bill, maturity: $"{Date(Treasury.Tuesday).AddDays(days):O}").Close()
            .Of("bill");
        var value = ClosingValue.OfBill(bill.Day, bill.Day.Listing.At(Quote.Yield(yieldPct), "").Price ?? 0);
        Assert.Equal([price, bondYieldPct ?? 0], [value.Value.Price ?? 0, value.BondYieldPct ?? 0], Within(1e-4));
    }

    [Theory]
    [InlineData("2030-08-31", "2025-03-31", 32)]
    [InlineData("2030-02-28", "2025-09-01", 3)]
    [InlineData("2030-07-15", "2025-07-15", 0)]
    [InlineData("2025-08-31", "2025-08-29", 181)]
    public void Interest_accrues_on_30E_360_from_dates_that_keep_their_day(string maturity, string settle, int days)
    {
        var bond = new SettledBond(Instrument.Bond("b", 7.2, Date(maturity)), Market.InGsec, Date(settle));
        Assert.Equal(0.02 * days, bond.Accrued, 1e-12);
        Assert.Equal(7, bond.Measure(Quote.Price(bond.Measure(Quote.Yield(7)).Clean)).YieldPct, 1e-8);
    }

    [SkippableFact]
    public void Published_yields_follow_from_their_prices()
    {
        var rows =
            File.ReadLines(TestFiles.Shared("data/india/fbil-bonds-2026-09-11.csv")).Skip(1).Select(line => line.Split(','));
        var book = BondBook.Read("data/india/fbil-bonds-2026-09-11.csv", Market.InGsec, "2026-09-15");
        Assert.Equal(119, book.Quotes.Count);
        Assert.All(rows, row => Assert.Equal(Number(row[5]), book.Bond(row[0]).Measure(book.Quotes[row[0]]).YieldPct, 0.0006));
    }

    [SkippableTheory]
    [InlineData(4.72, 1, 1.55, 2.23, 4.72)]
    [InlineData(null, 1, 2.30, 2.64, 4.94)]
    [InlineData(4.72, 0, 0, 3.67, 21.17)]
    [InlineData(4.72, 100, 3.00, 1.89, 3.90)]
    [InlineData(4.72, 10_000, 8.33, 7.22, 26.14)]
    public void A_real_day_is_as_far_from_the_published_curve_as_the_reference(
        double? overnightPct, double scale, double inputsBp, double parBp, double zeroBp)
    {
        var fit = Fit(BondBook.Read(NodalFile, Market.InGsec, "2026-09-15"), overnightPct, new() { PenaltyScale = scale });
        var published = PublishedCurveFile.Read(InputFile.Open(TestFiles.Shared("data/india/fbil-curve-2026-09-11.csv")));
        double RmseBp(Func<PublishedPoint, double> gapPct) => 100 * Math.Sqrt(published.Average(one => Math.Pow(gapPct(one), 2)));
        Assert.Equal(
            [inputsBp, parBp, zeroBp],
            [fit.RmseBp, RmseBp(one => fit.Curve.ParPct(one.Tenor) - one.ParPct),
                RmseBp(one => fit.Curve.ZeroPct(one.Tenor) - one.ZeroPct)],
            Within(0.0051));
    }

    [SkippableFact]
    public void Both_solvers_give_the_reference_curve_of_a_real_day()
    {
        double[] times = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50];
        double[] zeros = [5.2223, 5.5422, 5.8677, 6.2251, 6.4754, 6.6877, 6.9469, 7.1169, 7.3248, 7.8116, 8.1703, 8.3507, 8.1672];
        double[] pars = [5.1886, 5.5422, 5.8630, 6.2102, 6.4494, 6.6419, 6.8720, 7.0240, 7.1744, 7.4475, 7.6233, 7.6894, 7.6812];
        var book = BondBook.Read(NodalFile, Market.InGsec, "2026-09-15");
        var fit = Fit(book, 4.72, new());
        Assert.Equal([0.9606, 0.2178], [fit.SquaredPriceErrors, fit.Curve.Penalty], Within(1e-4));
        foreach (var curve in new[] { fit.Curve, Of(book.Adding(Overnight, Quote.Rate(4.72)).Fit()) })
        {
            Assert.Equal(zeros, times.Select(curve.ZeroPct), Within(1e-4));
            Assert.Equal(pars, times.Select(curve.ParPct), Within(1e-4));
        }
    }

    [Theory]
    [InlineData("2025-06-03", true)]
    [InlineData("2025-07-30", true)]
    [InlineData("2025-02-28", true)]
    [InlineData("2025-10-31", false)]
    public void The_calibrator_finds_the_valuations_curve_cold_and_warm_with_true_deltas(string settle, bool hasOvernight)
    {
        var (book, random) = (MadeUp(settle), new Random(2));
        var calibrator = (hasOvernight ? book.Adding(Overnight, Quote.Rate(5)) : book).Calibrator();
        for (var tick = 0; tick < 200; tick++)
        {
            var id = book.Definition.Instruments[random.Next(book.Quotes.Count)].Id;
            book = book.Quoting(id, book.Shifted(id, (2 * random.NextDouble()) - 1));
            calibrator.Tick(id, book.Quotes[id]);
        }

        if (hasOvernight)
            calibrator.Tick("on", Quote.Rate(5.1));
        var (live, daily) = (calibrator.Published(), Fit(book, hasOvernight ? 5.1 : null, new()).Curve);
        Assert.Equal(CurveMethod.GsecSpline, live.Method);
        Assert.All([0, 0.1, 1, 5, 20, 45], time => Assert.Equal(daily.ZeroPct(time), Of(live).ZeroPct(time), 1e-4));
        Assert.All(live.Instruments.Where(one => one.Id != "on"), one =>
            Assert.Equal(daily.Price(book.Bond(one.Id)), one.ModelPrice ?? 0, 1e-3));

        var pricer = Risk.Desk.Pricer(
            calibrator, Risk.Desk.Bond("long", 7, "2041-03-10", 1e6), Risk.Desk.Flow($"{Date(settle).AddDays(40):O}", 1e8));
        Assert.All(pricer.Totals().QuoteDeltas, delta => Assert.Equal(
            (Risk.Desk.Bumped(pricer, calibrator, (delta.Id, 0.05)) - Risk.Desk.Bumped(
                pricer, calibrator, (delta.Id, -0.05))) / 0.1,
            delta.DeltaPerBp,
            0.05));
    }

    [Fact]
    public void Before_the_bill_the_curve_is_a_straight_line_unless_an_overnight_rate_holds_it()
    {
        var (free, held) = (Fit(MadeUp("2025-06-03"), null, new()).Curve, Fit(MadeUp("2025-06-03"), 5, new()).Curve);
        Assert.Equal(free.ZeroPct(0.2) - free.ZeroPct(0.1), free.ZeroPct(0.1) - free.ZeroPct(0), 1e-12);
        Assert.Equal(200 * (Math.Pow(1 + (0.05 / 365), 182.5) - 1), held.ZeroPct(0), 1e-12);
    }

    [Theory]
    [InlineData(Compounding.Continuous)]
    [InlineData(Compounding.Annual)]
    public void With_no_penalty_every_input_comes_back(Compounding compounding) =>
        Assert.InRange(Fit(MadeUp("2025-06-03"), 5, new() { Compounding = compounding, PenaltyScale = 0 }).RmseBp, 0, 1e-6);

    [Fact]
    public void A_pass_that_runs_out_of_iterations_fails() => Assert.Contains(
        "first pass did not converge in 2",
        Assert.Throws<CalibrationException>(() => Fit(MadeUp("2025-06-03"), 5, new() { MaxIterations = 2 })).Message);

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static GsecCurve Curve(SplineSettings settings) => new(Spline, [.. Knots.Select(knot => knot.Pct / 100)], settings);

    private static GsecCurve Of(CurveFit fit) => Assert.IsType<GsecCurve>(GsecCurve.Of(fit.Curve));

    private static FittedCurve Fit(BondBook book, double? overnightPct, SplineSettings settings) => FittedCurve.Of(
        book.Quotes.Select(pair => CurveInput.Of(book.Bond(pair.Key), PriceSource.Given, pair.Value)), overnightPct, settings);

    private static BondBook MadeUp(string settle)
    {
        var random = new Random(4);
        var bonds = new[] { 1, 2, 3, 4, 5, 7, 10, 14, 20, 30, 40 }.Select(tenor => (
            Instrument.Bond($"B{tenor}", 7, new DateOnly(2025 + tenor, 6, 1).AddDays(random.Next(200))),
            Quote.Yield(7.2 - (1.5 * Math.Exp(-tenor / 8.0)) + (0.04 * random.NextDouble()))));
        return BondBook.Of(
            Market.InGsec, settle,
            [(new("bill", InstrumentType.Bill) { Maturity = Tenor.FromDays(91) }, Quote.Yield(5.5)), .. bonds]);
    }
}
