using CurveEngine.Dates;
using CurveEngine.Rates;

namespace CurveEngine.Requests;

/// <summary>The fields of every request that gives a curve: where to read it, and in which compounding.</summary>
internal sealed class ReadoutFields(FieldSet fields)
{
    private const string Pillars = "pillars";

    private readonly Field<DateOrTenor?[]> _at = fields.AddList<DateOrTenor?>(
        "--at", "WHEN,...", $"Where to read the curve: tenors, dates, or '{Pillars}'.",
        text => text.Equals(Pillars, StringComparison.OrdinalIgnoreCase) ? null : DateOrTenor.Parse(text));

    private readonly Field<ForwardPeriod[]> _forwards =
        fields.AddList(
            "--forward", "START:END", "Also give the zero and par rate of this period, such as 5Y:10Y.", ForwardPeriod.Parse);

    private readonly Field<Tenor[]> _forwardTenors =
        fields.AddList("--forward-tenor", "TENOR", "Also give the forward of this length from each point.", Tenor.Parse);

    private readonly Field<DateOrTenor[]> _forwardStarts = fields.AddList(
        "--forward-from", "WHEN", "Also give the curve as seen from then: the forward to each later point.", DateOrTenor.Parse);

    private readonly Field<bool> _forwardGrid =
        fields.AddSwitch("--forward-grid", "Also give the forward between every two points.");

    private readonly Field<Compounding?> _compounding =
        fields.AddCompounding("The compounding of zero and forward rates; continuous by default.");

    public CurveReadout Read(Call call) => new()
    {
        MaxPoints = call.Limits.MaxPoints,
        At = call.Has(_at) ? [.. (call.Get(_at) ?? []).OfType<DateOrTenor>()] : null,
        AtPillars = call.Get(_at)?.Contains(null) is true,
        Forwards = call.Get(_forwards) ?? [],
        ForwardTenors = call.Get(_forwardTenors) ?? [],
        ForwardStarts = call.Get(_forwardStarts) ?? [],
        HasForwardGrid = call.Get(_forwardGrid),
        Compounding = call.Get(_compounding) ?? Compounding.Continuous,
    };
}
