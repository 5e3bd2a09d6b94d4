using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace CurveEngine.Journal;

/// <summary>
/// Plain records as JSON: every property that can be set, internal ones too, under its own name. So none can be forgotten, and
/// a test compares the names with those of the released format.
/// </summary>
internal static class RecordFormat
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        IncludeFields = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { ChooseProperties, NameKinds } },
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new StandIns() },
    };

    private static void ChooseProperties(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;

        // What is computed from the rest is not stored.
        foreach (var property in type.Properties.Where(one => one.Set is null).ToArray())
            type.Properties.Remove(property);
        foreach (var member in type.Type.GetProperties(BindingFlags.Instance | BindingFlags.NonPublic).Where(one => one.CanWrite))
        {
            var name = JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name);
            var property = type.CreateJsonPropertyInfo(member.PropertyType, name);
            (property.Get, property.Set) = (member.GetValue, member.SetValue);
            type.Properties.Add(property);
        }
    }

    /// <summary>An event or a change says which kind it is.</summary>
    private static void NameKinds(JsonTypeInfo type)
    {
        if (type is not { Kind: JsonTypeInfoKind.Object, Type.IsAbstract: true })
            return;
        type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "$kind" };
        foreach (var kind in type.Type.Assembly.GetTypes().Where(kind => !kind.IsAbstract && kind.IsSubclassOf(type.Type)))
            type.PolymorphismOptions.DerivedTypes.Add(new(kind, JsonNamingPolicy.KebabCaseLower.ConvertName(kind.Name)));
    }
}
