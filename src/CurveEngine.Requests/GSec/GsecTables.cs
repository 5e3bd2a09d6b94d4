using System.Globalization;
using CurveEngine.Dates;
using CurveEngine.GSec;

namespace CurveEngine.Requests;

/// <summary>The valuation's tables. Rates are in percent and amounts in crore.</summary>
internal static class GsecTables
{
    public const string Four = "F4";

    /// <summary>One day's tables, under their names in JSON and as files.</summary>
    public static (string Name, ReportTable Table)[] Of(Valuation day, GsecSettings settings) =>
    [
        ("valuation", Values(day.Date, day.Settle, day.Values)),
        ("inputs", Inputs(day.Date, day.Fit)
            .Column("rule", input => day.Inputs.First(one => one.Input == input).Rule)
            .Detail("evidence", input => day.Inputs.First(one => one.Input == input).Evidence)
            .Hidden()),
        ("curve", Curve(day.Fit.Curve, settings).Hidden()),
        ("nodal", ReportTable.Of(day.Record.Nodal)
            .Column("month", _ => day.Date.ToString("yyyy-MM", CultureInfo.InvariantCulture))
            .Column("tenor", point => point.Year - day.Date.Year)
            .Column("id", point => point.Id)
            .Column("class", point => point.Class)
            .Column("from_date", point => point.From)
            .Hidden()),
        ("filter", Filter(day).Hidden()),
        ("factors", ReportTable.Of(day.Values.Where(value => value.Factor is not null))
            .Column("effective_date", value => value.Factor?.From)
            .Column("tenor", value => value.Security.Maturity.Year - day.Date.Year)
            .Column("id", value => value.Security.Id)
            .Column("factor_bp", value => value.Factor?.Bp, Four)
            .Column("basis", value => value.Factor?.Basis)
            .Column("evidence", value => value.Factor?.Evidence)
            .Hidden()),
        ("restarts",
            ReportTable.Of(day.Record.Restarts.SelectMany(restart => restart.Spreads, (restart, start) => (restart, start)))
            .Column("tenor", row => row.restart.Year - day.Date.Year)
            .Column("new_id", row => row.restart.NewId)
            .Column("date", row => row.restart.Date)
            .Column("id", row => row.start.Id)
            .Column("start_spread_bp", row => row.start.SpreadBp, Four)
            .Hidden()),
        ("opening", Opening(day).Hidden()),
        ("warnings", ReportTable.Of(day.Warnings).Column("date", _ => day.Date).Column("warning", warning => warning).Hidden()),
    ];

    public static ReportTable Summary(Valuation day) => ReportTable.Of([day])
        .Column("date", one => one.Date)
        .Column("settlement", one => one.Settle)
        .Column("min_trades", one => one.Record.Limits?.Trades)
        .Column("min_volume", one => one.Record.Limits?.VolumeCrore, Four)
        .Column("used", one => one.Inputs.Count)
        .Column("rmse_bp", one => one.Fit.RmseBp, Four)
        .Column("squared_price_errors", one => one.Fit.SquaredPriceErrors)
        .Column("penalty", one => one.Fit.Curve.Penalty)
        .Column("iterations", one => one.Fit.Iterations)
        .Column("warning_count", one => one.Warnings.Count);

    public static ReportTable Values(DateOnly date, DateOnly settle, IEnumerable<ClosingValue> values) => ReportTable.Of(values)
        .Detail("date", _ => date)
        .Detail("settlement", _ => settle)
        .Column("id", value => value.Security.Id)
        .Column("coupon", value => value.Security.CouponPct, Four)
        .Column("maturity", value => value.Security.Maturity)
        .Column("price", value => value.Value.Price, Four)
        .Column("yield", value => value.Value.YieldPct, Four)
        .Detail("accrued", value => value.Day.Listing.Bond?.Accrued, Four)
        .Column("source", value => value.Source)
        .Column("nodal", value => value.Day.Nodal is not null)
        .Column("model_yield", value => value.ModelYieldPct, Four)
        .Column("factor_bp", value => value.Factor?.Bp, Four)
        .Detail("trades", value => value.Day.Listing.Turnover.Trades)
        .Detail("volume", value => value.Day.Listing.Turnover.VolumeCrore, Four)
        .Detail("name", value => value.Security.Name)
        .Detail("bond_yield", value => value.BondYieldPct, Four)
        .Column("rule", value => value.Rule)
        .Detail("evidence", value => value.Value.Evidence);

    public static ReportTable<CurveInput> Inputs(DateOnly date, FittedCurve fit) => ReportTable.Of(fit.Inputs)
        .Column("tenor", input => input.IsBill ? 0 : input.Bond.Maturity.Year - date.Year)
        .Column("id", input => input.Id)
        .Column("source", input => input.Source)
        .Column("price", input => input.Price, Four)
        .Column("yield", input => input.YieldPct, Four)
        .Column("knot_time", input => GsecCurve.TimeOf(input.Bond), "F7")
        .Column("knot_zero", input => fit.Curve.ZeroPct(GsecCurve.TimeOf(input.Bond)), Four)
        .Column("model_price", input => fit.Curve.Price(input.Bond), Four)
        .Column("error_bp", input => fit.ErrorBp(input), Four);

    public static ReportTable<double> Curve(GsecCurve curve, GsecSettings settings) =>
        ReportTable.Of(Enumerable.Range(1, 4 * settings.MaxTenor).Select(quarter => quarter / 4.0))
            .Column("tenor", time => time, "F2")
            .Column("zero_semi", time => curve.SemiannualZeroPct(time), Four)
            .Column("zero_annual", time => GsecCurve.AnnualPct(curve.SemiannualZeroPct(time)), Four)
            .Column("par_semi", time => curve.ParPct(time), Four)
            .Column("par_annual", time => GsecCurve.AnnualPct(curve.ParPct(time)), Four)
            .Column("discount_factor", time => curve.DiscountFactor(time), "F8")
            .Column("forward_6m", time => curve.SixMonthForwardPct(time), Four);

    /// <summary>The same table of several days, one under another, with a date for each row.</summary>
    public static ReportTable<(DateOnly Date, ReportTable Table, int Row)> Stacked(
        IReadOnlyList<(DateOnly Date, ReportTable Table)> days)
    {
        var stacked = ReportTable.Of(
            days.SelectMany(day => Enumerable.Range(0, day.Table.RowCount).Select(row => (day.Date, day.Table, Row: row))));
        var columns = days[0].Table.Columns;
        if (columns[0].Name != "date")
            stacked.Column(columns.Any(column => column.Name == "date") ? "valuation_date" : "date", one => one.Date);
        foreach (var (place, column) in columns.Index())
            stacked.Add(column.Name, one => one.Table.Columns[place].Cells[one.Row], column.Format, column.IsDetail);
        return stacked;
    }

    // Earlier months' ratios, and then the day's limits beside its own month's.
    private static ReportTable<GivenFilter> Filter(Valuation day)
    {
        var byAge = day.Record.Ratios.ToLookup(ratios => ratios.Month == ValuationDay.MonthOf(day.Date));
        return ReportTable.Of(byAge[false].Select(ratios => new GivenFilter(ratios.Month, ratios, null))
                .Append(new(day.Date, byAge[true].FirstOrDefault(), day.Record.Limits)))
            .Column("date", row => row.Date)
            .Column("month_trade_ratio", row => row.Ratios?.TradeRatio, "F8")
            .Column("month_volume_ratio", row => row.Ratios?.VolumeRatio, "F8")
            .Column("min_trades", row => row.Limits?.Trades)
            .Column("min_volume", row => row.Limits?.VolumeCrore, Four);
    }

    // The day's inputs as a quote table, for a running curve to open with. Tenors let the short end roll with the day.
    private static ReportTable<(string Id, string Type, double? Coupon, string Maturity, double Pct)> Opening(Valuation day)
    {
        var rows = day.Fit.Inputs.Select(input => input.IsBill
            ? (input.Id, "bill", null, $"{day.Settle.DaysUntil(input.Bond.Maturity)}D", input.YieldPct)
            : (input.Id, "bond", input.Bond.Terms.CouponPct, $"{input.Bond.Maturity:O}", input.YieldPct));
        return ReportTable.Of<(string Id, string Type, double? Coupon, string Maturity, double Pct)>(
                day.Fit.OvernightPct is { } pct ? rows.Prepend(("OVERNIGHT", "deposit", null, "1D", pct)) : rows)
            .Column("id", row => row.Id)
            .Column("type", row => row.Type)
            .Column("coupon", row => row.Coupon, Four)
            .Column("maturity", row => row.Maturity)
            .Column("yield", row => row.Pct, Four);
    }
}
