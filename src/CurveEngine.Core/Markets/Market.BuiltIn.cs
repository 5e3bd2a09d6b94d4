using CurveEngine.Bonds;
using CurveEngine.Dates;

namespace CurveEngine.Markets;

public sealed partial record Market
{
    /// <summary>US Treasuries: T+1, semiannual coupons, street yields.</summary>
    public static Market UsTreasury { get; } = new("us-treasury", "USD", BusinessCalendar.UsGovernmentBonds)
    {
        YieldConvention = YieldConvention.Street,
        BillYieldIsBondEquivalent = true,
        FloatersAccrueActual360 = true,
        RollTime = new(19, 0),
    };

    /// <summary>Three-month dollar LIBOR: deposits, FRAs, Eurodollar futures and swaps, from spot.</summary>
    public static Market UsdLibor { get; } = new("usd-libor", "USD", BusinessCalendar.London.JoinedWith(BusinessCalendar.NewYork))
    {
        FixingCalendar = BusinessCalendar.London,
        Index = new("LIBOR", PublicationLagDays: 0, new(6, 55)),
        SettlementDays = 2,
        Swaps = new(IsOvernight: false, FixedMonths: 6, DateMath.Thirty360, FloatingMonths: 3, PaymentLagDays: 0),
    };

    /// <summary>SOFR: one- and three-month futures, and swaps that pay yearly, two business days late.</summary>
    public static Market UsdSofr { get; } = new("usd-sofr", "USD", BusinessCalendar.Sofr)
    {
        Index = new("SOFR", PublicationLagDays: 1, new(8, 0)),
        SettlementDays = 2,
        Swaps = new(IsOvernight: true, FixedMonths: 12, DateMath.Actual360, FloatingMonths: 12, PaymentLagDays: 2),
    };

    /// <summary>UK gilts: T+1, semiannual coupons, ex-dividend seven business days before each.</summary>
    public static Market UkGilt { get; } = new("uk-gilt", "GBP", BusinessCalendar.London)
    {
        ExDividendDays = 7,
        BillBasisDays = 365,
        TimeZoneIds = ("Europe/London", "GMT Standard Time"),
    };

    /// <summary>German federal bonds: T+2 on the TARGET calendar, and T+1 for trades from 2027-10-11; annual coupons.</summary>
    public static Market DeBund { get; } = new("de-bund", "EUR", BusinessCalendar.Target)
    {
        SettlementDays = 2,

        // Regulation (EU) 2025/2075.
        SettlementChange = (new(2027, 10, 11), 1),
        CouponsPerYear = 1,
        TimeZoneIds = ("Europe/Berlin", "W. Europe Standard Time"),
    };

    /// <summary>
    /// Indian government securities: T+1, semiannual coupons on 30E/360. Holidays are announced yearly, so none is built in.
    /// </summary>
    public static Market InGsec { get; } = new("in-gsec", "INR", BusinessCalendar.Weekdays)
    {
        Accrues30E360 = true,
        BillBasisDays = 365,
        TimeZoneIds = ("Asia/Kolkata", "India Standard Time"),
    };
}
