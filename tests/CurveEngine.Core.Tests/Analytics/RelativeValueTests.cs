using CurveEngine.Analytics;
using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Core.Tests.Fitting;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.Rates;
using static CurveEngine.Core.Tests.Bonds.BondExamples;

namespace CurveEngine.Core.Tests.Analytics;

public class RelativeValueTests
{
    private static readonly TradingDay Day = TradingDay.Settled(Date("2001-01-15"));
    private static readonly DiscountCurve Rising = DiscountCurve.NelsonSiegel(Market.UsTreasury, Day, 5, -3, 0, 2);

    [Fact]
    public void The_model_price_is_the_sum_of_discounted_flows()
    {
        var bond = Undated(7, 2, 24);
        Assert.Equal(104.5071, new RelativeValue(bond, OnCouponDates(bond, 0.9835, 0.9592, 0.9355, 0.9124)).Model.Dirty, 1e-4);
    }

    [Fact]
    public void Two_zero_rates_give_the_forward_between_them()
    {
        var curve = DiscountCurve.FromZeroRates(
            Market.UsTreasury, Day, [(1, new(5.85, Compounding.Annual)), (2, new(6.03, Compounding.Annual))]);
        Assert.Equal(6.2103, curve.ForwardRate(1, 2, Compounding.Annual).Pct, 1e-4);
    }

    [Fact]
    public void Par_yields_follow_from_discount_factors()
    {
        var curve = DiscountCurve.FromDiscountFactors(Market.UsTreasury, Day, [(1, 0.9494), (2, 0.8982), (3, 0.8470)]);
        Assert.Equal(
            [5.3297, 5.5099, 5.6780],
            new[] { 1, 2, 3 }.Select(years => curve.ParRatePct(0, years, 1)),
            KnownCurveTests.Within(1e-4));
    }

    [Fact]
    public void A_coupon_bond_extends_a_curve_of_strips()
    {
        var book = BondBook.Of(Market.UsTreasury, "2001-01-15",
        [
            (new("6M", InstrumentType.Strip) { Maturity = Date("2001-07-15") }, Quote.Price(97.48)),
            (new("12M", InstrumentType.Strip) { Maturity = Date("2002-01-15") }, Quote.Price(94.93)),
            (Terms(8, "2002-07-15"), Quote.Price(103.77)),
        ]);
        Assert.Equal(0.923785, book.By(CurveMethod.Bootstrap).Fit().Curve.DiscountFactor(Date("2002-07-15")), 1e-6);
    }

    [Fact]
    public void Discount_factors_give_a_bonds_price_yield_and_duration()
    {
        double[] factors = [0.9748, 0.9494, 0.9238, 0.8982, 0.8725, 0.8470, 0.8216, 0.7965, 0.7717, 0.7472];
        var bond = Undated(10, 2, 60);
        var model = new RelativeValue(bond, OnCouponDates(bond, factors)).Model;
        var curve =
            DiscountCurve.FromDiscountFactors(Market.UsTreasury, Day, factors.Select((factor, k) => ((k + 1) / 2.0, factor)));
        var lastForwardPct = curve.ForwardRate(4.5, 5).Pct;

        Assert.Equal(117.7335, model.Dirty, 1e-4);
        Assert.Equal(
            [5.85731, 4.02093, 5.82845, 6.45260, 5.87722],
            [model.YieldPct, model.ModifiedDuration, curve.ZeroRate(5).Pct, lastForwardPct, curve.ParRatePct(0, 5, 2)],
            KnownCurveTests.Within(1e-5));
    }

    [Theory]
    [InlineData(Compounding.Continuous, 35)]
    [InlineData(Compounding.Semiannual, -120)]
    [InlineData(Compounding.Annual, 25_000)]
    [InlineData(Compounding.Semiannual, -15_000)]
    [InlineData(Compounding.Simple, -900)]
    public void The_z_spread_is_what_was_added_to_the_zero_rates(Compounding compounding, double spreadBp)
    {
        var bond = Undated(6, 2, 120);
        var dirty = bond.CashFlows.Select(flow => (flow.Amount, Years: Rising.YearsTo(flow.Date))).Sum(flow =>
            flow.Amount / new InterestRate(Rising.ZeroRate(flow.Years, compounding).Pct + (spreadBp / 100), compounding)
                .Growth(flow.Years));
        Assert.Equal(spreadBp, new RelativeValue(bond, Rising, Quote.Price(dirty)).ZSpreadBp(compounding), 1e-7);
    }

    [Fact]
    public void A_forward_settling_bond_is_valued_on_its_own_date()
    {
        var strip = Treasury(new("S", InstrumentType.Strip) { Maturity = Date("2006-01-15") }, "2002-01-15");
        var fair = 100 * Rising.DiscountFactor(strip.Maturity) / Rising.DiscountFactor(strip.Settle);
        var value = new RelativeValue(strip, Rising, Quote.Price(fair * Math.Exp(-0.001 * 1461 / 365)));

        Assert.Equal(fair, value.Model.Clean, 1e-10);
        Assert.Equal(10, value.ZSpreadBp(), 1e-8);
    }

    [Fact]
    public void The_ranking_runs_from_rich_to_cheap_with_the_fits_errors()
    {
        var plain = BondBook.MadeUp;
        var book = plain.Quoting("B20", plain.Shifted("B20", -15)).Quoting("B80", plain.Shifted("B80", 15));
        var fit = book.Fit();
        var ranked =
            RelativeValue.Rank(book.Quotes.Select(pair => new RelativeValue(book.Bond(pair.Key), fit.Curve, pair.Value)));

        Assert.Equal(("B20", "B80"), (ranked[0].Bond.Terms.Id, ranked[^1].Bond.Terms.Id));
        Assert.Equal(
            fit.Instruments.Select(one => one.ErrorBp).OrderDescending(),
            ranked.Select(one => one.ErrorBp),
            KnownCurveTests.Within(1e-6));
        Assert.DoesNotContain(ranked, one => one.IsExtrapolated);
    }

    [Fact]
    public void Carry_at_a_repo_rate_is_coupon_less_financing()
    {
        // A 6 % par bond, held for its first period of 181 days and financed at 4 %.
        var carry = Assert.IsType<Carry>(
            new RelativeValue(Undated(6, 2, 60), Rising, Quote.Price(100)).CarryTo(DateOrTenor.Parse("6M"), 4));
        Assert.Equal(3 - (4 * 181 / 360.0), carry.CarryPer100, 1e-9);
        Assert.Equal(100 - carry.CarryPer100, carry.ForwardClean, 1e-9);
        Assert.True(carry is { CarryBp: > 0, RollDownBp: > 0 });
    }

    [Fact]
    public void A_strip_rolls_down_the_zero_curve_at_its_spread()
    {
        var strip = Treasury(new("S", InstrumentType.Strip) { Maturity = Date("2004-01-15") }, "2001-01-15");
        double Price(double years) => 100 * Rising.DiscountFactor(years) * Math.Exp(-0.002 * years);
        double YieldBp(double price, double years) => 20_000 * (Math.Pow(100 / price, 1 / (2 * years)) - 1);
        var carry = Assert.IsType<Carry>(new RelativeValue(strip, Rising, Quote.Price(Price(3))).CarryTo(Date("2002-01-15")));
        var forward = Price(3) / Rising.DiscountFactor(1);

        Assert.Equal(YieldBp(Price(3), 3) - YieldBp(Price(2), 2), carry.RollDownBp, 1e-7);
        Assert.Equal(YieldBp(forward, 2) - YieldBp(Price(3), 3), carry.CarryBp, 1e-7);
        Assert.Equal(Price(2) - forward, carry.CarryPer100 + carry.RollDownPer100, 1e-9);
    }

    [Theory]
    [InlineData("2025-08-28")]
    [InlineData("2025-09-01")]
    [InlineData("2026-10-01")]
    public void On_a_flat_curve_a_gilt_earns_its_financing_through_an_ex_dividend_period(string horizon)
    {
        var flat = DiscountCurve.NelsonSiegel(Market.UkGilt, TradingDay.Settled(Date("2025-08-21")), 4, 0, 0, 1);
        var carry =
            Assert.IsType<Carry>(new RelativeValue(Gilt(Terms(4.5, "2034-09-07"), "2025-08-21"), flat).CarryTo(Date(horizon)));
        Assert.Equal(0, carry.CarryPer100 + carry.RollDownPer100, 1e-9);
    }

    [Fact]
    public void A_horizon_must_lie_within_the_bonds_life_and_the_currency_must_match()
    {
        var value = new RelativeValue(Undated(6, 2, 12), Rising);
        Assert.Null(value.CarryTo(DateOrTenor.Parse("1Y")));
        Assert.Contains("not after settlement", Assert.Throws<InputException>(() => value.CarryTo(Date("2001-01-15"))).Message);

        var gilt = Gilt(Terms(4, "2005-03-07"), "2001-01-15");
        Assert.Contains("GBP", Assert.Throws<InputException>(() => new RelativeValue(gilt, Rising)).Message);
    }

    private static DiscountCurve OnCouponDates(SettledBond bond, params double[] factors) => DiscountCurve.FromDiscountFactors(
        Market.UsTreasury, Day, bond.CashFlows.Zip(factors, (flow, factor) => (Rising.YearsTo(flow.Date), factor)));
}
