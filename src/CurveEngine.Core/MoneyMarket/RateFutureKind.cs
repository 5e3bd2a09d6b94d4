using CurveEngine.Dates;
using CurveEngine.Pricing;

namespace CurveEngine.MoneyMarket;

/// <summary>One family of rate futures. Its functions take the first day of a contract's month.</summary>
/// <param name="Roots">The code's root, and then its aliases.</param>
/// <param name="MarketName">The market whose curve it belongs to.</param>
/// <param name="DollarsPerBp">What one contract gains when its rate falls by 1 bp.</param>
/// <param name="Period">The days that the rate covers.</param>
/// <param name="LastTradingDay">The last day on which it trades.</param>
/// <param name="Interest">The rate times the period's ACT/360 length, as claims.</param>
/// <param name="FinalDecimals">Where it settles on overnight fixings, the decimals of its final rate in percent.</param>
internal sealed record RateFutureKind(
    string[] Roots,
    string MarketName,
    double DollarsPerBp,
    Func<DateOnly, (DateOnly Start, DateOnly End)> Period,
    Func<DateOnly, DateOnly> LastTradingDay,
    Func<DateOnly, DateOnly, PricingDay, IEnumerable<Claim>> Interest,
    int? FinalDecimals = null)
{
    private const int BillDays = 90;

    public static RateFutureKind Eurodollar { get; } = new(
        ["ED", "GE"],
        "usd-libor",
        25,
        month => month.Month % 3 == 0
            ? ImmQuarter(month)
            : (Imm(month), Markets.Market.UsdLibor.Calendar.ModifiedFollowing(Imm(month).AddMonths(3))),
        month => BusinessCalendar.London.AddBusinessDays(Imm(month), -2),
        (start, end, _) => [Claim.Growth(1, start, end), new Claim(-1)]);

    public static RateFutureKind ThreeMonthSofr { get; } = new(
        ["SR3", "SFR"],
        "usd-sofr",
        25,
        ImmQuarter,
        month => BusinessCalendar.Sofr.AddBusinessDays(ImmQuarter(month).End, -1),
        (start, end, day) => FloatingPeriod.Overnight(start, end, null, day),
        FinalDecimals: 4);

    public static RateFutureKind OneMonthSofr { get; } = new(
        ["SR1", "SER"],
        "usd-sofr",
        41.67,
        month => (month, month.AddMonths(1)),
        BusinessCalendar.Sofr.LastBusinessDayOfMonth,
        FloatingPeriod.Averaged,
        FinalDecimals: 3);

    // Delivery starts the day after the IMM date, when the 13-week bill is issued. Its rate is a discount rate.
    public static RateFutureKind Bill { get; } = new(
        ["TB"],
        "us-treasury",
        25,
        month => (Imm(month).AddDays(1), Imm(month).AddDays(1 + BillDays)),
        month => BusinessCalendar.UsGovernmentBonds.AddBusinessDays(Imm(month).AddDays(1), -1),
        (start, end, _) => [new Claim(1), Claim.Growth(-1, end, start)]);

    public static IReadOnlyList<RateFutureKind> All { get; } = [Eurodollar, ThreeMonthSofr, OneMonthSofr, Bill];

    /// <summary>Months from one contract of its strip to the next.</summary>
    public int StepMonths => ReferenceEquals(this, OneMonthSofr) ? 1 : 3;

    public static RateFutureKind OfRoot(string root) =>
        All.FirstOrDefault(kind => kind.Roots.Contains(root, StringComparer.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"'{root}' is not the root of a rate future: {Names.Some(All.Select(kind => kind.Roots[0]))}");

    private static DateOnly Imm(DateOnly month) => DateMath.ImmDate(month.Year, month.Month);

    private static (DateOnly Start, DateOnly End) ImmQuarter(DateOnly month) => (Imm(month), Imm(month.AddMonths(3)));
}
