using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public sealed class CodecTests
{
    public static TheoryData<string> Kinds =>
        [.. Filler.KindsOf(typeof(EngineEvent)).Concat(Filler.KindsOf(typeof(DefinitionChange))).Select(type => $"{type}")];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_field_of_every_event_comes_back(string kind)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var made = new Filler(seed).Any(Assert.IsType<Type>(typeof(EngineEvent).Assembly.GetType(kind), exactMatch: false));
            var sent = made as EngineEvent ?? new Redefinition(Assert.IsType<DefinitionChange>(made, exactMatch: false));
            var read = Codec.Decode(Codec.Encode(sent));
            Assert.Equal((sent.GetType(), Filler.Spell(sent)), (read.GetType(), Filler.Spell(read)));
        }
    }

    [Fact]
    public void Every_field_of_a_snapshot_comes_back()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var state = Assert.IsType<EngineState>(new Filler(seed).Any(typeof(EngineState)));
            Assert.Equal(Filler.Spell(state), Filler.Spell(Codec.DecodeRecord<EngineState>(Codec.EncodeRecord(state))));
        }
    }

    [Fact]
    public void A_batch_has_the_released_bytes()
    {
        var batch = new TickBatch([new("A", Quote.Price(2), 3), new("A", null, 2)], "s") { Session = "x", FirstSequence = 300 };
        Assert.Equal(
            "0201" + "0173" + "0178" + "01AC02" + "02" + "65" + "0141" + "0000000000000040" + "06" + "20" + "00" + "01",
            Convert.ToHexString(Codec.Encode(batch)));
    }

    [Fact]
    public void A_newer_format_is_refused_by_name()
    {
        var bytes = Codec.Encode(new TimerEvent());
        bytes[0]++;
        Assert.Contains("format 3", Assert.Throws<LogException>(() => Codec.Decode(bytes)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(typeof(TickBatch))]
    [InlineData(typeof(BaselineTaken))]
    public void A_record_that_is_cut_short_is_refused(Type kind)
    {
        var bytes = Codec.Encode(Assert.IsType<EngineEvent>(new Filler(1).Any(kind), exactMatch: false));
        for (var length = 0; length < bytes.Length - 1; length += 1 + (length / 20))
            Assert.Throws<LogException>(() => Codec.Decode(bytes.AsSpan(0, length)));
    }
}
