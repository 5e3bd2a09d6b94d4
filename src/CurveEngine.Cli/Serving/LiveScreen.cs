using CurveEngine.Cli.Flags;

namespace CurveEngine.Cli.Serving;

/// <summary>
/// Prints a stream of reports. On a screen each table replaces the one before; elsewhere they follow each other.
/// </summary>
internal sealed class LiveScreen(Invocation call, OutputFlags output)
{
    private const string Home = "\e[H";
    private const string ClearLine = "\e[K";
    private const string ClearBelow = "\e[J";

    private bool _isFirst = true;

    /// <summary>Whether updates replace each other, so that a few a second are enough.</summary>
    public bool IsRedrawn { get; } = call.Terminal is { IsScreen: true, HasStyles: true }
        && output.Format(call) == OutputFormat.Table;

    public void Show(Report report)
    {
        if (IsRedrawn)
        {
            Redraw(report);
        }
        else
        {
            if (!_isFirst && output.Format(call) == OutputFormat.Table)
                call.Terminal.Out.WriteLine();
            output.PrintUpdate(call, report, _isFirst);
        }

        _isFirst = false;
    }

    private void Redraw(Report report)
    {
        using var text = new StringWriter();
        output.Print(call with { Terminal = call.Terminal with { Out = text } }, report);
        var lines = text.ToString().ReplaceLineEndings("\n").TrimEnd().Split('\n');
        var room = Console.WindowHeight > 2 ? Console.WindowHeight - 1 : lines.Length;
        if (lines.Length > room)
            lines = [.. lines[..(room - 1)], $"... {lines.Length - room + 1} more lines; --table NAME shows one table alone"];
        call.Terminal.Out.Write($"{Home}{string.Concat(lines.Select(line => $"{line}{ClearLine}\n"))}{ClearBelow}");
        call.Terminal.Out.Flush();
    }
}
