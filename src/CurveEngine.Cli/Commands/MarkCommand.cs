using System.CommandLine;
using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;
using CurveEngine.Cli.Serving;
using CurveEngine.Files;
using CurveEngine.Journal;

namespace CurveEngine.Cli.Commands;

internal sealed class MarkCommand : CliCommand
{
    private readonly Argument<string?> _name =
        new("NAME") { Description = "With none, the marks are listed.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _create;
    private readonly Option<string> _curve;
    private readonly ArchiveFlags _archive;
    private readonly CurveViewFlags _view;
    private readonly OutputFlags _output;

    public MarkCommand()
        : base(
            "mark",
            "Keeps a server's curves and their quotes under a name, for good; or prints such a mark.",
            "mark close-2025-01-15 --create",
            "mark close-2025-01-15 --data desk --curve usd-sofr",
            "mark")
    {
        Add(_name);
        _create = this.AddSwitch("--create", "Take it now. It can never be changed or removed.");
        _curve = this.AddText("--curve", "NAME", "The curve to print; by default the first.");
        (_archive, _view, _output) = (new(this), new(this), new(this));
    }

    public override async Task RunAsync(Invocation call)
    {
        call.RequireAtMostOne(_create, _archive.Data);
        if (call.Parsed.GetValue(_name) is not { } name)
        {
            if (new Option[] { _create, _curve }.FirstOrDefault(call.Has) is { } flag)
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
        var (view, fit) = MarkFlags.Pick(mark, call.Get(_curve), market: null);
        return new Report()
            .Add("mark", mark.Name)
            .Add("curve", view.Name)
            .AddState(view.Status, view.Reason, mark.TimeUnixNs, mark.Cursor.Epoch, mark.Cursor.Position)
            .AddFit(fit, _view.Read(call), fit.Excluded.Select(left => new RejectedRow(left.Id, 0, left.Reason)))
            .Add("curves", ReportTable.Of(mark.Curves)
                .Column("name", curve => curve.Curve.Definition.Name)
                .Column("status", curve => curve.Status)
                .Column("reason", curve => curve.Reason));
    }
}
