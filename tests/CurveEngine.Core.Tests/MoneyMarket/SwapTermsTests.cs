using CurveEngine.Calibration;
using CurveEngine.Curves;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;
using CurveEngine.MoneyMarket;

namespace CurveEngine.Core.Tests.MoneyMarket;

/// <summary>The terms that a trade blotter gives beside a swap's dates and rate.</summary>
public sealed class SwapTermsTests
{
    private static readonly TradingDay Day = TradingDay.Traded(Date("2025-06-10"));
    private static readonly DiscountCurve Curve = DiscountCurve.FromDiscountFactors(Market.UsdSofr, Day, [(10, 0.67)]);
    private static readonly Instrument Plain = new("A", InstrumentType.Ois) { Maturity = Tenor.FromYears(3) };

    [Theory]
    [InlineData("2025-07-15", "2028-07-17", "2026-07-15 2027-07-15")] // The end's 15th is a Saturday.
    [InlineData("2025-08-18", "2028-08-16", "2026-08-17 2027-08-16")] // The start's 16th is one.
    [InlineData("2025-07-31", "2027-07-30", "2026-07-31")] // Month ends.
    [InlineData("2025-09-17", "2028-09-20", "2026-09-16 2027-09-15")] // IMM dates.
    [InlineData("2025-07-15", "2027-07-20", "2025-07-21 2026-07-20")] // No rule gives both.
    [InlineData("2025-07-15", "2027-01-15", "2026-01-15")] // Not whole years.
    public void Adjusted_dates_give_an_odd_period_only_where_no_roll_day_explains_them(string start, string end, string between)
    {
        var flows = Valued(Plain with { Start = Date(start), Maturity = Date(end) }).CashFlows;
        Assert.Equal(
            [.. between.Split(' ').Select(Date), Date(end)],
            flows.Where(flow => flow.Leg == TradeLeg.Fixed).Select(flow => flow.End));
    }

    [Fact]
    public void A_margin_is_worth_as_much_as_that_cut_in_the_fixed_rate()
    {
        var plain = Valued(Plain);
        Assert.Equal(plain.Pv - (25 * plain.Pv01), Valued(Plain with { MarginBp = 25 }).Pv, 1e-6);
    }

    /// <summary>The second period runs from 2026-06-12 to Monday 2027-06-14.</summary>
    [Theory]
    [InlineData(null, 367 / 360.0)]
    [InlineData("act/360", 367 / 360.0)]
    [InlineData("act/365f", 367 / 365.0)]
    [InlineData("30/360", 362 / 360.0)]
    public void A_day_count_is_that_of_the_fixed_leg(string? dayCount, double years)
    {
        var second = Valued(Plain with { DayCount = Parsed(dayCount) }).CashFlows.Where(flow => flow.End == Date("2027-06-14"));
        Assert.Equal([years, 367 / 360.0], second.Select(flow => flow.YearFraction));
    }

    [Theory]
    [InlineData(InstrumentType.Ois, "act/act", null, "day_count act/act")]
    [InlineData(InstrumentType.Ois, "bus/252", null, "day_count 'bus/252'")]
    [InlineData(InstrumentType.Deposit, "act/365f", null, "day_count act/365f")]
    [InlineData(InstrumentType.Deposit, null, 10.0, "margin_bp")]
    public void Terms_that_cannot_be_valued_are_refused(InstrumentType type, string? dayCount, double? marginBp, string cause)
    {
        Instrument Terms() => Plain with { Type = type, DayCount = Parsed(dayCount), MarginBp = marginBp };
        Assert.Contains(cause, Assert.Throws<InputException>(() => Valued(Terms())).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SR1N5 SR1Q5 SR1U5 SR1V5 SR3U5", "SR1V5")]
    [InlineData("SR3U5 SR1V5 SR1X5 SR1Z5 SR1F6", "SR1V5 SR1X5")]
    [InlineData("SR3U5 SR1X5 SR1F6 SR3H6 SR1J6", "SR1X5 SR1J6")]
    public void A_one_month_future_is_left_out_only_if_quarterly_ones_cover_its_days(string codes, string leftOut)
    {
        var ids = codes.Split(' ');
        var curve = new CurveDefinition("c", Market.UsdSofr, [.. ids.Select(id => new Instrument(id, InstrumentType.Future))]);
        var fit = CurveFit.Of(curve, Day, ids.Select((id, k) => KeyValuePair.Create(id, Quote.Price(95.7 + (0.03 * k)))));
        Assert.Equal(leftOut.Split(' '), fit.Excluded.Select(one => one.Id));
        Assert.All(fit.Instruments, one => Assert.Equal(0, one.ErrorBp, 1e-7));
    }

    private static DayCount? Parsed(string? name) => name is null ? null : DayCounts.Parse(name);

    private static TradeValuation Valued(Instrument terms) =>
        TradeValuation.Of(new("A", 1e7) { Terms = terms, FixedRatePct = 5 }, Curve);
}
