using CurveEngine.Live;

namespace CurveEngine.Journal.Tests;

public class PacketSequencerTests
{
    [Fact]
    public void A_repeated_or_overtaken_group_is_skipped_and_time_never_goes_back()
    {
        var sequencer = new PacketSequencer(null);
        Packet[] stream = [Whole("a", 1), Whole("b", 1), Whole("a", 1), Whole("a", 3), Whole("a", 2), Whole("b", 2)];
        long[] times = [50, 40, 60, 55, 70, 80];
        var entries = stream.SelectMany((packet, k) => sequencer.Take(new((ulong)k + 1, times[k], packet))).ToArray();

        Assert.Equal(["a1", "b1", "a3", "b2"], entries.Select(NameOf));
        Assert.Equal([50, 50, 60, 80], entries.Select(entry => entry.WallUnixNs));
        Assert.Equal([new("a", 1, 1), new("a", 1, 2), new("a", 1, 3), new("a", 1, 4)], entries.Select(entry => entry.Cursor));
    }

    [Fact]
    public void A_group_with_a_part_missing_gives_nothing()
    {
        var sequencer = new PacketSequencer(null);
        Packet[] stream =
            [.. Parts("a", 1, 8).Where(packet => packet.Id.Part != 1), .. Parts("a", 2, 8).SkipLast(1), .. Parts("a", 3, 8)];
        Assert.Equal(["a3"], stream.SelectMany((packet, k) => sequencer.Take(new((ulong)k + 1, 0, packet))).Select(NameOf));
    }

    [Fact]
    public void Parts_that_are_mixed_repeated_and_cut_by_snapshots_give_each_event_once()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            string[] writers = ["a", "b", "c"];
            var queues = writers.Select(writer => new Queue<Packet>(
                Enumerable.Range(1, 10).SelectMany(group => Parts(writer, (ulong)group, random.Next(5, 80))))).ToList();
            var (sequencer, sent) = (new PacketSequencer(null), new List<Packet>());
            List<string> expected = [], taken = [];
            while (queues.Count > 0)
            {
                var isRepeat = sent.Count > 0 && random.Next(4) == 0;
                var packet = isRepeat ? sent[random.Next(sent.Count)] : queues[random.Next(queues.Count)].Dequeue();
                queues.RemoveAll(queue => queue.Count == 0);
                sent.Add(packet);
                if (packet.IsLast && !isRepeat)
                    expected.Add($"{packet.Id.Writer}{packet.Id.Group}");
                taken.AddRange(sequencer.Take(new((ulong)sent.Count, 0, Packet.Decode(packet.Encode()))).Select(NameOf));
                if (random.Next(5) == 0)
                    sequencer = new(Codec.DecodeRecord<StreamPlace>(Codec.EncodeRecord(sequencer.Export())));
            }

            Assert.Equal(expected, taken);
            Assert.Equal(30UL, sequencer.Cursor.Position);
        }
    }

    private static Packet Whole(string writer, ulong group) => Parts(writer, group, 1_000).Single();

    private static IEnumerable<Packet> Parts(string writer, ulong group, int maxBytes) =>
        Packet.Split(writer, group, [Codec.Encode(new BaselineRequested($"{writer}{group}"))], maxBytes);

    private static string NameOf(LogEntry entry) => Assert.IsType<BaselineRequested>(entry.Event).Name;
}
