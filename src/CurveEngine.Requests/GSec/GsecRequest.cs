using CurveEngine.Files;

namespace CurveEngine.Requests;

internal sealed class GsecRequest : Request
{
    private readonly Field<DateOnly?> _from, _to;
    private readonly Field<TimeOnly?> _until;
    private readonly Field<string> _history, _out, _inputs, _published;
    private readonly Field<double?> _overnight;
    private readonly InputFields _input;
    private readonly GsecFileFields _files;
    private readonly GsecSettingFields _settings;

    public GsecRequest()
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
        _until = this.AddField<TimeOnly?>(
            "--until", "TIME", "An indicative valuation as of this time, which is not kept.",
            text => GsecSettingFields.Time(text));
        _input = new(this);
        _files = new(this, _input);
        _inputs = this.AddText("--inputs", "FILE", "Only fit the curve, to this quote table.");
        _overnight = this.AddNumber("--overnight", "PCT", "The overnight rate for that fit.");
        _published = this.AddText("--published", "FILE", "Also give the curve's distance from this published one.");
        _settings = new(this);
        (_history.IsLocal, _out.IsLocal) = (true, true);
    }

    public override Report Answer(Call call)
    {
        call.RequireFor(_from, _to);
        call.RequireFor(_to, _from);
        call.RequireFor(_inputs, _overnight);
        call.RequireAtMostOne(_from, _until, _inputs);
        call.RequireAtMostOne(_until, _out);
        call.RequireNoneWith(_from, [.. _input.DayFields, _published]);
        call.RequireNoneWith(_inputs, [.. _files.All, _history]);

        var published = call.Get(_published) is { } path ? PublishedCurveFile.Read(_input.Open(call, path)) : null;
        var report = call.Get(_inputs) is { } inputs
            ? GsecFit.Run(call, _input, inputs, _files.Market(call), call.Get(_overnight), _settings.Read(call), call.Get(_out))
            : Value(call);
        return published is null ? report : report.Add("published", GsecFit.Distance(report.Table("curve"), published));
    }

    /// <summary>Prepares to value on a running curve, which the caller's own field <paramref name="source"/> names.</summary>
    public GsecIntraday Intraday(Call call, Field source)
    {
        call.RequireNoneWith(source, [_from, _to, _until, _inputs, _overnight, _out, _published, .. _input.DayFields]);
        return new(call, _files.ReadSecurities(call), _settings.Read(call), call.Get(_history));
    }

    private Report Value(Call call)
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
