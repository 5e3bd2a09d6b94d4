using CurveEngine.Live;
using Google.Protobuf;

namespace CurveEngine.Server.Tests;

public sealed class BatchDecoderTests
{
    private static readonly string[] Ids = ["", "10Y", "912828YK0", "Bund-2½", new('x', 64), new('x', 200), new('x', 1_001)];

    [Fact]
    public void Any_bytes_give_the_generated_parsers_batch_or_its_refusal()
    {
        var (random, decoded) = (new Random(1), 0);
        for (var round = 0; round < 4_000; round++)
        {
            var request = new V1.PublishRequest
            {
                Ticks = { Enumerable.Range(0, random.Next(5)).Select(_ => AnyTick(random)) },
                Source = Ids[random.Next(6)],
                Session = Ids[random.Next(3)],
            };
            if (random.Next(2) == 0)
                request.FirstSequence = (ulong)random.NextInt64() << random.Next(2);
            var bytes = request.ToByteArray();
            if (round % 4 == 1 && bytes.Length > 0)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            bytes = (round % 4) switch { 2 => bytes[..random.Next(bytes.Length + 1)], 3 => [.. bytes, .. bytes], _ => bytes };

            var (expected, found) =
                (Try(() => V1.PublishRequest.Parser.ParseFrom(bytes).ToBatch()), Try(() => BatchDecoder.Decode(bytes)));
            Assert.Equal(expected?.Ticks, found?.Ticks);
            Assert.Equal(
                (expected?.Source, expected?.Session, expected?.FirstSequence),
                (found?.Source, found?.Session, found?.FirstSequence));
            decoded += found?.Length ?? 0;
        }

        Assert.InRange(decoded, 4_000, int.MaxValue);
    }

    [Fact]
    public void A_tick_comes_back_from_its_message()
    {
        var random = new Random(2);
        var ticks = Enumerable.Range(0, 500).Select(_ => AnyTick(random).ToTick()).Where(tick => tick.Defect is null).ToArray();
        Assert.Contains(ticks, tick => tick is { IsTrade: true, Sizes.Trade: not null });
        Assert.Equal(ticks, ticks.Select(tick => tick.ToMessage().ToTick()));
    }

    private static TickBatch? Try(Func<TickBatch> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InputException)
        {
            return null;
        }
    }

    private static V1.Tick AnyTick(Random random)
    {
        var quote = new V1.Quote();
        Action<double>[] fields = [x => quote.Value = x, x => quote.Bid = x, x => quote.Ask = x, x => quote.BidSize = x];
        foreach (var set in fields.Where(_ => random.Next(2) == 0))
            set(random.Next(4) switch { 0 => 0, 1 => double.NaN, _ => 100 * random.NextDouble() });
        V1.Tick tick = random.Next(8) switch
        {
            0 or 1 => new() { Price = quote },
            2 => new() { YieldPct = quote },
            3 => new() { RatePct = quote },
            4 => new() { Trade = new() { YieldPct = 4.25, Size = 5e6 } },
            5 => new() { Fixing = new() { Date = "2024-02-07", RatePct = 5.31 } },
            6 => new() { Withdrawal = new() },
            _ => new(),
        };
        tick.Id = Ids[random.Next(Ids.Length)];
        if (random.Next(2) == 0)
            tick.TimeUnixNs = random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
        return tick;
    }
}
