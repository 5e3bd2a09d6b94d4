using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;
using CurveEngine.Risk;

namespace CurveEngine.Core.Tests.Markets;

/// <summary>Markets that Core has never heard of, made from public values alone and checked against closed forms.</summary>
public class NewMarketTests
{
    private static readonly RateIndex Sonia =
        new("SONIA", "GBP", Tenor.FromDays(1), DayCount.Actual365Fixed, BusinessCalendar.London);

    private static readonly Market Sterling = new(
        "sterling",
        BusinessCalendar.London,
        settlementDays: 0,
        new SwapConventions(Sonia, new LegConventions(12, DayCount.Actual365Fixed)) { Roll = RollRule.EndOfMonth },
        new RateFutureConventions("SO3", Sonia, RateFutureStyle.Compounded, valuePerBp: 25));

    private static readonly BusinessCalendar Prague = BusinessCalendar.Weekdays.WithHolidays([Date("2026-05-08")]);

    private static readonly Market Koruna = new(
        "koruna",
        Prague,
        settlementDays: 2,
        new SwapConventions(
            new RateIndex("PRIBOR", "CZK", Tenor.FromMonths(6), DayCount.Actual360, Prague) { FixingLagDays = 2 },
            new LegConventions(12, DayCount.ThirtyE360)));

    private static readonly (string Tenor, double Pct)[] Swaps = [("1Y", 4.2), ("2Y", 4.05), ("3Y", 4), ("4Y", 4.1)];

    // A swap that pays on its period ends is a par bond: 1 = rate x annuity + the last factor.
    [Fact]
    public void Overnight_swaps_give_the_factors_of_par_bonds_on_their_own_dates_and_day_count()
    {
        // The trade date is the last business day of February, and so is every later date.
        var curve = Calibrator(Sterling, "2025-02-28").Fit("curve").Curve;
        (string End, int Days)[] periods = [("2026-02-27", 364), ("2027-02-26", 364), ("2028-02-29", 368), ("2029-02-28", 365)];

        var annuity = 0.0;
        foreach (var ((_, pct), (end, days)) in Swaps.Zip(periods))
        {
            var factor = (1 - (pct / 100 * annuity)) / (1 + (pct / 100 * days / 365));
            Assert.Equal(factor, curve.DiscountFactor(Date(end)), 1e-13);
            annuity += factor * days / 365;
        }
    }

    [Fact]
    public void Term_swaps_start_at_spot_past_a_holiday_and_pay_each_leg_at_its_own_pace()
    {
        var curve = Calibrator(Koruna, "2026-05-07").Fit("curve").Curve;
        var swap = TradeValuation.Of(new("s", 1) { Terms = Swap("1Y") }, curve);

        Assert.Equal((Date("2026-05-07"), Date("2026-05-12")), (curve.Date, swap.Start));
        Assert.Equal(1.042, curve.DiscountFactor(swap.Start) / curve.DiscountFactor(Date("2027-05-12")), 1e-13);
        Assert.Equal(
            [(TradeLeg.Floating, 184 / 360.0), (TradeLeg.Fixed, 1), (TradeLeg.Floating, 181 / 360.0)],
            swap.CashFlows.Select(flow => (flow.Leg, flow.YearFraction)));
    }

    [Fact]
    public void A_running_term_swap_takes_the_fixing_of_two_days_before_its_period()
    {
        var fixings = Fixings.None.With(Date("2026-03-12"), 3.6);
        var curve = Calibrator(Koruna, "2026-05-07", fixings).Fit("curve").Curve;
        var swap = TradeValuation.Of(new("s", -1e6) { Terms = Swap("1Y") with { Start = Date("2026-03-16") } }, curve);
        Assert.Equal(1e6 * 0.036 * 184 / 360, swap.CashFlows[0].Amount, 1e-8);
    }

    [Fact]
    public void A_running_future_compounds_the_fixings_of_its_index_on_365_days()
    {
        var definition = new CurveDefinition("curve", Sterling, [new("SO3H5", InstrumentType.Future)])
        {
            Fixings = Fixings.None.With(Date("2025-03-19"), 3.65).With(Date("2025-03-20"), 7.3),
        };
        var fit = CurveFit.Of(definition, TradingDay.Traded(Date("2025-03-21")), [new("SO3H5", Quote.Price(95.5))]);

        Assert.Equal(1.0001 * 1.0002 / (1 + (0.045 * 91 / 365)), fit.Curve.DiscountFactor(Date("2025-06-18")), 1e-13);
        Assert.Equal("SO3H25", Assert.Single(StripReport.Of(fit).Contracts).Contract.Code);
    }

    [Fact]
    public void A_swap_at_par_has_risk_to_its_own_quote_alone()
    {
        var calibrator = Calibrator(Sterling, "2025-02-28");
        var totals = new PortfolioPricer(new PortfolioDefinition("book", [new("1Y", 1e6)]), calibrator).Totals();

        Assert.Equal("GBP", totals.Currency);
        Assert.Equal(
            [-100 * 364.0 / 365 / (1 + (0.042 * 364 / 365)), 0, 0, 0],
            totals.QuoteDeltas.Select(quote => quote.DeltaPerBp),
            (expected, actual) => Math.Abs(expected - actual) < 1e-8);
    }

    [Fact]
    public void A_bond_market_accrues_and_settles_by_its_values()
    {
        var market = new Market(
            "notes", "SEK", Prague, 3, new BondConventions { CouponsPerYear = 1, AccrualDayCount = DayCount.ThirtyE360 });
        var settle = market.SettlementDate(Date("2026-05-07"));
        var bond = new SettledBond(Instrument.Bond("b", 3.6, Date("2030-01-31")), market, settle);
        Assert.Equal((Date("2026-05-13"), 1.03), (bond.Settle, Math.Round(bond.Accrued, 12)));
    }

    [Fact]
    public void Values_that_cannot_work_together_are_refused_by_name()
    {
        static void Refused(string cause, Func<object> make) =>
            Assert.Contains(cause, Assert.Throws<InputException>(make).Message);
        var (term, annual) = (Assert.IsType<SwapConventions>(Koruna.Swaps), new LegConventions(12, DayCount.Actual360));

        Refused("currency 'gbp'", () => new RateIndex("X", "gbp", Sonia.Tenor, DayCount.Actual360, Prague));
        Refused("day count Thirty360", () => new RateIndex("X", "GBP", Sonia.Tenor, DayCount.Thirty360, Prague));
        Refused("tenor 1W", () => new SwapConventions(new("X", "GBP", Tenor.FromDays(7), DayCount.Actual360, Prague), annual));
        Refused("no fixing lag", () => new SwapConventions(Sonia with { FixingLagDays = 1 }, annual));
        Refused("period in months 0", () => new LegConventions(0, DayCount.Actual360));
        Refused("payment lag in days -1", () => term with { PaymentLagDays = -1 });
        Refused("style term does not suit SONIA", () => new RateFutureConventions("XX", Sonia, RateFutureStyle.Term, 25));
        Refused("before the trade date", () => new Market("m", Prague, 1, term));
        Refused(
            "XX futures are on SONIA",
            () => new Market("m", Prague, 2, term, new RateFutureConventions("XX", Sonia, RateFutureStyle.Averaged, 25)));
    }

    private static Instrument Swap(string tenor) => new(tenor, InstrumentType.Swap) { Maturity = Tenor.Parse(tenor) };

    private static CurveCalibrator Calibrator(Market market, string traded, Fixings? fixings = null)
    {
        var definition = new CurveDefinition("curve", market, [.. Swaps.Select(swap => Swap(swap.Tenor))])
        {
            Fixings = fixings ?? Fixings.None,
        };
        var calibrator = new CurveCalibrator([definition], TradingDay.Traded(Date(traded)));
        foreach (var (tenor, pct) in Swaps)
            calibrator.SetQuote(tenor, Quote.Rate(pct));
        return calibrator;
    }
}
