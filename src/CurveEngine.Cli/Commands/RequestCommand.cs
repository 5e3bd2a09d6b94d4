using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Serving;
using CurveEngine.Server;

namespace CurveEngine.Cli.Commands;

/// <summary>A command on files. It takes a request's fields as its flags, makes that request, and prints the answer.</summary>
internal class RequestCommand : CliCommand
{
    private readonly Request _request;
    private readonly ArchiveFlags? _archive;

    protected RequestCommand(Request request)
        : base(request.Name, request.Description, [.. request.Examples])
    {
        Fields.AddRange(request.Fields);
        (_request, _archive, Output) = (request, request.MarkNames is [] ? null : new(this), new(this));
    }

    protected OutputFlags Output { get; }

    public static CliCommand For(Request request) => request switch
    {
        FitRequest fit => new FitCommand(fit),
        GsecRequest gsec => new GsecCommand(gsec),
        _ => new RequestCommand(request),
    };

    public override async Task RunAsync(Invocation call)
    {
        var asked = call with { PickedTable = Output.PickedName(call) };
        if (_archive is { } archive)
        {
            call.RequireFor(_request.MarkNames.FirstOrDefault(call.Has) ?? _request.MarkNames[0], archive.All);
            asked = asked with { ReadMark = name => Archive.CurvesOf(archive.Mark(call, name)) };
        }

        // Off this thread, so that Ctrl-C also ends a read or a solver that takes no token.
        await Task.Run(() => Output.Print(call, Answer(asked)), call.Cancellation).WaitAsync(call.Cancellation);
    }

    protected virtual Report Answer(Invocation call) => _request.Answer(call);
}
