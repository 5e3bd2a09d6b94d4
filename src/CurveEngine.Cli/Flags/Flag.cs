using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CurveEngine.Dates;
using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;
using CurveEngine.Rates;

namespace CurveEngine.Cli.Flags;

/// <summary>Adds flags to a command. A flag that is not given is null, false or empty, unless it has a default.</summary>
internal static class Flag
{
    public static Argument<string> AddFile(this Command command, string name, string help)
    {
        var argument = new Argument<string>(name) { Description = help };
        command.Add(argument);
        return argument;
    }

    /// <summary>A flag with one value. <paramref name="parse"/> refuses one with an <see cref="InputException"/>.</summary>
    public static Option<T> AddFlag<T>(this Command command, string name, string valueName, string help, Func<string, T> parse) =>
        command.Added(new Option<T>(name)
        {
            Description = help,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Parsed(result, name, () => parse(result.Tokens[0].Value)),
        });

    /// <summary>A flag whose values are separated by commas. It may be repeated.</summary>
    public static Option<T[]> AddList<T>(
        this Command command, string name, string valueName, string help, Func<string, T> parse) =>
        command.Added(new Option<T[]>(name)
        {
            Description = help,
            HelpName = valueName,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result => Parsed<T[]>(result, name, () =>
                [.. result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)).Select(parse)]),
        });

    /// <summary>A list of <c>NAME=VALUE</c>, to be read with <see cref="Invocation.GetPairs"/>.</summary>
    public static Option<(string Name, T Value)[]> AddPairs<T>(
        this Command command, string name, string valueName, string help, Func<string, T> parse) =>
        command.AddList(name, valueName, help, text => text.LastIndexOf('=') is > 0 and var at
            ? (text[..at].Trim(), parse(text[(at + 1)..]))
            : throw new InputException($"'{text}' is not {valueName}"));

    public static Option<bool> AddSwitch(this Command command, string name, string help) =>
        command.Added(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public static Option<string> AddText(this Command command, string name, string valueName, string help) =>
        command.AddFlag(name, valueName, help, text => text);

    public static Option<double?> AddNumber(this Command command, string name, string valueName, string help) =>
        command.AddFlag<double?>(name, valueName, help, text => Number(text));

    public static Option<int?> AddCount(this Command command, string name, string help, int least = 1, int most = int.MaxValue) =>
        command.AddFlag<int?>(name, "N", help, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= least && count <= most
                ? count
                : throw new InputException($"'{text}' is not a whole number from {least} to {most}"));

    public static Option<DateOnly?> AddDate(this Command command, string name, string help) =>
        command.AddFlag<DateOnly?>(name, "DATE", help, text => Date(text));

    public static Option<DateOrTenor?> AddWhen(this Command command, string name, string help) =>
        command.AddFlag<DateOrTenor?>(name, "WHEN", help, text => DateOrTenor.Parse(text));

    /// <summary>A flag whose values are an enum's, in kebab case. The help lists them.</summary>
    public static Option<T?> AddChoice<T>(this Command command, string name, string help) where T : struct, Enum =>
        command.AddFlag<T?>(
            name, "NAME", $"{help} One of {string.Join(", ", Names.All<T>())}.", text => Names.Parse<T>(text, "the value"));

    public static Option<QuoteSide?> AddSide(this Command command) =>
        command.AddChoice<QuoteSide>("--side", "The side of each quote to use; mid by default.");

    public static Option<int?> AddProvisionalFixingDays(this Command command, int byDefault = 0) => command.AddCount(
        "--provisional-fixing-days",
        $"For how many business days the latest fixing stands in for newer ones that are missing; {byDefault} by default.",
        0,
        ProvisionalFixing.MaxDays);

    public static Option<Compounding?> AddCompounding(this Command command, string help) =>
        command.AddChoice<Compounding>("--compounding", help);

    /// <summary>Whether a value that may also be a file's name is dates or numbers instead.</summary>
    public static bool IsLiteral(string text) =>
        text.Any(char.IsAsciiDigit) && !text.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'))
        && !File.Exists(text);

    /// <summary>A decimal with a point, or a fraction such as 1/32.</summary>
    public static double Number(string text)
    {
        static double Part(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        var value = text.Split('/') is [var top, var bottom] ? Part(top) / Part(bottom) : Part(text);
        return double.IsFinite(value) ? value : throw new InputException($"'{text}' is not a number such as 4.25");
    }

    public static DateOnly Date(string text) =>
        DateMath.ParseIso(text.Trim()) is { } date
            ? Require.Supported(date, "date")
            : throw new InputException($"'{text}' is not a date such as 2024-02-07");

    private static Option<T> Added<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }

    private static T? Parsed<T>(ArgumentResult result, string name, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (InputException error)
        {
            result.AddError($"{name}: {error.Message}");
            return default;
        }
    }
}
