using System.Text.RegularExpressions;

namespace CurveEngine.Requests;

/// <summary>The fields of a request, of a command or of a section of a config, in the order of the help.</summary>
internal partial class FieldSet
{
    public List<Field> Fields { get; } = [];

    public Field? Find(string key) => Fields.Find(field => field.Key == key);

    /// <summary>For a caller that has no flags: <c>--min-days</c> becomes <c>min_days</c>, between those quotes.</summary>
    public string WithKeys(string text, string quote = "") => FlagName().Replace(
        text, flag => Fields.Find(field => field.Name == flag.Value) is { } known ? quote + known.Key + quote : flag.Value);

    [GeneratedRegex("--[a-z0-9]+(-[a-z0-9]+)*")]
    private static partial Regex FlagName();
}
