using System.Globalization;
using System.Text;
using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class TickFileTests
{
    private const string SizedHeader = "time,id,type,price,bid,ask,size,bid_size,ask_size";

    private static readonly TimeZoneInfo Eastern =
        TimeZoneInfo.CreateCustomTimeZone("Eastern", TimeSpan.FromHours(-5), null, null);

    [Theory]
    [InlineData("15:30:00", "20:30:00")]
    [InlineData("3:30 PM", "20:30:00")]
    [InlineData("12:05 am", "05:05:00")]
    [InlineData("2024-12-02 15:30:00.123456789", "20:30:00.1234567")]
    [InlineData("20241202-15:30:00.250", "20:30:00.25")]
    [InlineData("2024-12-02T20:30:00Z", "20:30:00")]
    [InlineData("2024-12-03T02:00:00+05:30", "20:30:00")]
    [InlineData("2024-12-02 15:30:00 -0500", "20:30:00")]
    [InlineData("2 Dec 2024 15:30", "20:30:00")]
    [InlineData("1733171400", "20:30:00")]
    [InlineData("1733171400250", "20:30:00.25")]
    [InlineData("1733171400250000000", "20:30:00.25")]
    [InlineData("45628.6458333333", "20:30:00")]
    public void A_time_resolves_to_its_instant(string text, string utc) => Assert.Equal(
        DateTimeOffset.Parse($"2024-12-02T{utc}Z", CultureInfo.InvariantCulture),
        Entries($"time,id,price\n{text},A,99\n")[0].Tick?.Time?.ToInstant(Eastern, Date("2024-12-02")));

    [Theory]
    [InlineData("09:00:00,A,NaN,,", "price 'NaN' is not a finite number")]
    [InlineData("09:00:00,A,-1,,", "price -1 is not positive")]
    [InlineData("09:00:00,A,,100,99", "crossed quote")]
    [InlineData("09:00:00,A,,,", "the tick has no price")]
    [InlineData("09:00:00,,99,,", "id is missing")]
    [InlineData("25:00:00,A,99,,", "time '25:00:00' is not a time")]
    [InlineData("2024-12-02 09:00:00 CET,A,99,,", "time '2024-12-02 09:00:00 CET' is not a time")]
    public void A_bad_tick_is_rejected_and_the_next_is_read(string row, string reason)
    {
        var entries =
            Entries($"time,id,price,bid,ask\n{row}\n09:00:01,A,99,,\n", id => Instrument.Bond(id, 4, Date("2030-01-15")));

        Assert.StartsWith(reason, entries[0].Rejected?.Reason);
        Assert.Equal((2, 3), (entries[0].Rejected?.Line, entries[1].Tick?.Line));
    }

    [Fact]
    public void The_instrument_says_whether_sides_are_rates()
    {
        const string Text = "time,id,bid,ask,source,size\n09:00,S,-0.2,-0.1,Dealer A,150MM+\n";
        var (swap, expected) = (new Instrument("S", InstrumentType.Swap), new Quote(QuoteKind.Rate, null, -0.2, -0.1));
        var (known, open) = (Entries(Text, _ => swap)[0].Tick, Entries(Text)[0].Tick);

        Assert.Equal((expected, false, "Dealer A", 150e6), (known?.Quote, known?.IsKindOpen, known?.Source, known?.Size));
        Assert.Equal((expected, true), (open?.QuoteOf(swap), open?.IsKindOpen));
    }

    [Theory]
    [InlineData(",99.5,,,5,,", true, null, 5.0, null, null)]
    [InlineData("Trade,99.5,,,,,", true, null, null, null, null)]
    [InlineData("trade,99.5,99,100,2MM+,3,4", true, null, 2e6, null, null)]
    [InlineData(",99.5,,,,,", false, null, null, null, null)]
    [InlineData("QUOTE,99.5,,,5,,", false, null, 5.0, null, null)]
    [InlineData(",99.5,99,100,5,3,4", false, 99.0, 5.0, 3.0, 4.0)]
    [InlineData("quote,,99,100,,\"3,000\",4MM", false, 99.0, null, 3000.0, 4e6)]
    public void A_trade_is_told_by_its_type_or_a_size_with_no_sides(
        string cells, bool isTrade, double? bid, double? size, double? bidSize, double? askSize)
    {
        var tick = Entries($"{SizedHeader}\n09:00,A,{cells}\n")[0].Tick;
        Assert.Equal((isTrade, bid), (tick?.IsTrade, tick?.Quote.Bid));
        Assert.Equal((size, bidSize, askSize), (tick?.Size, tick?.BidSize, tick?.AskSize));
    }

    [Theory]
    [InlineData("trade,,99,100,5,,", "the trade has no price, rate or yield")]
    [InlineData("trade,99.5,,,lots,,", "size 'lots'")]
    [InlineData("quote,,99,100,,xMM,4", "bid_size 'xMM'")]
    public void A_bad_trade_or_size_is_rejected(string cells, string reason) =>
        Assert.StartsWith(reason, Entries($"{SizedHeader}\n09:00,A,{cells}\n")[0].Rejected?.Reason);

    [Theory]
    [InlineData("time,id,fixing,fixing_date\n08:00,SOFR,4.59,2024-11-29\n")]
    [InlineData("time,id,type,rate,date\n2024-12-02 08:00,SOFR,fixing,4.59,2024-11-29\n")]
    public void A_fixing_has_its_own_date(string text)
    {
        var tick = Entries(text)[0].Tick;
        Assert.Equal((Date("2024-11-29"), Quote.Rate(4.59)), (tick?.FixingDate, tick?.Quote));
    }

    [Fact]
    public void A_date_far_down_the_file_settles_the_order_for_the_first_tick()
    {
        var text = $"time,id,price\n{string.Concat(Enumerable.Repeat("02/12/2024 09:00,A,99\n", 500))}13/12/2024 09:00,A,99\n";
        Assert.Equal(Date("2024-12-02"), Entries(text)[0].Tick?.Time?.Date);
    }

    [Fact]
    public void Ticks_are_read_only_as_they_are_asked_for()
    {
        var rows = string.Concat(Enumerable.Range(0, 100_000).Select(n => $"09:00:00,A,{n + 1}\n"));
        var table = TickFile.Read(Input(Gzip(Encoding.UTF8.GetBytes($"time,id,price\n{rows}"))[..^100]));

        Assert.Equal(Quote.Price(1000), table.Entries.ElementAt(999).Tick?.Quote);
        Assert.Contains("cut short", FaultOf(() => table.Entries.Count()));
    }

    [Theory]
    [InlineData("time,id,price\n09:00,A,99\n", true)]
    [InlineData("id,price\nA,99\n", true)]
    [InlineData("time,id,maturity,price\n09:00,A,5Y,99\n09:01,A,5Y,98\n", true)]
    [InlineData("time,id,maturity,price\n09:00,A,5Y,99\n09:01,B,6Y,98\n", false)]
    [InlineData("id,type,price\nEDH5,future,95\n", false)]
    [InlineData("type,maturity,rate\nois,1Y,4\n", false)]
    public void A_tick_file_is_told_from_a_quote_file(string text, bool isTicks) =>
        Assert.Equal(isTicks, TickFile.IsTickFile(Input(text)));

    private static TickEntry[] Entries(string text, Func<string, Instrument?>? termsOf = null) =>
        [.. TickFile.Read(Input(text), termsOf).Entries];
}
