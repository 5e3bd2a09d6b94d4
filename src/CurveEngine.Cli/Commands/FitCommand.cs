using System.CommandLine;
using CurveEngine.Calibration;
using CurveEngine.Cli.Config;
using CurveEngine.Cli.FitHistory;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Plots;
using CurveEngine.Cli.Reports;

namespace CurveEngine.Cli.Commands;

internal sealed class FitCommand : ReportCommand
{
    private readonly Argument<string> _file;
    private readonly Option<string> _config;
    private readonly Option<string> _curveName;
    private readonly CurveViewFlags _view;
    private readonly FlowValueFlag _flows;
    private readonly Option<PlotFile> _plot;
    private readonly Option<DateOnly?> _from;
    private readonly Option<DateOnly?> _to;
    private readonly InputFlags _input;
    private readonly CurveFlags _curve;
    private readonly BaseCurveFlags _base;

    public FitCommand()
        : base(
            "fit",
            "Builds a curve from quotes, or one for each day of a history.",
            "fit samples/strips-1998-05-28.csv",
            "fit samples/treasury-2003-08-28.csv --settle 2003-08-28 --method b-spline --at 5Y,10Y --forward 5Y:10Y",
            "fit samples/eurodollar-1998-05-28.csv --market usd-libor --at pillars",
            "fit samples/par-2004-12.csv --from 2004-12-01 --to 2004-12-31 --at 2Y,10Y --format csv",
            "fit --config samples/desk.jsonc --curve usd-sofr")
    {
        _file = this.AddFile("FILE", "A quote file, a folder of them, or - for standard input.");
        _file.Arity = ArgumentArity.ZeroOrOne;
        _config = this.AddText("--config", "FILE", "In place of FILE: build the curves of this config file together.");
        _curveName = this.AddText("--curve", "NAME", "The config file's curve to print; its first by default.");
        _view = new(this);
        _flows = new(this);
        _plot = this.AddFlag("--plot", "FILE", "Draw the curves, the quotes and their errors, as .png or .svg.", PlotFile.Parse);
        _from = this.AddDate("--from", "Build a curve for each trade date from this one on.");
        _to = this.AddDate("--to", "Build a curve for each trade date up to this one.");
        _input = new(this);
        _curve = new(this, _input);
        _base = new(this, _input);
    }

    protected override Report Build(Invocation call)
    {
        call.RequireFor(_config, _curveName);
        var (file, view) = (call.Parsed.GetValue(_file), _view.Read(call));
        if (file is not null && !call.Has(_config) && (call.Has(_from) || call.Has(_to) || Directory.Exists(file)))
            return History(call, file, view);

        var (fit, quotes) = (file, call.Get(_config)) switch
        {
            (null, { } config) => OfConfig(call, config),
            ({ } path, null) => OfFile(call, path),
            _ => throw new InputException($"give either FILE or {_config.Name}"),
        };
        var excluded = quotes.Excluded(fit.Excluded);
        var report = new Report().AddFit(fit, view, excluded);
        _flows.AddTo(report, call, _input, fit.Curve);
        if (excluded.Count > 0 && Output.Format(call) == OutputFormat.Csv && !Output.Picks(call, "excluded"))
            call.Terminal.Note($"{fit.Used} quotes used and {excluded.Count} left out; --table excluded says why");
        WarnOfReach(call, fit, view);
        call.Get(_plot)?.Save(fit, view.Compounding, call.Terminal);
        return report;
    }

    private static void WarnOfReach(Invocation call, CurveFit fit, CurveView view)
    {
        var (points, shortest) = (view.Points(fit), CurveView.FirstSoundDate(fit));
        if (points.Where(point => point.Date < shortest).ToArray() is [_, ..] early)
        {
            call.Terminal.Warn($"the fit is poorly determined before its shortest maturity, {shortest:O}: "
                + $"at {Names.Some(early.Select(point => $"{point.At}"))}");
        }
    }

    private (CurveFit, DayQuotes) OfFile(Invocation call, string path)
    {
        var quotes = _input.ReadDay(call, _input.Open(call, path));
        return (_curve.Reviewed(call, quotes, _base.Fit(call, _curve.Definition(call, quotes), quotes)), quotes);
    }

    private (CurveFit, DayQuotes) OfConfig(Invocation call, string path)
    {
        foreach (var flag in (Option[])[.. _input.MarketFlags, .. _curve.NotForConfig, .. _base.All, _from, _to])
            call.RequireAtMostOne(_config, flag);
        return new ConfiguredCurves(call, _input, path, _curve.ProvisionalFixingDays(call))
            .Fit(call.Get(_curveName), call.Terminal);
    }

    private Report History(Invocation call, string path, CurveView view)
    {
        var (from, to) = (call.Get(_from) ?? DateOnly.MinValue, call.Get(_to) ?? DateOnly.MaxValue);
        if (to < from)
            throw new InputException($"--to {to:O} is before --from {from:O}");
        Option[] oneDayFlags = [.. _input.DayFlags, .. _base.All, _plot, _flows.Option];
        if (oneDayFlags.FirstOrDefault(call.Has) is { } flag)
            throw new InputException($"{flag.Name} is for one day's file, and not for a history");

        var settings = _curve.Definition(call, _input.Market(call), []);
        var history = new DailyFits(call, _input, settings, view) { KeepsInstruments = Output.Picks(call, "instruments") };
        return DailyTables.Report(history.Build(path, from, to));
    }
}
