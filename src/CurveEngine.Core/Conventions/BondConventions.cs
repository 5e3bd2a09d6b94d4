using CurveEngine.Bonds;
using CurveEngine.Calibration;
using CurveEngine.Dates;

namespace CurveEngine.Markets;

/// <summary>How a market's bonds and bills pay and are quoted. A wrong value throws an <see cref="InputException"/>.</summary>
public sealed record BondConventions
{
    /// <summary>Where a bond's terms give no frequency; 2 by default.</summary>
    public int CouponsPerYear
    {
        get;
        init => field = value is 1 or 2 or 3 or 4 or 6 or 12
            ? value
            : throw new InputException($"coupons a year {value} is not 1, 2, 3, 4, 6 or 12");
    } = 2;

    /// <summary>ACT/ACT (ICMA), the default, or 30E/360, whose coupon dates do not keep to month ends.</summary>
    public DayCount AccrualDayCount
    {
        get;
        init => field = Require.OneOf(value, "a bond's day count", DayCount.ActualActualIcma, DayCount.ThirtyE360);
    } = DayCount.ActualActualIcma;

    /// <summary>How yields are quoted; compounded by default.</summary>
    public YieldConvention YieldConvention
    {
        get;
        init => field = Require.Defined(value, "yield convention");
    } = YieldConvention.Compounded;

    /// <summary>Business days before a coupon after which a buyer does not get it; 0 by default.</summary>
    public int ExDividendDays { get; init => field = Require.Lag(value, "the ex-dividend period in days"); }

    /// <summary>Of a bill's discount rate and yield, and of repo: ACT/360, the default, or ACT/365F.</summary>
    public DayCount BillDayCount
    {
        get;
        init => field = Require.OneOf(value, "a bill's day count", DayCount.Actual360, DayCount.Actual365Fixed);
    }

    /// <summary>Whether a bill's yield is bond-equivalent, rather than simple on <see cref="BillDayCount"/>.</summary>
    internal bool BillYieldIsBondEquivalent { get; init; }

    /// <summary>Whether each term matures on its own days, so that a bond with no dated date can be on the run.</summary>
    internal bool MaturityShowsTerm { get; init; }

    /// <summary>Whether the government's own floaters accrue on ACT/360, unlike its bonds.</summary>
    internal bool FloatersAccrueActual360 { get; init; }

    internal bool HasTreasuryFutures { get; init; }

    /// <summary>The fit of a curve whose definition names none.</summary>
    internal CurveMethod DefaultMethod { get; init; } = CurveMethod.Svensson;

    /// <summary>The letters that its ISINs start with, which pick its rows from a file of several countries.</summary>
    internal string? IsinCountry { get; init; }

    internal bool Accrues30E360 => AccrualDayCount == DayCount.ThirtyE360;

    /// <summary>What terms may call the bonds' day count.</summary>
    internal ReadOnlySpan<DayCount> AcceptedDayCounts =>
        Accrues30E360 ? [DayCount.ThirtyE360, DayCount.Thirty360] : [DayCount.ActualActualIcma];
}
