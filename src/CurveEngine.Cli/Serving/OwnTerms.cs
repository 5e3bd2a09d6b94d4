using CurveEngine.Files;
using CurveEngine.Instruments;
using CurveEngine.Markets;

namespace CurveEngine.Cli.Serving;

internal static class OwnTerms
{
    /// <summary>The instruments of a file that has terms on its rows, or whose ids are all contract codes.</summary>
    public static QuoteTable Of(InputFile file)
    {
        var feed = new TickFeed(file, _ => null);
        var rows = feed.Quotes?.Rows ?? Contracts(feed) ?? RowsWithTerms(file)
            ?? throw new InputException($"{file.Name} gives no terms for its ids; give them with --quotes or --config");
        return new()
        {
            Name = file.Name,
            Rows = [.. rows.DistinctBy(row => row.Instrument.Id).Select(row => row with { Quote = null, Date = null })],
        };
    }

    private static QuoteRow[]? Contracts(TickFeed feed)
    {
        var firsts = feed.Read(Market.UsTreasury, DateOnly.FromDateTime(DateTime.UnixEpoch))
            .Where(one => one.Tick.FixingDate is null).DistinctBy(one => one.Tick.Id);
        return firsts.Any() && firsts.All(one => ContractCode.TryParse(one.Tick.Id, out _))
            ? [.. firsts.Select(one => new QuoteRow(new(one.Tick.Id, InstrumentType.Future), null, one.Line))]
            : null;
    }

    private static IReadOnlyList<QuoteRow>? RowsWithTerms(InputFile file)
    {
        try
        {
            return QuoteFile.Read(file).Rows is [_, ..] rows ? rows : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
