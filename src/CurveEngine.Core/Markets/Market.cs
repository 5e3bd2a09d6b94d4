using CurveEngine.Bonds;
using CurveEngine.Dates;

namespace CurveEngine.Markets;

/// <summary>The conventions of one market: calendar, settlement, coupons and yields.</summary>
public sealed partial record Market
{
    private Market(string name, string currency, BusinessCalendar calendar) =>
        (Name, Currency, Calendar, FixingCalendar) = (name, currency, calendar, calendar);

    /// <summary>Every built-in market.</summary>
    public static IReadOnlyList<Market> All => [UsTreasury, UsdLibor, UsdSofr, UkGilt, DeBund, InGsec];

    /// <summary>The name used in flags and messages, such as <c>us-treasury</c>.</summary>
    public string Name { get; }

    /// <summary>The ISO currency code.</summary>
    public string Currency { get; }

    /// <summary>The days on which trades settle and payments fall.</summary>
    public BusinessCalendar Calendar { get; private init; }

    /// <summary>The days that the settlement lag counts, and on which the index fixes.</summary>
    internal BusinessCalendar FixingCalendar { get; private init; }

    internal int SettlementDays { get; private init; } = 1;

    /// <summary>The first trade date of another settlement lag, with that lag.</summary>
    internal (DateOnly From, int Days)? SettlementChange { get; private init; }

    /// <summary>Null in a bond market.</summary>
    internal RateIndex? Index { get; private init; }

    internal int CouponsPerYear { get; private init; } = 2;

    internal YieldConvention YieldConvention { get; private init; } = YieldConvention.Compounded;

    /// <summary>Whether bonds accrue on 30E/360, with no month-end rule for their dates, rather than on ACT/ACT.</summary>
    internal bool Accrues30E360 { get; private init; }

    /// <summary>The names under which terms may give the bonds' day count.</summary>
    internal string[] BondDayCounts =>
        Accrues30E360 ? [DayCountNames.ThirtyE360, DayCountNames.Thirty360] : [DayCountNames.ActualActual];

    /// <summary>Whether the government's own floaters accrue on ACT/360, unlike its bonds.</summary>
    internal bool FloatersAccrueActual360 { get; private init; }

    internal int ExDividendDays { get; private init; }

    /// <summary>Days in the year of a bill's discount rate.</summary>
    internal int BillBasisDays { get; private init; } = 360;

    /// <summary>Whether a bill's yield is bond-equivalent, rather than simple on <see cref="BillBasisDays"/>.</summary>
    internal bool BillYieldIsBondEquivalent { get; private init; }

    /// <summary>Null in a bond market.</summary>
    internal SwapConventions? Swaps { get; private init; }

    internal (string Iana, string Windows) TimeZoneIds { get; private init; } = ("America/New_York", "Eastern Standard Time");

    /// <summary>The local time from which trades belong to the next business day.</summary>
    internal TimeOnly RollTime { get; private init; } = new(18, 0);

    internal IReadOnlyList<DateOnly> AddedHolidays { get; private init; } = [];

    /// <summary>The built-in market of that name, or an <see cref="InputException"/>.</summary>
    public static Market Parse(string name) =>
        All.FirstOrDefault(market => market.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"market '{name}' is not one of {string.Join(", ", All.Select(market => market.Name))}");

    /// <summary>The settlement or spot date of a trade.</summary>
    public DateOnly SettlementDate(DateOnly tradeDate)
    {
        var lagDays = SettlementChange is var (from, days) && tradeDate >= from ? days : SettlementDays;
        return Calendar.Following(FixingCalendar.AddBusinessDays(Require.Supported(tradeDate, "trade date"), lagDays));
    }

    /// <summary>This market with more holidays.</summary>
    public Market WithHolidays(IEnumerable<DateOnly> holidays)
    {
        DateOnly[] added = [.. holidays.Select(date => Require.Supported(date, "holiday"))];
        return added.Length == 0 ? this : this with
        {
            Calendar = Calendar.WithHolidays(added),
            FixingCalendar = FixingCalendar.WithHolidays(added),
            AddedHolidays = [.. AddedHolidays, .. added],
        };
    }

    /// <summary>The market's name.</summary>
    public override string ToString() => Name;

    /// <summary>Where a change of lag makes two days' trades settle together, the later day.</summary>
    internal DateOnly TradeDate(DateOnly settlementDate) =>
        SettlementChange is var (from, days) && FixingCalendar.AddBusinessDays(settlementDate, -days) is var later
        && later >= from
            ? later
            : FixingCalendar.AddBusinessDays(settlementDate, -SettlementDays);
}
