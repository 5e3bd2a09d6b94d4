using System.CommandLine;

namespace CurveEngine.Cli;

internal static class Usage
{
    /// <summary>The first thing wrong with a command line, or null if it can run.</summary>
    public static string? Problem(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes a misspelt flag for the file, and would blame the file.
        var unknownFlag = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(text => text.StartsWith("--", StringComparison.Ordinal));
        var problem = (command, parsed.UnmatchedTokens) switch
        {
            (not CommandSyntax, [var word, ..]) when word != unknownFlag => $"there is no command '{word}'",

            // Its value may be a secret.
            _ when unknownFlag is not null => $"there is no flag {unknownFlag.Split('=')[0]}",
            _ when parsed.Errors is [var first, ..] => first.Message.TrimEnd('.'),
            (not CommandSyntax, _) => "a command is missing",
            _ => null,
        };
        return problem is null ? null : $"{problem}. See '{PathOf(command)} --help'.";
    }

    private static string PathOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : command.Name;
}
