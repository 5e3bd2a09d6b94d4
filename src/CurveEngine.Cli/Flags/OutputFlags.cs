using CurveEngine.Cli.Reports;

namespace CurveEngine.Cli.Flags;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary><c>--format</c> and <c>--table</c>, and printing by them.</summary>
internal sealed class OutputFlags(FieldSet command)
{
    private readonly Field<OutputFormat?> _format =
        command.AddChoice<OutputFormat>("--format", "How to print; table by default.");

    private readonly Field<string> _table = command.AddText(
        "--table", "NAME", $"Print this table alone and in full, by its name in JSON; '{Report.Summary}' is the single values.");

    public OutputFormat Format(Invocation call) => call.Get(_format) ?? OutputFormat.Table;

    public string? PickedName(Invocation call) => call.Get(_table)?.Trim().Replace('-', '_').ToLowerInvariant();

    public void Print(Invocation call, Report report) => Print(call, report, isStream: false, isFirst: true);

    /// <summary>Prints one of a stream of reports: JSON on one line, and CSV with a header only the first time.</summary>
    public void PrintUpdate(Invocation call, Report report, bool isFirst) => Print(call, report, isStream: true, isFirst);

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
