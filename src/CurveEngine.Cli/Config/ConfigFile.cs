using System.CommandLine;
using System.Text;
using System.Text.Json;
using CurveEngine.Cli.Flags;
using CurveEngine.Files;

namespace CurveEngine.Cli.Config;

/// <summary>
/// An opened config file. Its settings are the command line's flags with <c>_</c> for <c>-</c>, and parse as they do.
/// </summary>
internal sealed class ConfigFile(InputFile file)
{
    public string Name => file.Name;

    public ConfigValue Root { get; } = ConfigValue.Read(file);

    public InputException Fault(ConfigValue at, string cause) => file.Fault(at.Line, cause);

    /// <summary>The objects of one of the file's lists.</summary>
    public IReadOnlyList<ConfigValue> List(string key) => Root[key] switch
    {
        null => [],
        { IsArray: true } list => list.Items,
        var other => throw Fault(other, $"{key} must be a list, as [{{ ... }}]"),
    };

    /// <summary>An object's settings as a run of a command that has them as flags.</summary>
    /// <param name="call">The run that reads the file.</param>
    /// <param name="section">The object.</param>
    /// <param name="flags">The flags that it may set.</param>
    /// <param name="otherKeys">Keys that the caller reads itself.</param>
    public Invocation Parse(Invocation call, ConfigValue section, Command flags, params string[] otherKeys)
    {
        if (!section.IsObject)
            throw Fault(section, "an object is expected here, as { \"name\": ... }");

        ParseResult Parsed(IEnumerable<string> args) => flags.Parse([.. args], new() { ResponseFileTokenReplacer = null });
        var known = flags.Options.ToDictionary(flag => flag.Name[2..].Replace('-', '_'));
        List<string> all = [];
        foreach (var setting in section.Items.Where(item => !otherKeys.Contains(item.Key)))
        {
            var flag = known.GetValueOrDefault(setting.Key)
                ?? throw Fault(
                    setting, $"there is no setting '{setting.Key}' here; there is "
                        + $"{string.Join(", ", known.Keys.Concat(otherKeys).Order())}");
            string[] args = [.. Arguments(flag, setting)];
            if (Parsed(args).Errors is [var error, ..])
                throw Fault(setting, error.Message.Replace(flag.Name, setting.Key, StringComparison.Ordinal));
            all.AddRange(args);
        }

        return call with { Parsed = Parsed(all) };
    }

    /// <summary>A table that is a file's name, or its rows written out as objects.</summary>
    /// <returns>The table, and the line of the config or the file that each of its lines stands for.</returns>
    public (InputFile File, Func<int, int> LineOf) Table(ConfigValue section, string key, ReadOptions options)
    {
        var table = section[key] ?? throw Fault(section, $"{key} is missing");
        if (table.Kind == JsonTokenType.String)
            return (InputFile.Open(Located(table.Text), options), line => line);
        if (table is not { IsArray: true, Items: [_, ..] rows } || rows.Any(row => !row.IsObject))
            throw Fault(table, $"{key} must be a file's name, or a list of rows such as [{{ \"id\": ... }}]");

        string[] columns = [.. rows.SelectMany(row => row.Items).Select(cell => cell.Key).Distinct()];
        static string Line(IEnumerable<string> cells) =>
            string.Join(',', cells.Select(
                cell => $"\"{cell.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"")) + "\n";
        var csv = Line(columns) + string.Concat(
            rows.Select(row => Line(columns.Select(column => row[column] is { } cell ? Single(cell) : ""))));
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(csv));
        return (
            InputFile.Open(stream, Name, options), line => line >= 2 && line - 2 < rows.Count ? rows[line - 2].Line : table.Line);
    }

    private IEnumerable<string> Arguments(Option flag, ConfigValue setting)
    {
        if (flag.Arity.MaximumNumberOfValues == 0)
        {
            return setting.Kind switch
            {
                JsonTokenType.True => [flag.Name],
                JsonTokenType.False => [],
                _ => throw Fault(setting, $"{setting.Key} must be true or false"),
            };
        }

        var values = flag.Arity.MaximumNumberOfValues == 1 ? [Single(setting)]
            : setting.IsObject ? setting.Items.Select(item => $"{item.Key}={Single(item)}")
            : setting.IsArray ? setting.Items.Select(Single)
            : [Single(setting)];
        var takesFiles = flag.HelpName?.StartsWith("FILE", StringComparison.Ordinal) is true;
        bool IsPath(string value) => flag.HelpName == "DIR" || (takesFiles && !Flag.IsLiteral(value));
        return values.SelectMany(value => new[] { flag.Name, IsPath(value) ? Located(value) : value });
    }

    private string Single(ConfigValue value) => value.IsObject || value.IsArray || value.Kind == JsonTokenType.Null
        ? throw Fault(value, $"{(value.Key.Length > 0 ? value.Key : "an item of the list")} must be one text or number")
        : value.Text;

    /// <summary>A path counts from the config's own folder.</summary>
    private string Located(string path) => Path.Combine(Path.GetDirectoryName(Name) ?? "", path);
}
