using CurveEngine.Instruments;
using CurveEngine.MoneyMarket;
using CurveEngine.Pricing;

namespace CurveEngine.Live;

/// <summary>
/// Carries quotes into a new day. A security keeps its yield, since yesterday's price would mean another one today. A generic
/// future takes the quote of the contract that it now stands for.
/// </summary>
internal static class QuoteCarry
{
    public static void Carry(Dictionary<string, BookEntry> before, Dictionary<string, BookEntry> after)
    {
        var byContract = before.Values.Where(entry => entry.Latest is not null).ToLookup(ContractOf);
        foreach (var (id, entry) in after)
        {
            var old = before.GetValueOrDefault(id);
            if (ContractOf(entry) is { } contract && (old?.Latest is null || ContractOf(old) is not null))
                entry.Latest = byContract[contract].FirstOrDefault()?.Latest;
            else if (old is not null)
                entry.Latest = AtSameYield(old.Latest, Resolved(old), Resolved(entry));
        }
    }

    /// <summary>The code of the rate future that an entry stands for today, if it is one.</summary>
    public static string? ContractOf(BookEntry entry)
    {
        if (entry is not { Terms.Type: InstrumentType.Future, Places: [var (curve, _), ..] })
            return null;
        try
        {
            return FuturesContract.Of(entry.Terms.Id, curve.Source.Day.TradeDate).Code;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static ResolvedInstrument? Resolved(BookEntry entry) =>
        entry.Places.Select(place => place.Curve.Source.Instruments[place.Index]).FirstOrDefault(one => one is not null);

    private static BookQuote? AtSameYield(BookQuote? latest, ResolvedInstrument? before, ResolvedInstrument? after)
    {
        if (latest is not { Quote.Kind: QuoteKind.Price } old || before is null or RateFuture || after is null
            || before.Start == after.Start || before.Terms != after.Terms)
            return latest;

        double? Moved(double? price) =>
            price is { } given ? after.Shift(before.Read(Quote.Price(given), QuoteSide.Mid), 0).Quoted : null;
        try
        {
            return old with { Quote = new(QuoteKind.Price, Moved(old.Quote.Value), Moved(old.Quote.Bid), Moved(old.Quote.Ask)) };
        }
        catch (InputException)
        {
            return null;
        }
    }
}
