using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Requests;

/// <summary>The fields that choose a curve's instruments.</summary>
internal sealed class FilterFields(FieldSet fields)
{
    private readonly Field<InstrumentType[]> _types = fields.AddList(
        "--types", "TYPE,...", "Use only these types, such as note,bond.", text => Names.Parse<InstrumentType>(text, "type"));

    private readonly Field<bool> _bills = fields.AddSwitch("--include-bills", "Bring bills into a fit.");

    private readonly Field<int?> _minDays =
        fields.AddCount("--min-days", "Use only what has more days left; 90 in a fit, and 0 in a bootstrap.", min: 0);

    private readonly Field<DateOrTenor?> _maxMaturity =
        fields.AddWhen("--max-maturity", "Use only what matures by this date or tenor.");

    private readonly Field<string[]> _exclude =
        fields.AddList("--exclude", "ID,...", "Leave these out. An on-the-run alias such as 10Y works too.", text => text);

    private readonly Field<string[]> _only = fields.AddList("--only", "ID,...", "Use only these.", text => text);

    private readonly Field<OnTheRunRule?> _onTheRun =
        fields.AddChoice<OnTheRunRule>("--on-the-run", "What to do with the newest issue of each term.");

    private readonly Field<int?> _futuresMinDays =
        fields.AddCount("--futures-min-days", "Leave out a future with fewer days to its last trading day.", min: 0);

    public InstrumentFilter Read(Call call) => new()
    {
        Types = call.Get(_types) ?? [],
        IncludeBills = call.Get(_bills),
        MinDays = call.Get(_minDays),
        MaxMaturity = call.Get(_maxMaturity),
        Exclude = call.Get(_exclude) ?? [],
        Only = call.Get(_only) ?? [],
        OnTheRun = call.Get(_onTheRun) ?? OnTheRunRule.Keep,
        FuturesMinDays = call.Get(_futuresMinDays) ?? 0,
    };
}
