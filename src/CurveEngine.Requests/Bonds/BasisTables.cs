using CurveEngine.BondFutures;
using CurveEngine.Bonds;

namespace CurveEngine.Requests;

/// <summary>The parts of <c>basis</c>'s report.</summary>
internal static class BasisTables
{
    public static Report Summary(BasisReport basis, double? positionDv01) => new Report()
        .Add("contract", basis.Basket.Contract.Code)
        .Add("face", basis.Basket.Contract.Face, "N0")
        .Add("tick_32nds", basis.Basket.Contract.Tick32nds, "G")
        .Add("settle", basis.Basket.Settle)
        .Add("delivery_date", basis.Basket.DeliveryDate)
        .Add("futures_price", basis.FuturesPrice)
        .Add("futures_price_32nds", Cell.In32nds(basis.FuturesPrice, ThirtySeconds.FormatFutures))
        .Add("repo_pct", basis.RepoPct, "F3")
        .Add("cheapest", basis.Cheapest?.Bond.Id)
        .Add("futures_dv01", basis.FuturesDv01, "F2")
        .Add("contracts_to_sell", positionDv01 is { } dv01 ? basis.ContractsToSell(dv01) : null, "F1");

    public static ReportTable Deliverables(BasisReport basis, DeliveryOptionValues? options) => ReportTable.Of(basis.Deliverables)
        .Column("id", row => row.Bond.Id)
        .Column("conversion_factor", row => row.Bond.ConversionFactor, "F4")
        .Column("gross_basis_32nds", row => row.GrossBasis32nds, "F2")
        .Column("net_basis_32nds", row => row.NetBasis32nds, "F2")
        .Column("implied_repo_pct", row => row.ImpliedRepoPct, "F3")
        .Column("carry_32nds", row => row.Carry32nds, "F2")
        .Column("coupon_pct", row => row.Bond.Terms.CouponPct, "F3")
        .Column("maturity", row => row.Bond.Maturity)
        .Column("clean", row => row.Clean)
        .Column("invoice", row => row.Invoice, "N2")
        .Column("chance_cheapest", row => ChanceOfCheapest(options, row.Bond.Id), "F3")
        .Detail("forward", row => row.Forward)
        .Detail("converted_forward", row => row.ConvertedForward)
        .Detail("first_delivery_implied_repo_pct", row => row.FirstDeliveryImpliedRepoPct, "F3");

    public static Report Calendar(TreasuryFuture contract) => new Report()
        .Add("first_position_day", contract.FirstPositionDay)
        .Add("first_delivery_day", contract.FirstDeliveryDay)
        .Add("last_trading_day", contract.LastTradingDay)
        .Add("last_position_day", contract.LastPositionDay)
        .Add("last_delivery_day", contract.LastDeliveryDay);

    public static Report Options(DeliveryOptionValues values, DeliveryOptionModel model) => new Report()
        .Add("volatility_bp", model.VolatilityBp, "G")
        .Add("wild_card_share", model.WildCardShare, "G")
        .Add("base_price", values.BasePrice)
        .Add("quality", values.Quality)
        .Add("end_of_month", values.EndOfMonth)
        .Add("wild_card", values.WildCard)
        .Add("timing", values.Timing)
        .Add("fair_price", values.FairPrice)
        .Add("fair_price_32nds", Cell.In32nds(values.FairPrice, ThirtySeconds.FormatFutures))
        .Add("market_less_fair", values.MarketLessFair);

    public static ReportTable CheapestByShift(IEnumerable<YieldShift> shifts) => ReportTable.Of(shifts)
        .Column("shift_bp", shift => shift.ShiftBp, "G")
        .Column("cheapest", shift => shift.Cheapest)
        .Column("converted_forward", shift => shift.ConvertedForwards[shift.Cheapest]);

    public static ReportTable ForwardsByShift(IEnumerable<YieldShift> shifts) =>
        ReportTable.Of(from shift in shifts from bond in shift.ConvertedForwards select (shift.ShiftBp, Id: bond.Key, bond.Value))
            .Column("shift_bp", row => row.ShiftBp, "G")
            .Column("id", row => row.Id)
            .Column("converted_forward", row => row.Value)
            .Hidden();

    private static double? ChanceOfCheapest(DeliveryOptionValues? options, string id) =>
        options is not null && options.ChanceOfCheapest.TryGetValue(id, out var chance) ? chance : null;
}
