using System.CommandLine;
using CurveEngine.Cli.Reports;

namespace CurveEngine.Cli.Flags;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary><c>--format</c> and <c>--table</c>, and printing by them.</summary>
internal sealed class OutputFlags(Command command)
{
    private readonly Option<OutputFormat?> _format =
        command.AddChoice<OutputFormat>("--format", "How to print; table by default.");

    private readonly Option<string> _table = command.AddText(
        "--table", "NAME", $"Print this table alone and in full, by its name in JSON; '{Report.Summary}' is the single values.");

    public OutputFormat Format(Invocation call) => call.Get(_format) ?? OutputFormat.Table;

    /// <summary>Whether the user picked that table, so that a costly one can be built only then.</summary>
    public bool Picks(Invocation call, string table) => PickedName(call) == table;

    public void Print(Invocation call, Report report) => Print(call, report, isStream: false, isFirst: true);

    /// <summary>Prints one of a stream of reports: JSON on one line, and CSV with a header only the first time.</summary>
    public void PrintUpdate(Invocation call, Report report, bool isFirst) => Print(call, report, isStream: true, isFirst);

    private string? PickedName(Invocation call) => call.Get(_table)?.Trim().Replace('-', '_').ToLowerInvariant();

    private void Print(Invocation call, Report report, bool isStream, bool isFirst)
    {
        var (terminal, picked) = (call.Terminal, PickedName(call) is { } name ? report.Table(name) : null);
        switch (Format(call))
        {
            case OutputFormat.Json:
                JsonReport.Write(terminal.Out, report, oneLine: isStream);
                break;
            case OutputFormat.Csv:
                CsvReport.Write(terminal, picked ?? report.MainTable, withHeader: isFirst);
                break;
            default:
                TerminalReport.Write(terminal, report, picked);
                break;
        }

        terminal.Out.Flush();
    }
}
