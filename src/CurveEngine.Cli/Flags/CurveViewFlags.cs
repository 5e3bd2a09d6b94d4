using System.CommandLine;
using CurveEngine.Cli.Reports;
using CurveEngine.Dates;
using CurveEngine.Rates;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags of every command that prints a curve: where to read it, and in which compounding.</summary>
internal sealed class CurveViewFlags(Command command)
{
    private const string Pillars = "pillars";

    private readonly Option<DateOrTenor?[]> _at = command.AddList<DateOrTenor?>(
        "--at", "WHEN,...", $"Where to read the curve: tenors, dates, or '{Pillars}'.",
        text => text.Equals(Pillars, StringComparison.OrdinalIgnoreCase) ? null : DateOrTenor.Parse(text));

    private readonly Option<ForwardPeriod[]> _forwards =
        command.AddList(
            "--forward", "START:END", "Also give the zero and par rate of this period, such as 5Y:10Y.", ForwardPeriod.Parse);

    private readonly Option<Tenor[]> _forwardTenors =
        command.AddList("--forward-tenor", "TENOR", "Also give the forward of this length from each point.", Tenor.Parse);

    private readonly Option<DateOrTenor[]> _forwardStarts = command.AddList(
        "--forward-from", "WHEN", "Also give the curve as seen from then: the forward to each later point.", DateOrTenor.Parse);

    private readonly Option<bool> _forwardGrid =
        command.AddSwitch("--forward-grid", "Also give the forward between every two points.");

    private readonly Option<Compounding?> _compounding =
        command.AddCompounding("The compounding of zero and forward rates; continuous by default.");

    public CurveView Read(Invocation call) => new()
    {
        At = call.Has(_at) ? [.. (call.Get(_at) ?? []).OfType<DateOrTenor>()] : null,
        AtPillars = call.Get(_at)?.Contains(null) is true,
        Forwards = call.Get(_forwards) ?? [],
        ForwardTenors = call.Get(_forwardTenors) ?? [],
        ForwardStarts = call.Get(_forwardStarts) ?? [],
        HasForwardGrid = call.Get(_forwardGrid),
        Compounding = call.Get(_compounding) ?? Compounding.Continuous,
    };
}
