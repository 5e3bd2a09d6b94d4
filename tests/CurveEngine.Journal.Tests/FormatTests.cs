using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public sealed class FormatTests
{
    [Fact]
    public void A_seal_is_the_standard_crc_32c() =>
        Assert.Equal("839206E3", Convert.ToHexString(Seal.Sealed("123456789"u8)[^4..]));

    /// <summary>Put together by hand from the format: a cluster's message with one trade of 5 million at 99.5.</summary>
    [Fact]
    public void A_message_of_format_1_gives_its_tick()
    {
        const string Batch = "0101" + "0166" + "0173" + "0107" + "01" + "C524" + "0142" + "0000000000E05840" + "00000000D0125341";
        var packet = Packet.Decode(Convert.FromHexString("065061636B6574" + "01" + "0177" + "0300" + "01" + "1E" + "1D" + Batch));

        var batch = Assert.IsType<TickBatch>(Assert.Single(new PacketSequencer(null).Take(new(1, 0, packet))).Event);
        Assert.Equal((new PacketId("w", 3, 0), "f", "s", 7UL), (packet.Id, batch.Source, batch.Session, batch.FirstSequence));
        Assert.Equal([new("B", Instruments.Quote.Price(99.5)) { IsTrade = true, Sizes = new(null, null, 5e6) }], batch.Ticks);
    }

    /// <summary>The stored names are the records' own, so a rename would make every journal unreadable.</summary>
    [Fact]
    public void The_stored_names_are_those_of_the_format()
    {
        var lines = new SortedSet<string>(StringComparer.Ordinal);
        HashSet<Type> seen = [];
        foreach (var root in new[] { typeof(EngineEvent), typeof(Snapshot), typeof(NamedMark), typeof(ClusterSnapshot) })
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
