using CurveEngine.Bonds;
using CurveEngine.Cli.Reports;
using CurveEngine.Files;

namespace CurveEngine.Cli.Commands;

/// <summary>One row of <c>price</c>. What does not apply to its instrument is null.</summary>
internal sealed record PricedRow(QuoteRow Row, DateOnly Settle)
{
    public string Id => Row.Instrument.Id;

    public BondMeasures? Measures { get; init; }

    /// <summary>Set for a plain bond, whose cash flows are known.</summary>
    public SettledBond? Bond { get; init; }

    public CallableMeasures? Callable { get; init; }

    public double? EquivalentYieldPct { get; init; }

    public PriceChange? PriceChange { get; init; }

    public double? ReturnPct { get; init; }
}

internal static class PriceTables
{
    public static ReportTable<PricedRow> Instruments(IReadOnlyList<PricedRow> rows, bool showsSettle)
    {
        var table = ReportTable.Of(rows).Column("id", row => row.Id);
        _ = showsSettle ? table.Column("settle", row => row.Settle) : table.Detail("settle", row => row.Settle);
        return table
            .Column("clean", row => row.Measures?.Clean)
            .Column("accrued", row => row.Measures?.Accrued)
            .Column("dirty", row => row.Measures?.Dirty)
            .Column("yield_pct", row => row.Measures?.YieldPct, "F4")
            .Column("discount_rate_pct", row => row.Measures?.Bill?.DiscountRatePct, "F4")
            .Column("macaulay_duration", row => row.Measures?.MacaulayDuration, "F4")
            .Column("modified_duration", row => row.Measures?.ModifiedDuration, "F4")
            .Column("convexity", row => row.Measures?.Convexity, "F3")
            .Column("dv01", row => row.Measures?.Dv01)
            .Detail("type", row => row.Row.Instrument.Type)
            .Detail("coupon_pct", row => row.Row.Instrument.CouponPct, "F3")
            .Detail("maturity", row => row.Row.Instrument.Maturity?.From(row.Settle))
            .Detail("clean_32nds", row => Cell.In32nds(row.Measures?.Clean, ThirtySeconds.Format))
            .Detail("money_market_pct", row => row.Measures?.Bill?.MoneyMarketPct, "F4")
            .Detail("simple_pct", row => row.Measures?.Bill?.SimplePct, "F4")
            .Detail("continuous_pct", row => row.Measures?.Bill?.ContinuousPct, "F4")
            .Detail("discount_dv01", row => row.Bond?.DiscountDv01())
            .Column("call_date", row => row.Callable?.CallDate)
            .Column("yield_to_call_pct", row => row.Callable?.ToCall.YieldPct, "F4")
            .Column("yield_to_maturity_pct", row => row.Callable?.ToMaturity.YieldPct, "F4");
    }

    public static ReportTable CashFlows(IEnumerable<PricedRow> rows) =>
        ReportTable.Of(from row in rows from flow in row.Bond?.CashFlows ?? [] select (row.Id, flow.Date, flow.Amount))
            .Column("id", flow => flow.Id)
            .Column("date", flow => flow.Date)
            .Column("amount", flow => flow.Amount);
}
