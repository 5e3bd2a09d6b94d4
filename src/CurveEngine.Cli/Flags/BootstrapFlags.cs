using System.CommandLine;
using System.Globalization;
using CurveEngine.Bootstrapping;
using CurveEngine.Curves;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of <c>--method bootstrap</c>.</summary>
internal sealed class BootstrapFlags(Command command)
{
    private readonly Option<Interpolation?> _interpolation =
        command.AddChoice<Interpolation>("--interpolation", "How a bootstrap runs between its nodes; log-linear by default.");

    private readonly Option<OverlapRule?> _overlap =
        command.AddChoice<OverlapRule>("--overlap", "What a bootstrap does where futures and swaps cover the same days.");

    private readonly Option<string[]> _meetings = command.AddList(
        "--meetings", "FILE|DATES", "The days on which policy decisions take effect, with flat forwards between.", text => text);

    private readonly Option<(string Name, double Value)[]> _turns =
        command.AddPairs("--turns-bp", "YEAR=BP", "The extra overnight rate over the end of a year.", Flag.Number);

    private readonly Option<bool> _interpolatePar =
        command.AddSwitch("--interpolate-par-rates", "Interpolate par yields onto every coupon date, and bootstrap those.");

    public BootstrapSettings Read(Invocation call, InputFlags input) => new()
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
