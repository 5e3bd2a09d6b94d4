using System.Text;
using System.Text.Json;
using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

/// <summary>What lets nodes of two versions share a log.</summary>
public sealed class AdditionTests
{
    private const string Settings = """
        {"$kind":"settings-changed","settings":{"clock":"wall","first_day":null,"is_guarded":true,"stale_after":"00:01:00"MORE}}
        """;

    private static readonly JsonSerializerOptions Later = RecordFormat.OptionsFor(new Dictionary<Type, StoredType>
    {
        [typeof(Renamed)] = new StoredType<Renamed>("Old")
            .Field("old_name", it => it.NewName)
            .Added("list", it => it.InConstructor, absent: () => [])
            .Added("days", it => it.Days)
            .Added("limit", it => it.Limit, absent: () => 7),
    });

    [Fact]
    public void Names_are_the_declared_ones_and_an_addition_at_its_old_value_is_left_out() =>
        Assert.Equal("""{"old_name":"x"}""", JsonSerializer.Serialize(new Renamed("x", []) { Days = 0, Limit = 7 }, Later));

    [Fact]
    public void An_absent_addition_has_its_old_value_and_not_todays_default()
    {
        var read = Assert.IsType<Renamed>(JsonSerializer.Deserialize<Renamed>("""{"old_name":"x"}""", Later));
        Assert.Equal(("x", 0, 0, 7), (read.NewName, read.InConstructor.Length, read.Days, read.Limit));
    }

    [Fact]
    public void An_addition_in_use_comes_back()
    {
        var read = Assert.IsType<Renamed>(
            JsonSerializer.Deserialize<Renamed>(JsonSerializer.Serialize(new Renamed("x", [4]) { Limit = 0 }, Later), Later));
        Assert.Equal((4, 2, 0), (Assert.Single(read.InConstructor), read.Days, read.Limit));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData(""","rules":2""", 2)]
    [InlineData(""","_note":{"any":[1]},"rules":2""", 2)]
    public void Absent_rules_are_the_first_and_a_field_with_an_underscore_is_skipped(string more, int rules) => Assert.Equal(
        new SettingsChanged(new(EngineClock.Wall, null) { Rules = rules }),
        Decode(Settings.Replace("MORE", more, StringComparison.Ordinal)));

    [Theory]
    [InlineData("MORE", ""","_note":1,"speed":2""", "the field 'speed' at $.settings")]
    [InlineData("MORE", ""","rules":99""", "version 99 of the engine's rules")]
    [InlineData("wall", "lunar", "the value 'lunar'")]
    [InlineData("settings-changed", "moon-rose", "the kind of event 'moon-rose'")]
    public void What_would_change_the_state_is_refused_by_name(string old, string later, string named)
    {
        var json = Settings.Replace(old, later, StringComparison.Ordinal).Replace("MORE", "", StringComparison.Ordinal);
        Assert.Equal(
            $"it holds {named}, which this version does not know; run a newer curve-engine",
            Assert.Throws<LogException>(() => Decode(json)).Message);
    }

    [Fact]
    public void A_skippable_field_is_found_inside_lists_and_surrogates()
    {
        var sent = new Redefinition(new DefineCurves(Live.Tests.Desk.Sofr));
        var json = JsonSerializer.Serialize<EngineEvent>(sent, RecordFormat.Options)
            .Replace("\"holidays\"", "\"_a\":1,\"holidays\"", StringComparison.Ordinal)
            .Replace("\"id\"", "\"_b\":1,\"id\"", StringComparison.Ordinal);
        Assert.Equal(Codec.Encode(sent), Codec.Encode(Decode(json)));
    }

    private static EngineEvent Decode(string json) => Codec.Decode([2, 2, .. Encoding.UTF8.GetBytes(json)]);

    private sealed record Renamed(string NewName, int[] InConstructor)
    {
        public int Days { get; init; } = 2;

        internal int Limit { get; init; } = 9;
    }
}
