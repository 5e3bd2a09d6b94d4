using System.Text.Json;
using CurveEngine.Cli.Commands;

namespace CurveEngine.Cli.Tests;

/// <summary>What one command line printed, run in this process.</summary>
internal sealed record Run(int Code, string Out, string Error)
{
    public string[] Lines => Out.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');

    /// <summary>Runs the words of <paramref name="line"/>. Each <c>{}</c> is the next of the files.</summary>
    public static Run Of(string line, params object[] files) => Of(line, files, commands: null);

    public static Run Of(
        string line, object[] files, CliCommand[]? commands, int? width = null, CancellationToken cancellation = default)
    {
        var next = 0;
        string[] args =
            [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "{}" ? $"{files[next++]}" : word)];
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, error) { Width = width };
        var running = commands is null
            ? App.RunAsync(args, terminal, cancellation)
            : App.RunAsync(commands, args, terminal, cancellation);
        return new(running.GetAwaiter().GetResult(), output.ToString(), error.ToString());
    }

    /// <summary>The JSON of a run that must succeed.</summary>
    public static JsonElement Json(string line, params object[] files)
    {
        var run = Of($"{line} --format json", files);
        Assert.True(run.Code == 0, $"exit code {run.Code}: {run.Error}");
        return JsonElement.Parse(run.Out);
    }

    public void AssertFails(int code, string message)
    {
        Assert.Contains(message, Error, StringComparison.Ordinal);
        Assert.Equal((code, ""), (Code, Out));
    }
}
