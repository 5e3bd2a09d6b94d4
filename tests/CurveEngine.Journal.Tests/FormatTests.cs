using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public sealed class FormatTests
{
    [Fact]
    public void A_seal_is_the_standard_crc_32c() =>
        Assert.Equal("839206E3", Convert.ToHexString(Seal.Sealed("123456789"u8)[^4..]));

    /// <summary>The stored names are the records' own, so a rename would make every journal unreadable.</summary>
    [Fact]
    public void The_stored_names_are_those_of_the_format()
    {
        var lines = new SortedSet<string>(StringComparer.Ordinal);
        HashSet<Type> seen = [];
        foreach (var root in new[] { typeof(EngineEvent), typeof(Snapshot), typeof(NamedMark) })
            Describe(root, lines, seen);

        var (name, found) = ($"format-{Codec.Version}.txt", string.Concat(lines.Select(line => line + "\n")));
        var frozen = File.ReadAllText(Path.Combine(TestFiles.Root, "tests", "CurveEngine.Journal.Tests", name));
        File.WriteAllText(Path.Combine(AppContext.BaseDirectory, name), found);
        Assert.True(
            frozen.ReplaceLineEndings("\n") == found,
            $"The journal's format has changed: see {name} in {AppContext.BaseDirectory}. If the version is released, raise it.");
    }

    /// <summary>Adds the lines of that type and of all in it, and gives its own name.</summary>
    private static string Describe(Type type, SortedSet<string> lines, HashSet<Type> seen)
    {
        if (Nullable.GetUnderlyingType(type) is { } given)
            return $"{Describe(given, lines, seen)}?";
        var info = RecordFormat.Options.GetTypeInfo(type = StandIns.For(type) ?? type);
        if (info.ElementType is { } element)
            return $"{Describe(element, lines, seen)}[{info.KeyType?.Name}]";
        if (type.IsEnum)
            return string.Join('|', Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName));
        if (info.Kind == JsonTypeInfoKind.Object && seen.Add(type))
        {
            foreach (var kind in info.PolymorphismOptions?.DerivedTypes ?? [])
                lines.Add($"{type.Name} is {kind.TypeDiscriminator}: {Describe(kind.DerivedType, lines, seen)}");
            foreach (var property in info.Properties)
                lines.Add($"{type.Name}.{property.Name}: {Describe(property.PropertyType, lines, seen)}");
        }

        return type.Name;
    }
}
