using CurveEngine.Instruments;
using CurveEngine.Live;

namespace CurveEngine.Journal;

/// <summary>
/// A run of held and rejected ticks in binary, which grows at its end. A text is spelt once, and each number is the step from the
/// tick before, so a flood of like rejects takes little room.
/// </summary>
internal sealed class HeldTickBlock
{
    private readonly ByteWriter _bytes = new();
    private readonly Dictionary<string, int> _texts = [];
    private long _lastTimeUnixNs;

    [Flags]
    private enum Parts : ulong
    {
        HeldBack = 1,
        Quote = 2,
        Value = 4,
        Bid = 8,
        Ask = 16,
        FixingDate = 32,
        All = 63,
    }

    public ReadOnlySpan<byte> Bytes => _bytes.Written;

    public int Count { get; private set; }

    public ulong FirstPosition { get; private set; }

    public ulong LastPosition { get; private set; }

    public long LastWallUnixNs { get; private set; }

    public long MinTimeUnixNs { get; private set; } = long.MaxValue;

    public long MaxTimeUnixNs { get; private set; } = long.MinValue;

    public static List<HeldTick> Read(ReadOnlySpan<byte> stored)
    {
        var bytes = new ByteReader(stored);
        Codec.RequireKnown((long)bytes.Unsigned());
        var (ticks, texts, position, timeUnixNs, wallUnixNs) = (new List<HeldTick>(), new List<string>(), 0UL, 0L, 0L);
        string Text(ref ByteReader bytes)
        {
            var number = bytes.Unsigned();
            if (number == (ulong)texts.Count)
                texts.Add(bytes.Text());
            return number < (ulong)texts.Count ? texts[(int)number] : throw Codec.Unreadable("a held tick's text is missing");
        }

        while (!bytes.IsAtEnd)
        {
            var parts = (Parts)bytes.Unsigned();
            if (parts > Parts.All)
                throw Codec.Newer("a new part of a held tick");
            double? Number(Parts part, ref ByteReader bytes) => parts.HasFlag(part) ? bytes.Number() : null;
            position += bytes.Unsigned();
            (timeUnixNs, wallUnixNs) = unchecked((timeUnixNs + bytes.Signed(), wallUnixNs + bytes.Signed()));
            var (source, id, reason) = (Text(ref bytes), Text(ref bytes), Text(ref bytes));
            ticks.Add(new(position, timeUnixNs, wallUnixNs, source, id, reason, parts.HasFlag(Parts.HeldBack))
            {
                Quote = parts.HasFlag(Parts.Quote)
                    ? new Quote(
                        StoredEnums.QuoteKinds.Parse(Text(ref bytes)),
                        Number(Parts.Value, ref bytes),
                        Number(Parts.Bid, ref bytes),
                        Number(Parts.Ask, ref bytes))
                    : null,
                FixingDate = parts.HasFlag(Parts.FixingDate) ? DateOnly.FromDayNumber((int)bytes.Unsigned()) : null,
            });
        }

        return ticks;
    }

    public void Add(HeldTick tick)
    {
        if (Count++ == 0)
        {
            _bytes.Unsigned(Codec.Version);
            FirstPosition = tick.Position;
        }

        var quote = tick.Quote.GetValueOrDefault();
        _bytes.Unsigned((ulong)((tick.IsHeldBack ? Parts.HeldBack : 0)
            | (tick.Quote is null ? 0 : Parts.Quote)
            | (quote.Value is null ? 0 : Parts.Value)
            | (quote.Bid is null ? 0 : Parts.Bid)
            | (quote.Ask is null ? 0 : Parts.Ask)
            | (tick.FixingDate is null ? 0 : Parts.FixingDate)));
        _bytes.Unsigned(tick.Position - LastPosition);
        _bytes.Signed(unchecked(tick.TimeUnixNs - _lastTimeUnixNs));
        _bytes.Signed(unchecked(tick.WallUnixNs - LastWallUnixNs));
        Write(tick.Source);
        Write(tick.Id);
        Write(tick.Reason);
        if (tick.Quote is not null)
            Write(StoredEnums.QuoteKinds.NameOf(quote.Kind));
        _bytes.NumberIfGiven(quote.Value);
        _bytes.NumberIfGiven(quote.Bid);
        _bytes.NumberIfGiven(quote.Ask);
        if (tick.FixingDate is { } date)
            _bytes.Count(date.DayNumber);

        (LastPosition, _lastTimeUnixNs, LastWallUnixNs) = (tick.Position, tick.TimeUnixNs, tick.WallUnixNs);
        (MinTimeUnixNs, MaxTimeUnixNs) = (Math.Min(MinTimeUnixNs, tick.TimeUnixNs), Math.Max(MaxTimeUnixNs, tick.TimeUnixNs));
    }

    private void Write(string text)
    {
        var isNew = _texts.TryAdd(text, _texts.Count);
        _bytes.Count(_texts[text]);
        if (isNew)
            _bytes.Text(text);
    }
}
