using System.Globalization;
using CurveEngine.Bootstrapping;
using CurveEngine.Curves;

namespace CurveEngine.Requests;

/// <summary>The fields of <c>--method bootstrap</c>.</summary>
internal sealed class BootstrapFields(FieldSet fields)
{
    private readonly Field<Interpolation?> _interpolation =
        fields.AddChoice<Interpolation>("--interpolation", "How a bootstrap runs between its nodes; log-linear by default.");

    private readonly Field<OverlapRule?> _overlap =
        fields.AddChoice<OverlapRule>("--overlap", "What a bootstrap does where futures and swaps cover the same days.");

    private readonly Field<string[]> _meetings = fields.AddList(
        "--meetings", "FILE|DATES", "The days on which policy decisions take effect, with flat forwards between.", text => text);

    private readonly Field<(string Name, double Value)[]> _turns =
        fields.AddPairs("--turns-bp", "YEAR=BP", "The extra overnight rate over the end of a year.", Literal.Number);

    private readonly Field<bool> _interpolatePar =
        fields.AddSwitch("--interpolate-par-rates", "Interpolate par yields onto every coupon date, and bootstrap those.");

    public BootstrapSettings Read(Call call, InputFields input) => new()
    {
        Interpolation = call.Get(_interpolation) ?? Interpolation.LogLinear,
        Overlap = call.Get(_overlap) ?? OverlapRule.FuturesFirst,
        Meetings = input.Dates(call, _meetings),
        TurnsBp = call.GetPairs(_turns).ToDictionary(turn => Year(turn.Key), turn => turn.Value),
        InterpolateParRates = call.Get(_interpolatePar),
    };

    private static int Year(string text) =>
        text.Length == 4 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var year)
            ? year
            : throw new InputException($"--turns-bp: '{text}' is not a year such as 2026");
}
