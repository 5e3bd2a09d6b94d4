using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace CurveEngine.Journal;

/// <summary>
/// Reads what a later version may have written. An unknown field whose name starts with an underscore is skipped. Any other
/// unknown field or kind would have changed the state, so it is refused by name.
/// </summary>
internal static class NewerRecords
{
    private const char SkippablePrefix = '_';

    public static T? Read<T>(ReadOnlySpan<byte> json, JsonSerializerOptions options)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, options);
        }
        catch (JsonException)
        {
            var tree = JsonNode.Parse(json);
            RemoveSkippable(tree, typeof(T), options);
            return tree.Deserialize<T>(options);
        }
    }

    private static void RemoveSkippable(JsonNode? node, Type type, JsonSerializerOptions options)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = options.GetTypeInfo(Surrogates.For(type) ?? type);
        if (info.ElementType is { } element)
        {
            foreach (var item in (node as JsonObject)?.Select(pair => pair.Value) ?? node as JsonArray ?? [])
                RemoveSkippable(item, element, options);
        }
        else if (node is JsonObject record && info.Kind == JsonTypeInfoKind.Object)
        {
            var properties = KindOf(record, info).Properties;
            foreach (var (name, value) in record.Where(pair => pair.Key != RecordFormat.KindField).ToArray())
            {
                if (properties.FirstOrDefault(property => property.Name == name) is { } known)
                    RemoveSkippable(value, known.PropertyType, options);
                else if (name.StartsWith(SkippablePrefix))
                    record.Remove(name);
                else
                    throw Codec.Newer($"the field '{name}' at {record.GetPath()}");
            }
        }
    }

    private static JsonTypeInfo KindOf(JsonObject record, JsonTypeInfo declared)
    {
        if (declared.PolymorphismOptions is not { } kinds)
            return declared;
        var name = record[RecordFormat.KindField]?.GetValue<string>() ?? throw new JsonException("it has no kind");
        return kinds.DerivedTypes.FirstOrDefault(kind => name.Equals(kind.TypeDiscriminator)).DerivedType is { } type
            ? declared.Options.GetTypeInfo(type)
            : throw Codec.Newer($"the kind of event '{name}'");
    }
}
