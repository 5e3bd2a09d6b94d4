using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Serving;
using CurveEngine.Files;
using CurveEngine.Journal;
using CurveEngine.Server;

namespace CurveEngine.Cli.Commands;

internal sealed class MarkCommand : CliCommand
{
    private readonly Field<string> _name;
    private readonly Field<bool> _create;
    private readonly Field<string> _curve;
    private readonly ArchiveFlags _archive;
    private readonly ReadoutFields _view;
    private readonly OutputFlags _output;

    public MarkCommand()
        : base(
            "mark",
            "Keeps a server's curves and their quotes under a name, for good; or prints such a mark.",
            "mark close-2025-01-15 --create",
            "mark close-2025-01-15 --data desk --curve usd-sofr",
            "mark")
    {
        _name = this.AddOptionalArgument("NAME", "With none, the marks are listed.");
        _create = this.AddSwitch("--create", "Take it now. It can never be changed or removed.");
        _curve = this.AddText("--curve", "NAME", "The curve to print; by default the first.");
        (_archive, _view, _output) = (new(this), new(this), new(this));
    }

    public override async Task RunAsync(Invocation call)
    {
        call.RequireAtMostOne(_create, _archive.Data);
        if (call.Get(_name) is not { } name)
        {
            if (new Field[] { _create, _curve }.FirstOrDefault(call.Has) is { } flag)
                throw new InputException($"{flag.Name} needs the mark's name");
            await _archive.UseAsync(call, (client, options) => _output.Print(call, Listing(client.ListMarks(new(), options))));
            return;
        }

        if (call.Get(_create))
        {
            await _archive.UseAsync(call, (client, options) => client.CreateMark(new() { Name = name }, options));
            call.Terminal.Note($"mark '{name}' is stored");
        }

        _output.Print(call, Shown(call, _archive.Mark(call, name)));
    }

    private static Report Listing(V1.ListMarksResponse listed) => new Report().Add("marks", ReportTable.Of(listed.Marks)
        .Column("name", mark => mark.Name)
        .Column("time", mark => UnixTime.Moment(mark.TimeUnixNs).UtcDateTime)
        .Column("wall_time", mark => UnixTime.Moment(mark.WallTimeUnixNs).UtcDateTime));

    private Report Shown(Invocation call, NamedMark mark)
    {
        var fit = MarkFields.Pick(mark.Name, Archive.CurvesOf(mark), call.Get(_curve), market: null);
        var state = mark.Curves.First(curve => curve.Curve.Definition.Name == fit.Source.Name);
        return new Report()
            .Add("mark", mark.Name)
            .Add("curve", fit.Source.Name)
            .AddState(state.Status, state.Reason, mark.TimeUnixNs, mark.Cursor.Epoch, mark.Cursor.Position)
            .AddFit(fit, _view.Read(call), fit.Excluded.Select(left => new RejectedRow(left.Id, 0, left.Reason)))
            .Add("curves", ReportTable.Of(mark.Curves)
                .Column("name", curve => curve.Curve.Definition.Name)
                .Column("status", curve => curve.Status)
                .Column("reason", curve => curve.Reason));
    }
}
