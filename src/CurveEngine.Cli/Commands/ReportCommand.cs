using CurveEngine.Cli.Flags;
using CurveEngine.Cli.Reports;

namespace CurveEngine.Cli.Commands;

/// <summary>A command that prints one report, in the format that the user chose.</summary>
internal abstract class ReportCommand : CliCommand
{
    protected ReportCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Output = new(this);

    protected OutputFlags Output { get; }

    // Off this thread, so that Ctrl-C also ends a read or a solver that takes no token.
    public sealed override async Task RunAsync(Invocation call) =>
        await Task.Run(() => Output.Print(call, Build(call)), call.Cancellation).WaitAsync(call.Cancellation);

    protected abstract Report Build(Invocation call);
}
