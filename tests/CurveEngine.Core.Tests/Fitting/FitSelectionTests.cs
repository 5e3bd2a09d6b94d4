using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Core.Tests.Fitting;

public class FitSelectionTests
{
    private static readonly BondBook Book = BondBook.MadeUp;

    private static readonly BondBook NegativeBunds = BondBook.Of(Market.DeBund, "2021-03-01",
    [
        (Instrument.Bond("A", 2, Date("2022-02-15")), Quote.Price(102.58)),
        (Instrument.Bond("B", 1.5, Date("2023-02-15")), Quote.Price(104.30)),
        (Instrument.Bond("C", 1.75, Date("2024-02-15")), Quote.Price(107.25)),
    ]);

    [Fact]
    public void A_fit_keeps_two_bonds_of_one_maturity()
    {
        var fit = BondBook.Of(Market.UsTreasury, "2022-03-01",
        [
            (Instrument.Bond("A", 1.5, Date("2022-08-15")), Quote.Price(100.40)),
            (Instrument.Bond("B", 2, Date("2023-02-15")), Quote.Price(101.00)),
            (Instrument.Bond("C", 7.125, Date("2023-02-15")), Quote.Price(105.95)),
        ]).By(CurveMethod.PolynomialSpline, new() { Degree = 2 }).Fit();

        Assert.Equal(3, fit.Used);
        Assert.InRange(fit.Curve.DiscountFactor(Date("2023-02-15")), 0.9908935269, 0.9914146255);
    }

    [Theory]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.PolynomialSpline)]
    public void Three_coefficients_give_three_negative_yields_back(CurveMethod method)
    {
        var fit = NegativeBunds.By(method).Fit();
        Assert.Equal(
            [1.0064383562, 1.0132795735, 1.0199765790],
            fit.Instruments.Select(one => fit.Curve.DiscountFactor(one.Maturity)),
            KnownCurveTests.Within(1e-9));
    }

    [Theory]
    [InlineData(CurveMethod.BSpline)]
    [InlineData(CurveMethod.SmoothingSpline)]
    public void Matured_bonds_are_listed_and_change_nothing(CurveMethod method)
    {
        var fit = NegativeBunds.By(method)
            .Adding(Instrument.Bond("old", 2.5, Date("2021-01-04")), Quote.Price(100))
            .Adding(Instrument.Bond("today", 1, Date("2021-03-01")), Quote.Price(100)).Fit();

        Assert.Equal(NegativeBunds.By(method).Fit().Curve.Parameters, fit.Curve.Parameters);
        Assert.All(["old", "today"], id => Assert.Contains("matured", fit.ReasonFor(id)));
    }

    [Fact]
    public void Linkers_callables_floaters_bills_and_the_last_90_days_stay_out()
    {
        var bond = Instrument.Bond("", 4, Date("2030-05-15"));
        (Instrument Terms, string Reason)[] strangers =
        [
            (bond with { Id = "linker", IsInflationLinked = true }, "inflation-linked"),
            (bond with { Id = "callable", IsCallable = true }, "callable"),
            (bond with { Id = "floater", Type = InstrumentType.Frn }, "floating-rate"),
            (bond with { Id = "short", Maturity = Date("2024-05-08") }, "90 days left"),
            (new("bill", InstrumentType.Bill) { Maturity = Date("2024-08-08") }, "a bill"),
        ];
        var book = strangers.Aggregate(Book, (sofar, stranger) => sofar.Adding(stranger.Terms, Quote.Yield(5)));
        var fit = book.Fit();

        Assert.Equal(Book.Fit().Curve.Parameters, fit.Curve.Parameters);
        Assert.All(strangers, stranger => Assert.Contains(stranger.Reason, fit.ReasonFor(stranger.Terms.Id)));
        Assert.Equal(122, book.Filtered(new() { IncludeBills = true, MinDays = 0 }).Fit().Used);
    }

    [Fact]
    public void A_filter_gives_the_curve_of_the_quotes_that_pass_it()
    {
        var filter = new InstrumentFilter { MinDays = 365, MaxMaturity = DateOrTenor.Parse("10Y"), Exclude = ["B30"] };
        var fit = Book.Filtered(filter).Fit();
        var kept = Book.Definition.Instruments
            .Where(terms => terms.Id != "B30"
                && terms.Maturity?.Date > Date("2025-02-07") && terms.Maturity?.Date <= Date("2034-02-08"));

        Assert.Equal(kept.Select(terms => terms.Id), fit.Instruments.Select(one => one.Id));
        Assert.Equal(Book.Without([.. fit.Excluded.Select(one => one.Id)]).Fit().Curve.Parameters, fit.Curve.Parameters);
        Assert.Equal(120 - fit.Used, fit.Unused.Count);
    }

    [Fact]
    public void A_bond_with_a_call_date_is_not_on_the_run()
    {
        var older = Instrument.Bond("older", 4, Date("2033-08-15")) with { Dated = Date("2023-08-15") };
        var newer = Instrument.Bond("newer", 4, Date("2033-11-15")) with { Dated = Date("2023-11-15") };
        string TenYear(Instrument newest) =>
            OnTheRun.Aliases([older, newest], Date("2024-02-08"), maturityShowsTerm: true)["10Y"];
        Assert.Equal(("newer", "older"), (TenYear(newer), TenYear(newer with { CallDate = Date("2028-11-15") })));
    }

    [SkippableFact]
    public void The_on_the_run_issues_can_be_left_out_or_used_alone()
    {
        var book = BondBook.FedInvest;
        var alone = book.Filtered(new() { OnTheRun = OnTheRunRule.Only }).Fit();
        var others = book.Filtered(new() { OnTheRun = OnTheRunRule.Exclude }).Fit();

        // The Treasury's auctions of November 2023 and January 2024.
        Assert.Equal(
            ["2026-01-31", "2027-01-15", "2029-01-31", "2031-01-31", "2033-11-15", "2043-11-15", "2053-11-15"],
            alone.Instruments.Select(one => $"{one.Maturity:O}"));
        Assert.Equal(324 - 7, others.Used);
        Assert.Equal("the on-the-run 10Y", others.ReasonFor("91282CJJ1"));
        Assert.Equal("excluded by id", book.Filtered(new() { Exclude = ["10y"] }).Fit().ReasonFor("91282CJJ1"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4.0)]
    public void A_when_issued_bond_is_fitted_by_yield_on_its_own_settlement_date(double? couponPct)
    {
        var (truth, issue) = (BondBook.Truth, Date("2024-02-15"));
        var terms =
            new Instrument("WI", InstrumentType.Note) { Maturity = Date("2034-02-15"), Dated = issue, CouponPct = couponPct };
        var annuity = Enumerable.Range(1, 20).Sum(half => truth.DiscountFactor(issue.AddMonths(6 * half))) / 2;
        var (start, end) = (truth.DiscountFactor(issue), truth.DiscountFactor(Date("2034-02-15")));
        var fairPct = couponPct is { } coupon
            ? new SettledBond(terms, Market.UsTreasury, issue)
                .Measure(Quote.Price(((coupon * annuity) + (100 * end)) / start)).YieldPct
            : 100 * (start - end) / annuity;
        var book = BondBook.PricedOn(truth, noiseBp: 0).Adding(terms, Quote.Yield(fairPct));

        Assert.Equal(121, book.Fit().Used);
        Assert.Equal(0, book.Fit().RmseBp, 1e-6);

        // One cheap quote among 121 moves the curve a little, so most of its 5 bp shows as its own error.
        var calibrator = book.Calibrator();
        calibrator.Tick("WI", Quote.Yield(fairPct + 0.05));
        Assert.InRange(calibrator.Published().Instruments.Single(one => one.Id == "WI").ErrorBp, -4.99, -4.5);
    }

    [Fact]
    public void A_when_issued_bond_with_no_coupon_refuses_a_price()
    {
        var terms = new Instrument("WI", InstrumentType.Note) { Maturity = Date("2034-02-15"), Settle = Date("2024-02-15") };
        Assert.Contains("quoted by yield", Book.Adding(terms, Quote.Price(99)).Fit().ReasonFor("WI"));
    }

    [Theory]
    [ClassData(typeof(EveryFittedMethod))]
    public void The_order_of_the_input_changes_nothing(CurveMethod method)
    {
        var reversed =
            Book with { Definition = Book.Definition with { Instruments = [.. Book.Definition.Instruments.Reverse()] } };
        Assert.Equal(Book.By(method).Fit().Curve.Parameters, reversed.By(method).Fit().Curve.Parameters);
    }

    [Fact]
    public void Dated_dates_tell_the_on_the_run_issues_in_any_market()
    {
        var book = BondBook.PricedOn(BondBook.TruthIn(Market.UkGilt), noiseBp: 1).WithNewIssues().By(CurveMethod.NelsonSiegel);
        var others = book.Filtered(new() { OnTheRun = OnTheRunRule.Exclude }).Fit();

        Assert.Equal(
            ["N2", "N5", "N10", "N30"],
            book.Filtered(new() { OnTheRun = OnTheRunRule.Only }).Fit().Instruments.Select(one => one.Id));
        Assert.Equal((120, "the on-the-run 10Y"), (others.Used, others.ReasonFor("N10")));
        Assert.Equal("excluded by id", book.Filtered(new() { Exclude = ["10y"] }).Fit().ReasonFor("N10"));
    }
}
