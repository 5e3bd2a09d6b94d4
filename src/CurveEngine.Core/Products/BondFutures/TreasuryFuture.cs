using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.BondFutures;

/// <summary>One US Treasury note or bond futures contract: its size, delivery calendar and conversion factors.</summary>
public sealed class TreasuryFuture
{
    /// <summary>Business days from the short's notice to delivery.</summary>
    internal const int NoticeDays = 2;

    /// <summary>The highest price per 100 that is taken for a price, rather than for an amount in the wrong unit.</summary>
    internal const double MaxPrice = 10_000;

    private TreasuryFuture(ContractSpec spec, DateOnly month, BusinessCalendar calendar)
    {
        (Spec, DeliveryMonth, Calendar) = (spec, month, calendar);
        Code = ContractCode.Format(spec.Root, month);
        var monthEnd = calendar.LastBusinessDayOfMonth(month);
        FirstDeliveryDay = calendar.Following(month);
        LastTradingDay = spec.IsShortDated ? monthEnd : calendar.AddBusinessDays(monthEnd, -7);
        LastDeliveryDay = spec.IsShortDated ? calendar.AddBusinessDays(monthEnd, 3) : monthEnd;
    }

    /// <summary>The code with the exchange's root and a two-digit year: <c>ZFM25</c>, however it was written.</summary>
    public string Code { get; }

    /// <summary>The first day of the delivery month, from which remaining life is counted.</summary>
    public DateOnly DeliveryMonth { get; }

    /// <summary>Dollars of face delivered per contract.</summary>
    public double Face => Spec.Face;

    /// <summary>The smallest price step today, in 32nds of a point.</summary>
    public double Tick32nds => Spec.Tick32nds;

    /// <summary>The first day on which a short can give notice.</summary>
    public DateOnly FirstPositionDay => Calendar.AddBusinessDays(FirstDeliveryDay, -NoticeDays);

    /// <summary>The first business day of the delivery month.</summary>
    public DateOnly FirstDeliveryDay { get; }

    /// <summary>The day that fixes the price of every later delivery.</summary>
    public DateOnly LastTradingDay { get; }

    /// <summary>The last day on which a short can give notice.</summary>
    public DateOnly LastPositionDay => Calendar.AddBusinessDays(LastDeliveryDay, -NoticeDays);

    /// <summary>The day by which every open contract is delivered.</summary>
    public DateOnly LastDeliveryDay { get; }

    internal ContractSpec Spec { get; }

    internal BusinessCalendar Calendar { get; }

    /// <summary>Whether the text is a contract code with a Treasury future's root, such as <c>ZNU5</c> or <c>TYU25</c>.</summary>
    internal static bool IsCode(string code) =>
        ContractCode.TryParse(code, out var parsed) && ContractSpec.Find(parsed.Root, DateOnly.MaxValue) is not null;

    /// <summary>The contract that a code names on a trade date, or an <see cref="InputException"/>.</summary>
    /// <param name="code">Root or alias, month letter and year: <c>ZFM5</c>, <c>FVM25</c> or <c>ZFM2025</c>.</param>
    /// <param name="tradeDate">Settles the decade: one digit means the first such contract not yet fully delivered.</param>
    /// <param name="market">The US Treasury market, where it has added holidays.</param>
    public static TreasuryFuture Parse(string code, DateOnly tradeDate, Market? market = null)
    {
        market ??= Market.UsTreasury;
        if (!market.Bonds.HasTreasuryFutures)
            throw new InputException($"Treasury futures deliver bonds of market {Market.UsTreasury}, not of {market}");
        if (!ContractCode.TryParse(code, out var parsed))
            throw new InputException($"'{code}' is not a contract code: expected a root, H, M, U or Z, and a year, as in ZNU5");

        TreasuryFuture InMonth(DateOnly month) => new(
            ContractSpec.Find(parsed.Root, month)
                ?? throw new InputException($"'{code}' is not a Treasury future: the roots are {ContractSpec.KnownRoots}"),
            month,
            market.Calendar);

        var future = InMonth(parsed.ContractMonth(Require.Supported(tradeDate, "trade date"), m => InMonth(m).LastDeliveryDay));
        Require.Supported(future.DeliveryMonth, "delivery month");
        return parsed.Month % 3 == 0 ? future : throw new InputException($"'{code}' is not in a delivery month: H, M, U or Z");
    }

    /// <summary>The factor, to four decimals, of a bond with that coupon, whether or not it is deliverable.</summary>
    /// <param name="couponPct">Percent a year.</param>
    /// <param name="maturity">The maturity, or the first call date of a callable bond.</param>
    public double ConversionFactor(double couponPct, DateOnly maturity)
    {
        if (maturity < DeliveryMonth)
            throw new InputException($"maturity {maturity:O} is before the delivery month of {Code}");

        var lifeMonths = DeliveryMonth.MonthsUntil(maturity);
        if (!Spec.IsShortDated)
            lifeMonths -= lifeMonths % 3;

        // The clean price at the standard yield, with coupons counted back in whole months from the rounded maturity.
        var (periods, stubMonths) = Math.DivRem(lifeMonths, 6);
        var coupon = Require.Within(couponPct, 0, 1000, "coupon") / 200;
        var yield = ContractSpec.StandardYieldPct(DeliveryMonth) / 200;
        var principal = Math.Pow(1 + yield, -periods);
        var atNextCoupon = coupon + principal + (coupon / yield * (1 - principal));
        var clean = (atNextCoupon * Math.Pow(1 + yield, -stubMonths / 6.0)) - (coupon * (6 - stubMonths) / 6);
        return Math.Round(clean, 4, MidpointRounding.AwayFromZero);
    }

    /// <summary>The dollars that the long pays for one contract, to the cent.</summary>
    /// <param name="futuresPrice">The settlement price on the position day.</param>
    /// <param name="conversionFactor">The delivered bond's factor.</param>
    /// <param name="accrued">Its accrued interest on the delivery day, per 100 of face.</param>
    public double Invoice(double futuresPrice, double conversionFactor, double accrued)
    {
        // In decimal, because a price in 32nds times a four-decimal factor often ends in exactly half a cent.
        var per100 = ((decimal)RequirePrice(futuresPrice, "futures price")
            * (decimal)Require.Within(conversionFactor, 0, 1000, "conversion factor"))
            + (decimal)Require.Within(accrued, 0, MaxPrice, "accrued interest");
        return (double)Math.Round((decimal)Face / 100 * per100, 2, MidpointRounding.AwayFromZero);
    }

    /// <summary>The contract's <see cref="Code"/>.</summary>
    public override string ToString() => Code;

    /// <summary>Whether any text, such as a row's id, is a code of this contract on that trade date.</summary>
    internal bool IsNamedBy(string code, DateOnly tradeDate) =>
        IsCode(code) && ContractCode.TryParse(code, out var parsed) && parsed.Month == DeliveryMonth.Month
        && Parse(code, tradeDate).Code == Code;

    internal static double RequirePrice(double price, string field) =>
        Require.Within(Require.Positive(price, field), 0, MaxPrice, field);
}
