using System.CommandLine;
using System.CommandLine.Parsing;
using CurveEngine.Cli.Commands;

namespace CurveEngine.Cli;

/// <summary>A command's fields as arguments and flags. Parsing one command line fills <see cref="Values"/>.</summary>
internal sealed class CommandSyntax : Command
{
    public CommandSyntax(CliCommand command)
        : base(command.Name, command.Description)
    {
        (Command, Hidden) = (command, command.Hidden);
        foreach (var field in command.Fields)
        {
            if (field.IsArgument)
                Add(ArgumentOf(field));
            else
                Add(FlagOf(field));
        }
    }

    public CliCommand Command { get; }

    public FieldValues Values { get; } = new();

    private Argument<string> ArgumentOf(Field field) => new(field.Name)
    {
        Description = field.Name == "FILE" ? $"{field.Help} Standard input is -." : field.Help,
        Arity = field.IsRequired ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
        Validators = { result => Bind(field, result) },
    };

    private Option FlagOf(Field field)
    {
        Option flag = field switch
        {
            { Type: FieldType.Switch } => new Option<bool>(field.Name) { Arity = ArgumentArity.Zero },
            { Shape: FieldShape.Single } => new Option<string>(field.Name) { HelpName = field.ValueName },
            _ => new Option<string[]>(field.Name) { HelpName = field.ValueName, Arity = ArgumentArity.OneOrMore },
        };
        (flag.Description, flag.Required) = (field.Help, field.IsRequired);
        flag.Validators.Add(result => Bind(field, result));
        return flag;
    }

    private void Bind(Field field, SymbolResult result)
    {
        var words = result.Tokens.Select(token => token.Value);
        try
        {
            Values.Parse(field, field switch
            {
                { Type: FieldType.Switch } => result is OptionResult { Implicit: false } ? [bool.TrueString] : [],
                { Shape: FieldShape.Single } => [.. words],
                _ => [.. words.SelectMany(Literal.Items)],
            });
        }
        catch (InputException error)
        {
            result.AddError(error.Message);
        }
    }
}
