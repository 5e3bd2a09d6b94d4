using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public sealed class StoredNameTests
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly SortedSet<string> _lines = new(StringComparer.Ordinal);
    private readonly HashSet<Type> _reached = [];

    public StoredNameTests()
    {
        foreach (var root in new[] { typeof(EngineEvent), typeof(Snapshot), typeof(NamedMark), typeof(ClusterSnapshot) })
            Describe(root);
    }

    /// <summary>A line may have grown only by further values of an enum.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Every_name_of_a_released_format_is_still_stored(int format)
    {
        // The list of the next release starts as a copy of this file.
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "stored-names.txt"), _lines);
        string[] found = [.. _lines.Select(line => line.Replace("[]", "", StringComparison.Ordinal).TrimEnd('?') + "|")];
        var lost = Listed(format).Where(line => !_lines.Contains(line) && !(line.Contains('|', StringComparison.Ordinal)
            && found.Any(now => now.StartsWith(line.TrimEnd('?', '[', ']') + "|", StringComparison.Ordinal))));
        Assert.Empty(lost);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_field_that_joins_a_released_type_may_be_absent(int format)
    {
        var released = Listed(format).Select(line => line.Split(':')[0]).ToHashSet();
        var required = RecordFormat.Types.Values
            .Where(type => released.Any(name => name.StartsWith($"{type.Name}.", StringComparison.Ordinal)))
            .SelectMany(type => type.Fields.Where(field => field.Absent is null).Select(field => $"{type.Name}.{field.Name}"));
        Assert.Empty(required.Except(released));
    }

    [Fact]
    public void Every_event_and_every_type_inside_a_record_is_declared()
    {
        var kinds = _reached.Where(type => type.IsAbstract).SelectMany(Filler.KindsOf);
        Assert.Empty(_reached.Where(type => !type.IsAbstract && !type.IsEnum).Union(kinds).Except(RecordFormat.Types.Keys));
    }

    [Fact]
    public void Every_settable_property_is_stored_or_declared_not_to_be()
    {
        var forgotten = RecordFormat.Types.Values.SelectMany(stored => stored.Type.GetProperties(Members)
            .Where(property => property.CanWrite)
            .Select(property => property.Name)
            .Except(stored.Fields.Select(field => field.Member).Concat(stored.NotStoredMembers).Select(member => member.Name))
            .Select(name => $"{stored.Type.Name}.{name}"));
        Assert.Empty(forgotten);
    }

    [Fact]
    public void Every_value_of_a_stored_enum_has_a_name() => Assert.All(
        _reached.Where(type => type.IsEnum),
        type => Assert.Equal((type, Enum.GetValues(type).Length), (type, NamesOf(type).Count())));

    /// <summary>A constructor's parameter that is absent gets zero, and nothing can tell that from a stored zero.</summary>
    [Fact]
    public void An_added_number_in_a_constructor_is_zero_when_absent()
    {
        var wrong = RecordFormat.Types.Values.SelectMany(stored => stored.Fields
            .Zip(RecordFormat.Options.GetTypeInfo(stored.Type).Properties)
            .Where(pair => pair.Second is { AssociatedParameter: not null, PropertyType.IsValueType: true }
                && pair.First.Absent is { } absent && !Equals(absent(), Activator.CreateInstance(pair.Second.PropertyType)))
            .Select(pair => $"{stored.Name}.{pair.First.Name}"));
        Assert.Empty(wrong);
    }

    /// <summary>Format 1's list gives a pair of bounds under the name that .NET has for it.</summary>
    private static IEnumerable<string> Listed(int format) =>
        File.ReadLines(Path.Combine(TestFiles.Root, "tests", "CurveEngine.Journal.Tests", $"format-{format}.txt"))
            .Select(line => line.Replace("ValueTuple`2", "Bounds", StringComparison.Ordinal));

    private static IEnumerable<string> NamesOf(Type type) =>
        StoredEnums.All.FirstOrDefault(names => names.Converter.Type == type)?.Names ?? [];

    /// <summary>Adds the lines of that type and of all in it, and gives its own name.</summary>
    private string Describe(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } given)
            return $"{Describe(given)}?";
        var info = RecordFormat.Options.GetTypeInfo(type = Surrogates.For(type) ?? type);
        if (info.ElementType is { } element)
            return $"{Describe(element)}[{info.KeyType?.Name}]";
        var name = type == typeof(EngineEvent) ? "EngineEvent"
            : type == typeof(DefinitionChange) ? "DefinitionChange"
            : RecordFormat.Types.GetValueOrDefault(type)?.Name ?? type.Name;
        if ((type.IsEnum || info.Kind == JsonTypeInfoKind.Object) && _reached.Add(type))
        {
            foreach (var kind in info.PolymorphismOptions?.DerivedTypes ?? [])
                _lines.Add($"{name} is {kind.TypeDiscriminator}: {Describe(kind.DerivedType)}");
            foreach (var property in info.Properties)
                _lines.Add($"{name}.{property.Name}: {Describe(property.PropertyType)}");
        }

        return type.IsEnum ? string.Join('|', NamesOf(type)) : name;
    }
}
