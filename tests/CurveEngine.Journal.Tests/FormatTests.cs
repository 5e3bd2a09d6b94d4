using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public sealed class FormatTests
{
    [Fact]
    public void A_checksum_is_the_standard_crc_32c() =>
        Assert.Equal("839206E3", Convert.ToHexString(Checksum.Append("123456789"u8)[^4..]));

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
}
