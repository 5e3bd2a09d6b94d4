using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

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
        var examples = (command as CommandSyntax)?.Command.Examples
            ?? command.Subcommands.OfType<CommandSyntax>().SelectMany(child => child.Command.Examples.Take(1));
        foreach (var example in examples)
            output.WriteLine($"  {App.Name} {example}");
        return ExitCode.Done;
    }
}
