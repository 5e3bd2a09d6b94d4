using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class TraceTests
{
    [SkippableFact]
    public void A_day_of_TRACE_gives_all_362758_trades_by_price()
    {
        var file = InputFile.Open(TestFiles.Shared("data/ticks/trace-2024-12-02.csv.gz"));
        var ids = QuoteFile.Read(TestFiles.Shared("data/ticks/trace-2024-12-02-terms.csv")).Rows.Select(row => row.Instrument.Id)
            .ToHashSet();
        var table = TickFile.Read(file);
        var counts =
            table.Entries.CountBy(entry => entry.Tick is not { } tick ? "rejected" : ids.Contains(tick.Id) ? "known" : "unknown");

        Assert.True(TickFile.IsTickFile(file));
        Assert.Equal([new("known", 362_751), new("unknown", 7)], counts);
        Assert.Equal(Date("2024-12-02"), table.Date);
        Assert.Equal(
            new TickRow(
                new TickTime(Date("2024-12-02"), new TimeOnly(8, 0, 4), null),
                "91282CMA6",
                Quote.Price(100.1484375),
                2)
            { IsTrade = true, Size = 200_000 },
            table.Entries.First().Tick);
        Assert.Empty(table.Warnings);
    }
}
