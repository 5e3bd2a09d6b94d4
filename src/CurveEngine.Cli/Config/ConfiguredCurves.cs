using CurveEngine.Calibration;
using CurveEngine.Cli.Flags;

namespace CurveEngine.Cli.Config;

/// <summary>A config file's curves, solved together on their own quotes, for commands that run no engine.</summary>
internal sealed class ConfiguredCurves
{
    private readonly Dictionary<string, DayQuotes> _quotes = [];
    private readonly Dictionary<string, string> _refusals;

    public ConfiguredCurves(Invocation call, InputFlags input, string path, int? provisionalFixingDays)
        : this(call, input, path, SetupFlags.ReadConfig(call, input, path), provisionalFixingDays)
    {
    }

    public ConfiguredCurves(Invocation call, InputFlags input, string path, Setup setup, int? provisionalFixingDays)
    {
        if (setup.Curves.Count == 0)
            throw new InputException($"{path} defines no curve");
        var day = setup.GivenDay ?? setup.DayOfFiles(call.Terminal)
            ?? throw new InputException($"{path}: neither it nor its files give the date of the quotes; give --date or --settle");

        // As on a server: a curve's own setting comes first, then the flag, and then the setting at the config's top.
        provisionalFixingDays ??= setup.Settings is var (config, flags) ? config.Get(flags.ProvisionalFixingDays) : null;
        var definitions = setup.Curves.Select(curve => curve.Definition with
        {
            ProvisionalFixingDays = curve.Definition.ProvisionalFixingDays ?? provisionalFixingDays,
        });
        Calibrator = new(definitions, day);
        _refusals = Calibrator.SetQuotes(CurveFlags.QuotesOf(setup.Curves.SelectMany(curve => curve.QuotedRows(day))));
        foreach (var curve in setup.Curves)
        {
            var source = Calibrator.NodeOf(curve.Definition.Name).Source;
            _quotes[source.Name] = curve.On(day);
            input.Review(call, curve.Table.Name, curve.DateWarnings(day), curve.RejectedBy(source, _refusals));
        }
    }

    /// <summary>Every curve, with its quotes set. One that cannot be built says why when it is read.</summary>
    public CurveCalibrator Calibrator { get; }

    /// <summary>One curve with the rows that it came from; by default the first. Its warnings are shown.</summary>
    public (CurveFit Fit, DayQuotes Quotes) Fit(string? name, Terminal terminal)
    {
        var fit = Calibrator.Fit(name ?? Calibrator.Nodes[0].Name).With(_refusals);
        foreach (var warning in fit.Warnings)
            terminal.Warn(warning);
        return (fit, _quotes[fit.Source.Name]);
    }
}
