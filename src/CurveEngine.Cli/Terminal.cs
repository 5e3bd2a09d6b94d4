using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace CurveEngine.Cli;

/// <summary>Where results and messages go.</summary>
internal sealed partial record Terminal(TextWriter Out, TextWriter Error) : INotes
{
    private const int MinWidth = 40;

    /// <summary>The columns that a table may fill. Null in a pipe or a file, where each row stays on one line.</summary>
    public int? Width { get; init; }

    /// <summary>Whether results go to a screen, which obeys control codes.</summary>
    public bool IsScreen { get; init; }

    public bool HasStyles { get; init; }

    /// <summary>Once a server sets this, it takes each message with its level, the program's last error included.</summary>
    public Action<string, string>? Log { get; set; }

    public static Terminal OfProcess()
    {
        var isScreen = !Console.IsOutputRedirected;
        _ = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), CultureInfo.InvariantCulture, out var columns);
        var width = isScreen && Console.WindowWidth > 0 ? Console.WindowWidth : columns;
        var output = isScreen ? Console.Out : new StreamWriter(RedirectedOutput(), new UTF8Encoding(false), 1 << 14);
        return new(output, Console.Error)
        {
            IsScreen = isScreen,
            Width = width > 0 ? Math.Max(width, MinWidth) : null,
            HasStyles = isScreen && AnsiConsole.Profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors },
        };
    }

    /// <summary>Spells out whatever would move the cursor, change colours or reorder the line.</summary>
    public static string Printable(string text) => ControlCode().Replace(text, code => $"\\u{(int)code.Value[0]:x4}");

    public void Note(string message) => Say("note", message);

    public void Warn(string message) => Say("warning", message);

    public void Fail(string message) => Say("error", message);

    public void WriteMessage(string level, string message) => Error.WriteLine($"{level}: {Printable(message)}");

    // The console's own stream hides a closed pipe, so a command that streams would never end.
    private static Stream RedirectedOutput()
    {
        if (!OperatingSystem.IsWindows()
            && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0) is { CanSeek: false } pipe)
            return pipe;
        return Console.OpenStandardOutput();
    }

    [GeneratedRegex(@"[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")]
    private static partial Regex ControlCode();

    private void Say(string level, string message) => (Log ?? WriteMessage)(level, message);
}
