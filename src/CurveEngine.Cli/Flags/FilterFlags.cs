using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Dates;
using CurveEngine.Instruments;

namespace CurveEngine.Cli.Flags;

/// <summary>The flags that choose a curve's instruments.</summary>
internal sealed class FilterFlags(Command command)
{
    private readonly Option<InstrumentType[]> _types = command.AddList(
        "--types", "TYPE,...", "Use only these types, such as note,bond.", text => Names.Parse<InstrumentType>(text, "type"));

    private readonly Option<bool> _bills = command.AddSwitch("--include-bills", "Bring bills into a fit.");

    private readonly Option<int?> _minDays =
        command.AddCount("--min-days", "Use only what has more days left; 90 in a fit, and 0 in a bootstrap.", least: 0);

    private readonly Option<DateOrTenor?> _maxMaturity =
        command.AddWhen("--max-maturity", "Use only what matures by this date or tenor.");

    private readonly Option<string[]> _exclude =
        command.AddList("--exclude", "ID,...", "Leave these out. An on-the-run alias such as 10Y works too.", text => text);

    private readonly Option<string[]> _only = command.AddList("--only", "ID,...", "Use only these.", text => text);

    private readonly Option<OnTheRunRule?> _onTheRun =
        command.AddChoice<OnTheRunRule>("--on-the-run", "What to do with the newest issue of each term.");

    private readonly Option<int?> _futuresMinDays =
        command.AddCount("--futures-min-days", "Leave out a future with fewer days to its last trading day.", least: 0);

    public InstrumentFilter Read(Invocation call) => new()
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
