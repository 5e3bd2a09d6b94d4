using System.CommandLine;

namespace CurveEngine.Cli;

/// <summary>One run of a command. Ctrl-C and SIGTERM set <paramref name="Cancellation"/>.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    /// <summary>The files of which rejected rows have been reported. A later step may reject more.</summary>
    public HashSet<string> FilesWithRejects { get; } = [];

    public T? Get<T>(Option<T> flag) => Parsed.GetValue(flag);

    public T Get<T>(Argument<T> argument) => Parsed.GetRequiredValue(argument);

    public Dictionary<string, T> GetPairs<T>(Option<(string Name, T Value)[]> flag)
    {
        Dictionary<string, T> pairs = [];
        foreach (var (name, value) in Get(flag) ?? [])
        {
            if (!pairs.TryAdd(name, value))
                throw new InputException($"{flag.Name}: {name} is given twice");
        }

        return pairs;
    }

    /// <summary>Whether the user typed the flag.</summary>
    public bool Has(Option flag) => Parsed.GetResult(flag) is { Implicit: false };

    /// <summary>Refuses flags that would be ignored, since they only work together with another.</summary>
    public void RequireFor(Option needed, params Option[] flags)
    {
        if (!Has(needed) && flags.FirstOrDefault(Has) is { } given)
            throw new InputException($"{given.Name} needs {needed.Name}");
    }

    public void RequireAtMostOne(params Option[] flags)
    {
        if (flags.Where(Has).ToArray() is [var first, var second, ..])
            throw new InputException($"{first.Name} and {second.Name} cannot be used together");
    }
}
