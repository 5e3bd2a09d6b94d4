
namespace CurveEngine.Cli.Commands;

/// <summary>A command. It fails by throwing, and <see cref="App"/> gives the message and the exit code.</summary>
internal abstract class CliCommand(string name, string description, params string[] examples) : FieldSet
{
    public string Name => name;

    public string Description => description;

    /// <summary>Whether the help leaves it out.</summary>
    public bool Hidden { get; protected set; }

    /// <summary>Command lines for the help, without the program's name.</summary>
    public IReadOnlyList<string> Examples => examples;

    public abstract Task RunAsync(Invocation call);
}
