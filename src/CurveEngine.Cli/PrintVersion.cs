using System.CommandLine;
using System.CommandLine.Invocation;

namespace CurveEngine.Cli;

internal sealed class PrintVersion : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine($"{App.Name} {typeof(App).Assembly.GetName().Version?.ToString(3)}");
        return ExitCode.Done;
    }
}
