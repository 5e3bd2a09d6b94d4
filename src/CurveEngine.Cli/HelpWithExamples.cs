using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CurveEngine.Cli.Commands;

namespace CurveEngine.Cli;

internal sealed class HelpWithExamples(Terminal terminal) : SynchronousCommandLineAction
{
    private const int PipedWidth = 120;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction { MaxWidth = terminal.Width ?? PipedWidth }.Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        output.WriteLine("Examples:");
        var examples = (command as CliCommand)?.Examples
            ?? command.Subcommands.OfType<CliCommand>().SelectMany(child => child.Examples.Take(1));
        foreach (var example in examples)
            output.WriteLine($"  {App.Name} {example}");
        return ExitCode.Done;
    }
}
