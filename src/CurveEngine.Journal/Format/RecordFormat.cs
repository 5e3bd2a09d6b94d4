using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace CurveEngine.Journal;

/// <summary>Plain records as JSON, with the declared names and in their order. What is not declared is not stored.</summary>
internal static class RecordFormat
{
    public const string KindField = "$kind";

    public static IReadOnlyDictionary<Type, StoredType> Types { get; } =
        StoredDefinitions.Types.Concat(StoredEvents.Types).Concat(StoredState.Types).ToDictionary(stored => stored.Type);

    public static JsonSerializerOptions Options { get; } = OptionsFor(Types);

    /// <summary>Writes only the fields that format 1 has.</summary>
    public static JsonSerializerOptions Format1Options => field ??= OptionsFor(Types, withAdditions: false);

    public static JsonSerializerOptions OptionsFor(IReadOnlyDictionary<Type, StoredType> types, bool withAdditions = true)
    {
        var options = new JsonSerializerOptions
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            IncludeFields = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { type => Declare(type, types, withAdditions) } },
            Converters = { new Surrogates() },
        };
        foreach (var names in StoredEnums.All)
            options.Converters.Add(names.Converter);
        return options;
    }

    private static void Declare(JsonTypeInfo type, IReadOnlyDictionary<Type, StoredType> types, bool withAdditions)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;

        // The serialiser's own properties are kept where it has them, as they are tied to the constructor's parameters.
        var found = type.Properties.ToDictionary(property => property.Name);
        type.Properties.Clear();
        if (type.Type.IsAbstract)
        {
            type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = KindField };
            foreach (var kind in types.Values.Where(kind => kind.Type.IsSubclassOf(type.Type)))
                type.PolymorphismOptions.DerivedTypes.Add(new(kind.Type, kind.Kind));
            return;
        }

        if (!types.TryGetValue(type.Type, out var stored))
        {
            type.OnSerializing = _ => throw new InvalidOperationException($"{type.Type} is not declared as a stored type.");
            return;
        }

        if (stored.Unknown is { } unknown)
        {
            type.OnDeserialized = record =>
            {
                if (unknown(record) is { } addition)
                    throw Codec.Newer(addition);
            };
        }

        foreach (var field in stored.Fields.Where(field => withAdditions || field.Absent is null))
        {
            var property = found.GetValueOrDefault(field.Member.Name) is { Set: not null } known ? known : Hidden(type, field);
            property.Name = field.Name;
            type.Properties.Add(property);
            if (field.Absent is not { } absent)
                continue;

            // It runs after the constructor, and before the other properties are read.
            property.ShouldSerialize = (_, value) => !field.IsLeftOut(value);
            type.OnDeserializing += record =>
            {
                if (property.AssociatedParameter is null || property.Get?.Invoke(record) is null)
                    property.Set?.Invoke(record, absent());
            };
        }
    }

    /// <summary>For a property that is internal, or whose setter is.</summary>
    private static JsonPropertyInfo Hidden(JsonTypeInfo type, StoredField field)
    {
        var member = (PropertyInfo)field.Member;
        var property = type.CreateJsonPropertyInfo(member.PropertyType, field.Name);
        (property.Get, property.Set) = (member.GetValue, member.SetValue);
        return property;
    }
}
