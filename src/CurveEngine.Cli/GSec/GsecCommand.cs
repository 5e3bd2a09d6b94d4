using System.CommandLine;
using CurveEngine.Cli.Commands;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;
using CurveEngine.Cli.Serving;
using CurveEngine.Files;

namespace CurveEngine.Cli.GSec;

internal sealed class GsecCommand : CliCommand
{
    private readonly Option<DateOnly?> _from, _to;
    private readonly Option<TimeOnly?> _until;
    private readonly Option<string> _history, _out, _inputs, _published, _watch;
    private readonly Option<double?> _overnight;
    private readonly Option<int?> _count;
    private readonly InputFlags _input;
    private readonly GsecFileFlags _files;
    private readonly GsecSettingFlags _settings;
    private readonly ServerFlags _server;
    private readonly OutputFlags _output;

    public GsecCommand()
        : base(
            "gsec",
            "Values Indian government securities by the daily cubic spline method.",
            "gsec samples/gsec --from 2025-06-02 --to 2025-06-27 --history history --out valuations",
            "gsec samples/gsec --date 2025-06-30 --history history --until 14:30",
            "gsec samples/gsec --watch in-gsec --history history",
            "gsec --inputs valuations/2025-06-27/opening.csv --date 2025-06-27")
    {
        _from = this.AddDate("--from", "The first day of a range, in place of --date.");
        _to = this.AddDate("--to", "Its last day.");
        _history = this.AddText("--history", "DIR", "Where earlier days are read from, and these are kept.");
        _out = this.AddText("--out", "DIR", "Write each day's tables as CSV files, in a folder named by its date.");
        _until = this.AddFlag<TimeOnly?>(
            "--until", "TIME", "An indicative valuation as of this time, which is not kept.",
            text => GsecSettingFlags.Time(text));
        _input = new(this);
        _files = new(this, _input);
        _inputs = this.AddText("--inputs", "FILE", "Only fit the curve, to this quote table.");
        _overnight = this.AddNumber("--overnight", "PCT", "The overnight rate for that fit.");
        _published = this.AddText("--published", "FILE", "Also print the curve's distance from this published one.");
        _watch = this.AddText("--watch", "CURVE", "Print indicative prices on each update of this curve of a server.");
        _count = this.AddCount("--count", "Stop watching after this many, the current one included.");
        (_server, _output, _settings) = (new(this, streams: true), new(this), new(this));
    }

    public override async Task RunAsync(Invocation call)
    {
        call.RequireFor(_from, _to);
        call.RequireFor(_to, _from);
        call.RequireFor(_inputs, _overnight);
        call.RequireFor(_watch, _count, _server.Url);
        call.RequireAtMostOne(_from, _until, _inputs, _watch);
        call.RequireAtMostOne(_until, _watch, _out);
        foreach (var flag in _input.DayFlags.Append(_published))
            call.RequireAtMostOne(_from, _watch, flag);
        foreach (var flag in _files.Flags.Append(_history))
            call.RequireAtMostOne(_inputs, flag);

        if (call.Get(_watch) is { } curve)
        {
            var watch = new GsecWatch(call, _files.ReadSecurities(call), _settings.Read(call), call.Get(_history));
            await Together.RunAsync(call.Cancellation, stop => ServerLink.UseAsync(
                _server.Read(call), link => watch.RunAsync(link, curve, new LiveScreen(call, _output), call.Get(_count), stop),
                stop));
            return;
        }

        // Off this thread, so that Ctrl-C also ends a read.
        await Task.Run(() => _output.Print(call, Build(call)), call.Cancellation).WaitAsync(call.Cancellation);
    }

    private Report Build(Invocation call)
    {
        var published = call.Get(_published) is { } path ? PublishedCurveFile.Read(_input.Open(call, path)) : null;
        var report = call.Get(_inputs) is { } inputs
            ? GsecFit.Run(call, _input, inputs, _files.Market(call), call.Get(_overnight), _settings.Read(call), call.Get(_out))
            : Value(call);
        return published is null ? report : report.Add("published", GsecFit.Distance(report.Table("curve"), published));
    }

    private Report Value(Invocation call)
    {
        var day = _input.GivenDay(call);
        if (day is null && !call.Has(_from))
            throw new InputException("give --date, or --from and --to");
        var run = new GsecRun(call, _files.Read(call), _settings.Read(call))
        {
            HistoryPath = call.Get(_history),
            OutPath = call.Get(_out),
            Until = call.Get(_until),
        };
        if (day is null)
            return run.Range(call.Get(_from).GetValueOrDefault(), call.Get(_to).GetValueOrDefault());

        var market = run.Records.Market;
        var (date, settle) = (day.TradeDate(market), day.SettlementDate(market));
        return settle == market.SettlementDate(date)
            ? run.OneDay(date)
            : throw new InputException(
                $"{date:O} settles on {market.SettlementDate(date):O}, not {settle:O}; --holidays changes that");
    }
}
