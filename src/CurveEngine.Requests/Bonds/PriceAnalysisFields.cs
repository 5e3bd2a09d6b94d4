using CurveEngine.Bonds;
using CurveEngine.Dates;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

/// <summary>The fields of <c>price</c> that each add columns for plain bonds.</summary>
internal sealed class PriceAnalysisFields(FieldSet fields)
{
    private readonly Field<Compounding?> _compounding =
        fields.AddCompounding("Also give each yield in this compounding, which z-spreads then have too.");

    private readonly Field<double?> _shift =
        fields.AddNumber("--shift-bp", "BP", "Also give the change in price when the yield rises by this much.");

    private readonly Field<DateOrTenor?> _horizon =
        fields.AddWhen("--horizon", "Also give the return until this date or tenor. Carry runs to it too, or for 3M.");

    private readonly Field<double?> _reinvest =
        fields.AddNumber("--reinvest", "PCT", "The rate that coupons earn until the horizon; the yield by default.");

    private readonly Field<double?> _salePrice =
        fields.AddNumber("--sale-price", "P", "The clean price at the horizon; by default the one at an unchanged yield.");

    public Compounding? Compounding(Call call) => call.Get(_compounding);

    public DateOrTenor? Horizon(Call call) => call.Get(_horizon);

    public void Validate(Call call) => call.RequireFor(_horizon, _reinvest, _salePrice);

    public PricedRow Applied(Call call, PricedRow row) => row is not { Bond: { } bond, Measures: { } at } ? row : row with
    {
        EquivalentYieldPct = call.Get(_compounding) is { } compounding ? bond.EquivalentYieldPct(at, compounding) : null,
        PriceChange = call.Get(_shift) is { } shiftBp ? bond.PriceChangeAfter(at, shiftBp) : null,
        ReturnPct = call.Get(_horizon) is { } horizon
            ? bond.ReturnPct(at, horizon.From(bond.Settle), call.Get(_salePrice), call.Get(_reinvest))
            : null,
    };

    public ReportTable<PricedRow> WithColumns(Call call, ReportTable<PricedRow> table)
    {
        if (call.Has(_compounding))
            table.Column("equivalent_yield_pct", row => row.EquivalentYieldPct, "F4");
        if (call.Has(_shift))
        {
            table.Column("price_change", row => row.PriceChange?.Exact)
                .Column("change_by_duration", row => row.PriceChange?.ByDuration)
                .Column("change_with_convexity", row => row.PriceChange?.WithConvexity);
        }

        return call.Has(_horizon) ? table.Column("return_pct", row => row.ReturnPct, "F4") : table;
    }
}
