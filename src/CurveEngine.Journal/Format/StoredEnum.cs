using System.Text.Json;
using System.Text.Json.Serialization;

namespace CurveEngine.Journal;

/// <summary>A <see cref="StoredEnum{T}"/> of any enum.</summary>
internal interface IStoredEnum
{
    JsonConverter Converter { get; }

    IEnumerable<string> Names { get; }
}

/// <summary>Stores an enum's values under names that do not follow those in the code.</summary>
internal sealed class StoredEnum<T>(params (string Name, T Value)[] members) : JsonConverter<T>, IStoredEnum
    where T : struct, Enum
{
    private readonly Dictionary<string, T> _values = members.ToDictionary();
    private readonly Dictionary<T, string> _names = members.ToDictionary(member => member.Value, member => member.Name);

    public JsonConverter Converter => this;

    public IEnumerable<string> Names => members.Select(member => member.Name);

    public string NameOf(T value) => _names[value];

    public T Parse(string name) => _values.TryGetValue(name, out var value) ? value : throw Codec.Newer($"the value '{name}'");

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Parse(reader.GetString() ?? throw new JsonException("a value is missing"));

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(NameOf(value));
}
